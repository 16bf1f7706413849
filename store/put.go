package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/series"
)

// PutOptions holds what is stored with a graph, and the conditions for storing it.
type PutOptions struct {
	Replace bool // a graph of that name may be replaced; it keeps its ID
	// Replaces, unless zero, is the one version that may be replaced. If the name
	// holds another or none, Put returns ErrConflict.
	Replaces Version
	Expect   []Version // return ErrConflict unless these are all still current
	Origin   string
	Recipe   *Recipe
	State    []byte   // the model's own data, kept with the recipe for View.State
	Results  [][]byte // as for SaveResults
}

// Put stores a graph under a name, creating the catalog if there is none. A name
// is up to 255 bytes of printable text.
func (c *Catalog) Put(ctx context.Context, name string, g *Graph, options PutOptions) (info Info, err error) {
	if err := checkName(name); err != nil {
		return Info{}, err
	}
	r := &record{Edges: g.NumEdges(), Origin: options.Origin, Recipe: options.Recipe}
	sources := append(r.graphSources(g), stateSource(&r.State, options.State), series.Of(&r.Results, options.Results))
	if err := ctx.Err(); err != nil {
		return Info{}, err
	}
	if err := c.create(); err != nil {
		return Info{}, err
	}
	err = c.write(ctx, growth(sources), func(h *hold) error {
		if err := h.expect(options.Expect); err != nil {
			return err
		}
		pinned := options.Replaces != Version{}
		if old, err := h.record(name); pinned && (err != nil || old.Version != options.Replaces) {
			return ErrConflict
		}
		if err := h.claim(r, name, options.Replace || pinned); err != nil {
			return err
		}
		if err := h.fill(ctx, sources); err != nil {
			return err
		}
		info, err = h.publishRecord(ctx, r)
		return err
	})
	return info, err
}

// CanPut returns an error if the name is invalid or taken, or the file is no catalog
// or read-only, so that a caller can learn of it before long work. It writes nothing.
func (c *Catalog) CanPut(ctx context.Context, name string, replace bool) error {
	if err := checkName(name); err != nil {
		return err
	}
	err := c.read(ctx, func(h *hold) error { return h.vacant(name, replace) })
	if errors.Is(err, ErrNoCatalog) {
		if _, err := os.Stat(filepath.Dir(c.path)); err != nil {
			return fmt.Errorf("the catalog %s cannot be made: %w", c.path, err)
		}
		return nil
	}
	if err == nil || errors.Is(err, ErrFormat) && c.blank() {
		return boltfile.Writable(c.path)
	}
	return err
}

func (d *directory) vacant(name string, replace bool) error {
	if d.has(name) && !replace {
		return message.Kindf(ErrExists, "there is already a graph named %q; choose another name, or overwrite it with %v", name, message.Replace)
	}
	return nil
}

// claim gives a record a name, and with it a new identity or the next revision
// of the graph that has the name.
func (d *directory) claim(r *record, name string, replace bool) error {
	if err := d.vacant(name, replace); err != nil {
		return err
	}
	r.renew(name)
	if !d.has(name) {
		return nil
	}
	old, err := d.record(name)
	if err != nil {
		return err
	}
	r.Version, r.Created = old.Version, old.Created
	r.revise()
	return d.acyclic(r)
}

func (d *directory) acyclic(r *record) error {
	for source := range d.sources(r) {
		if source.ID == r.ID {
			return fmt.Errorf("%q would be generated from itself; choose another name", r.name)
		}
	}
	return nil
}

// growth estimates the pages that the sources will take, generously.
func growth(sources []series.Source) int64 {
	bytes := int64(1 << 20)
	for _, source := range sources {
		bytes += source.Bytes*5/4 + 32*int64(source.Count)
	}
	return bytes
}

// SaveResults keeps numbered pages of results with a graph, in place of any that
// differ. The catalog does not look inside them, and drops them when the graph
// changes without bringing them up to date. If the version is no longer current
// it returns ErrConflict. It waits for the lock no longer than wait, nor than
// the catalog's own wait.
func (c *Catalog) SaveResults(ctx context.Context, version Version, pages [][]byte, wait time.Duration) error {
	var results series.Ref
	sources := []series.Source{series.Of(&results, pages)}
	brief := &Catalog{c.path, min(c.wait, wait), c.idle}
	return brief.write(ctx, growth(sources), func(h *hold) error {
		if err := h.expect([]Version{version}); err != nil {
			return err
		}
		r := h.byID(version.ID)
		if r.Results.Holds(h.file, pages) {
			return nil
		}
		if err := h.fill(ctx, sources); err != nil {
			return err
		}
		r.Results = results
		return h.publish(ctx, func(tx *bolt.Tx) error { return h.put(tx, r) })
	})
}
