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
	Results  []*result     `json:"named_results,omitempty"`
	State    series.Ref    `json:"state,omitzero"`
	Origin   string        `json:"origin,omitempty"`
	Recipe   *Recipe       `json:"recipe,omitempty"`
	Edited   bool          `json:"edited,omitempty"`
	Created  time.Time     `json:"created"`
	Modified time.Time     `json:"modified"`
}

// A sideRecord points to the series of one side, which layout.go describes.
type sideRecord struct {
	Name           string     `json:"name,omitempty"`
	Nodes          int        `json:"nodes"`
	LabelsPerValue int        `json:"labels_per_value"`
	LabelBytes     int        `json:"label_bytes"` // of all their text
	Bitmaps        series.Ref `json:"bitmaps"`
	Degrees        series.Ref `json:"degrees"`
	Labels         series.Ref `json:"labels"`
	Index          series.Ref `json:"index"`
}

func (r *record) clone() *record {
	twin := *r
	twin.Results = nil
	for _, saved := range r.Results {
		twin.Results = append(twin.Results, new(*saved))
	}
	return &twin
}

// setIdentity gives the graph, with its current results, another name and version.
func (r *record) setIdentity(name string, version Version) {
	r.dropOutdatedResults()
	r.name, r.Version = name, version
	for _, saved := range r.Results {
		saved.Revision = version.Revision
	}
	r.Modified = time.Now().UTC()
}

// revise marks a change of anything but the name and the results, which it outdates.
func (r *record) revise() {
	r.Revision++
	r.Modified = time.Now().UTC()
}

func (r *record) nodes(s Side) int { return r.Sides[s].Nodes }

// sideSeries returns the series that hold the nodes and edges.
func (r *record) sideSeries() (refs []*series.Ref) {
	for s := range r.Sides {
		side := &r.Sides[s]
		refs = append(refs, &side.Bitmaps, &side.Degrees, &side.Labels, &side.Index)
	}
	return refs
}

// otherSeries returns the series of the state and the results.
func (r *record) otherSeries() []*series.Ref {
	refs := []*series.Ref{&r.State}
	for _, saved := range r.Results {
		refs = append(refs, &saved.Values)
	}
	return refs
}

func (r *record) series() []*series.Ref { return append(r.sideSeries(), r.otherSeries()...) }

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
