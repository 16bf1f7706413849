package store

import (
	"context"
	"time"
)

// A Version is one state of one stored graph.
type Version struct {
	// ID follows a graph through renaming, updating and replacing, and is never
	// used again once the graph is removed.
	ID uint64 `json:"id"`
	// Revision starts at 1 and rises with each change of the nodes, the edges,
	// the recipe or the state that is kept with it.
	Revision uint64 `json:"revision"`
}

// A Recipe says how a generated graph was made. The catalog follows Source to
// tell when the graph is stale; the rest is for package gen.
type Recipe struct {
	Source    Version `json:"source"` // zero if it was made from a profile alone
	Model     string  `json:"model"`
	Seed      uint64  `json:"seed"`
	Scale     float64 `json:"scale"`
	Tolerance float64 `json:"tolerance,omitempty"`
	Effort    float64 `json:"effort,omitempty"`
	// Mixing is the share of edges between blocks, if HasMixing says that it was chosen.
	Mixing    float64 `json:"mixing,omitempty"`
	HasMixing bool    `json:"has_mixing,omitempty"`
}

// Info describes a stored graph.
type Info struct {
	Name string
	Version
	Nodes     [2]int    // by Side
	SideNames [2]string // by Side; "" if unknown
	Edges     int
	Origin    string // where it came from, in its writer's words

	Recipe *Recipe // nil unless it was generated
	Source string  // the present name of the recipe's source; "" if that is gone
	Stale  bool    // the source has changed, or is stale itself
	Edited bool    // it was generated, and then changed by other means

	Counted           bool  // butterfly counts are saved for this revision
	Bytes             int64 // of its stored values
	Created, Modified time.Time
	// OlderFormat says that the next write will upgrade the catalog's file, after which
	// older versions of bgq cannot open it.
	OlderFormat bool
}

// Info describes one graph, reading only its record and those of its sources.
func (c *Catalog) Info(ctx context.Context, name string) (info Info, err error) {
	err = c.View(ctx, name, func(v *View) error {
		info = v.Info()
		return nil
	})
	return info, err
}

// List describes every graph, in order of name. If the list itself is damaged it
// returns the graphs that it can read together with an ErrDamaged.
func (c *Catalog) List(ctx context.Context) (infos []Info, err error) {
	err = c.read(ctx, func(f *lockedFile) error {
		if err := f.list(); err != nil {
			return err
		}
		for r := range f.readable() {
			infos = append(infos, f.info(r))
		}
		return f.damage
	})
	return infos, err
}

func (d *directory) info(r *record) Info {
	info := Info{
		Name: r.name, Version: r.Version, Edges: r.Edges, Origin: r.Origin, Edited: r.Edited,
		Counted: r.counts().Count > 0, Created: r.Created, Modified: r.Modified, OlderFormat: d.format < formatVersion,
	}
	if r.Recipe != nil {
		info.Recipe = new(*r.Recipe)
	}
	for _, s := range Sides() {
		info.Nodes[s], info.SideNames[s] = r.nodes(s), r.Sides[s].Name
	}
	for _, ref := range r.series() {
		info.Bytes += ref.Bytes
	}
	made := r
	for source := range d.sources(r) {
		if made == r {
			info.Source = source.name
		}
		info.Stale = info.Stale || made.Recipe.Source != source.Version
		made = source
	}
	return info
}
