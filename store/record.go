package store

import (
	"fmt"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/bgq/bgq/store/internal/series"
)

// A record is what the catalog keeps under a graph's name, as JSON. Writing it
// is what publishes the series that it points to.
type record struct {
	name string
	Version
	Edges    int           `json:"edges"`
	Sides    [2]sideRecord `json:"sides"`
	Results  series.Ref    `json:"results,omitzero"`
	State    series.Ref    `json:"state,omitzero"`
	Origin   string        `json:"origin,omitempty"`
	Recipe   *Recipe       `json:"recipe,omitempty"`
	Edited   bool          `json:"edited,omitempty"`
	Created  time.Time     `json:"created"`
	Modified time.Time     `json:"modified"`
}

// A sideRecord points to the series of one side, which layout.go describes.
type sideRecord struct {
	Name    string     `json:"name,omitempty"`
	Bitmaps series.Ref `json:"bitmaps"`
	Degrees series.Ref `json:"degrees"`
	Labels  series.Ref `json:"labels"`
	Index   series.Ref `json:"index"`
}

// startNewGraph makes the record that of a new graph.
func (r *record) startNewGraph(name string) {
	r.name, r.Version = name, Version{ID: series.NewID(), Revision: 1}
	r.Created = time.Now().UTC()
	r.Modified = r.Created
}

// revise marks a change of anything but the name and the saved results.
func (r *record) revise() {
	r.Revision++
	r.Modified = time.Now().UTC()
}

func (r *record) nodes(s Side) int { return int(r.Sides[s].Bitmaps.Count) }

func (r *record) series() []*series.Ref {
	refs := []*series.Ref{&r.Results, &r.State}
	for s := range r.Sides {
		side := &r.Sides[s]
		refs = append(refs, &side.Bitmaps, &side.Degrees, &side.Labels, &side.Index)
	}
	return refs
}

const maxNameBytes = 255

func checkName(name string) error {
	if len(name) > maxNameBytes {
		return fmt.Errorf("%w: the graph name %.20q... has %d bytes, and the limit is %d", ErrLimit, name, len(name), maxNameBytes)
	}
	if name == "" || name != strings.TrimSpace(name) || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) {
		return fmt.Errorf("%q cannot name a graph: use printable text with no spaces around it", name)
	}
	return nil
}
