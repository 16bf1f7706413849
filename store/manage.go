package store

import (
	"context"
	"errors"
	"slices"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/series"
)

// Copy stores a copy of a graph, with its recipe and saved results, as a graph
// of its own. As with Put, a graph that it replaces keeps its ID.
func (c *Catalog) Copy(ctx context.Context, from, to string, replace bool) error {
	if err := checkName(to); err != nil {
		return err
	}
	return c.write(ctx, 1<<30, func(f *lockedFile) error {
		r, err := f.record(from)
		if err != nil {
			return err
		}
		if from == to {
			return f.checkVacant(to, replace)
		}
		twin := *r
		if err := f.assignName(&twin, to, replace); err != nil {
			return err
		}
		if err := f.reclaim(ctx); err != nil {
			return err
		}
		if err := f.copySeries(ctx, &twin, f.file); err != nil {
			return r.withName(err)
		}
		_, err = f.publishRecord(ctx, &twin)
		return err
	})
}

// copySeries points a record at verified copies of the series that it has in a
// file. Damaged results are left behind, since they can be counted again.
func (f *lockedFile) copySeries(ctx context.Context, r *record, from *boltfile.File) error {
	if r.Results.Each(from, func(uint32, []byte) error { return nil }) != nil {
		r.Results = series.Ref{}
	}
	old := *r
	var sources []series.Source
	for _, ref := range r.series() {
		sources = append(sources, series.CopyOf(ref, from))
	}
	if err := f.writer.Write(ctx, sources, progress(ctx, "copying")); err != nil {
		return err
	}
	for i, ref := range old.series() {
		if err := ref.Verify(r.series()[i].Sum); err != nil {
			return err
		}
	}
	return nil
}

// Rename gives a graph another name. It keeps its ID, so the graphs generated
// from it still follow it. A graph that it replaces is removed.
func (c *Catalog) Rename(ctx context.Context, from, to string, replace bool) error {
	if err := checkName(to); err != nil {
		return err
	}
	return c.write(ctx, 0, func(f *lockedFile) error {
		r, err := f.record(from)
		if err != nil {
			return err
		}
		if err := f.checkVacant(to, replace); err != nil || from == to {
			return err
		}
		r.name = to
		f.noteOrphans(ctx, []string{to})
		return f.publishGraphs(ctx, func(tx *bolt.Tx) error { return errors.Join(f.delete(tx, from), f.put(tx, r)) })
	})
}

// Remove removes all the named graphs or none. Graphs generated from them stay.
//
// Damaged graphs can be removed too. If the damage makes it unsafe to write to
// the file, Remove does as Compact does and leaves them out.
func (c *Catalog) Remove(ctx context.Context, names ...string) error {
	err := c.write(ctx, 0, func(f *lockedFile) error {
		if err := f.checkPresent(names); err != nil {
			return err
		}
		f.noteOrphans(ctx, names)
		return f.publishGraphs(ctx, func(tx *bolt.Tx) error {
			for _, name := range names {
				if err := f.delete(tx, name); err != nil {
					return err
				}
			}
			return nil
		})
	})
	if errors.Is(err, ErrDamaged) {
		return c.compact(ctx, names)
	}
	return err
}

// noteOrphans tells of the generated graphs whose sources are about to go.
func (d *directory) noteOrphans(ctx context.Context, going []string) {
	for _, name := range d.names() {
		r, err := d.record(name)
		if err != nil || r.Recipe == nil || slices.Contains(going, name) {
			continue
		}
		if source := d.byID(r.Recipe.Source.ID); source != nil && slices.Contains(going, source.name) {
			message.Noticef(ctx, "%q loses its source %q; it stays whole, with its profile", name, source.name)
		}
	}
}

func (d *directory) checkPresent(names []string) error {
	for _, name := range names {
		if !d.has(name) {
			return d.errMissing(name)
		}
	}
	return nil
}
