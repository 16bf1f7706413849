package gen

import (
	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A Profile is all that a model knows of its source: for each side and degree
// the number of nodes and their metamorphosis, and, unless it was read from a
// table, the totals and the cells of a query.Summary. It holds no labels and no
// edges. It never changes, and its JSON gives it back exactly.
type Profile struct {
	classes [2]degrees.Classes
	totals  profile.Totals
}

// ProfileOf returns the profile of a summary. That of a graph never fails; one
// made up by the caller is refused as a table is by ReadProfile.
func ProfileOf(s *query.Summary) (*Profile, error) { return wrapProfile(profile.Of(s)) }

// MarshalJSON writes the profile with the version of its format.
func (p *Profile) MarshalJSON() ([]byte, error) { return p.unwrap().MarshalJSON() }

// UnmarshalJSON reads what MarshalJSON wrote, and refuses what ReadProfile does.
func (p *Profile) UnmarshalJSON(data []byte) error {
	read, _, err := profile.Decode(data)
	if err == nil {
		*p = Profile{read.Classes, read.Totals}
	}
	return err
}

// readJSON is UnmarshalJSON with a notice for whatever goes unused.
func readJSON(observer store.Observer, data []byte) (*Profile, error) {
	p, given, err := profile.Decode(data)
	if err != nil {
		return nil, err
	}
	err = p.NoteUnused(observer, data)
	noteUnusedMetamorphosis(observer, given.Degrees, profile.DegreeRow)
	return wrapProfile(p, err)
}

// newProfile checks its rows, which place names for the user.
func newProfile(rows []query.Degree, place func(row int) string, cells []query.Cell, caterpillars, butterflies uint64) (*Profile, error) {
	return wrapProfile(profile.New(rows, place, profile.Totals{Cells: cells, Caterpillars: caterpillars, Butterflies: butterflies}))
}

func wrapProfile(p *profile.Profile, err error) (*Profile, error) {
	if err != nil {
		return nil, err
	}
	return &Profile{p.Classes, p.Totals}, nil
}

func (p *Profile) unwrap() *profile.Profile {
	if p == nil {
		return nil
	}
	return &profile.Profile{Classes: p.classes, Totals: p.totals}
}
