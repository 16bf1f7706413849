package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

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
	r := &record{Origin: options.Origin, Recipe: options.Recipe}
	sources := append(r.graphSources(g), stateSource(&r.State, options.State))
	if len(options.Results) > 0 {
		sources = append(sources, series.Of(&r.newResult(butterflies, "").Values, options.Results))
	}
	if err := ctx.Err(); err != nil {
		return Info{}, err
	}
	if err := c.create(); err != nil {
		return Info{}, err
	}
	err = c.write(ctx, growth(sources), func(f *lockedFile) error {
		if err := f.checkCurrent(options.Expect); err != nil {
			return err
		}
		pinned := options.Replaces != Version{}
		if old, _ := f.lookup(name); pinned && (old == nil || old.Version != options.Replaces) {
			return ErrConflict
		}
		if err := f.assignName(r, name, options.Replace || pinned); err != nil {
			return err
		}
		if err := f.writeSeries(ctx, sources); err != nil {
			return err
		}
		info, err = f.publishRecord(ctx, r)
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
	err := c.read(ctx, func(f *lockedFile) error { return f.checkVacant(name, replace) })
	if errors.Is(err, ErrNoCatalog) {
		if _, err := os.Stat(filepath.Dir(c.path)); err != nil {
			return fmt.Errorf("the catalog %s cannot be made: %w", c.path, err)
		}
		return nil
	}
	if err == nil || errors.Is(err, ErrFormat) && c.isEmptyFile() {
		return boltfile.Writable(c.path)
	}
	return err
}

func (d *directory) checkVacant(name string, replace bool) error {
	old, err := d.lookup(name)
	if old != nil && !replace {
		return message.Kindf(ErrExists, "there is already a graph named %q; choose another name, or overwrite it with %v", name, message.Replace)
	}
	return err
}

// assignName gives a record a name, and with it a new identity or the next revision
// of the graph that has the name.
func (d *directory) assignName(r *record, name string, replace bool) error {
	if err := d.checkVacant(name, replace); err != nil {
		return err
	}
	old, err := d.lookup(name)
	if old == nil {
		r.setIdentity(name, Version{ID: series.NewID(), Revision: 1})
		r.Created = r.Modified
		return err
	}
	r.setIdentity(name, Version{ID: old.ID, Revision: old.Revision + 1})
	r.Created = old.Created
	return d.checkAcyclic(r)
}

func (d *directory) checkAcyclic(r *record) error {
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
		bytes += source.Bytes * 3 / 2
	}
	return bytes
}
