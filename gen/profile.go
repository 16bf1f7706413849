package gen

import (
	"context"
	"io"
	"slices"

	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/gen/internal/regen"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A Profile is all that a model knows of its source: for each side and degree
// the number of nodes and their metamorphosis, and, unless it was read from a
// table, the totals and the cells of a query.Summary. It holds no labels and no
// edges. It never changes, and its JSON gives it back exactly.
type Profile struct{ inner profile.Profile }

// ProfileOf returns the profile of a summary. That of a graph never fails; one
// made up by the caller is refused as a table is by ReadProfile.
func ProfileOf(s *query.Summary) (*Profile, error) { return wrapProfile(profile.Of(s)) }

// ProfileWithCommunities returns the profile of a stored graph with what Planted needs:
// the sizes of its communities and the edges between them. The options are for Engine.Partition.
func ProfileWithCommunities(ctx context.Context, engine *query.Engine, name string, options ...query.Option) (*Profile, error) {
	var p *profile.Profile
	err := engine.Catalog().Retry(ctx, func(ctx context.Context) (err error) {
		p, _, err = regen.ReadProfile(ctx, engine, name, true, options...)
		return err
	})
	return wrapProfile(p, err)
}

// ReadProfile reads the JSON of a Profile, or a table with the columns side,
// degree, nodes and, optionally, metamorphosis. The table may be delimited or
// aligned text or JSON rows, in UTF-8 or UTF-16, or Parquet, with its columns in any order.
// Either may be packed with gzip. A notice names whatever it does not use.
//
// It refuses a profile that cannot be met, naming the row but not the file: a
// coefficient outside 0 to 1, a degree above the other side's size or given
// twice, and degrees that sum to more on one side than on the other.
func ReadProfile(ctx context.Context, r io.Reader) (*Profile, error) {
	return wrapProfile(profile.Read(ctx, r))
}

// Summary returns a copy of all that the profile holds but its communities, from which ProfileOf makes
// it again. A metamorphosis that was not given is NaN. Without cells, the
// caterpillars and butterflies are not known, and are 0.
func (p *Profile) Summary() *query.Summary {
	in := &p.inner
	return &query.Summary{Degrees: in.Rows(), Cells: slices.Clone(in.Cells), Stats: query.Stats{
		LeftNodes: in.Classes[store.Left].Nodes(), RightNodes: in.Classes[store.Right].Nodes(),
		Edges: in.Edges(), Caterpillars: in.Caterpillars, Butterflies: in.Butterflies,
	}}
}

// MarshalJSON writes the profile with the version of its format.
func (p *Profile) MarshalJSON() ([]byte, error) { return p.inner.MarshalJSON() }

// UnmarshalJSON reads what MarshalJSON wrote, and refuses what ReadProfile does.
func (p *Profile) UnmarshalJSON(data []byte) error {
	read, _, err := profile.Decode(data)
	if err == nil {
		p.inner = *read
	}
	return err
}

func wrapProfile(p *profile.Profile, err error) (*Profile, error) {
	if err != nil {
		return nil, err
	}
	return &Profile{*p}, nil
}

func (p *Profile) unwrap() *profile.Profile {
	if p == nil {
		return nil
	}
	return &p.inner
}
