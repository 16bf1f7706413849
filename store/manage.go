package store

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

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
		twin := r.clone()
		if err := f.assignName(twin, to, replace); err != nil {
			return err
		}
		twin.dropDamagedResults(f.file)
		if err := f.writeSeries(ctx, copiesOf(twin.series(), f.file)); err != nil {
			return r.withName(err)
		}
		_, err = f.publishRecord(ctx, twin)
		return err
	})
}

// dropDamagedResults leaves out of a copy what can be computed again.
func (r *record) dropDamagedResults(file *boltfile.File) {
	r.Results = slices.DeleteFunc(r.Results, func(saved *result) bool {
		return saved.Values.Each(file, func(series.Value) error { return nil }) != nil
	})
}

// copiesOf returns what fills verified copies of some series in a file.
func copiesOf(refs []*series.Ref, file *boltfile.File) (sources []series.Source) {
	for _, ref := range refs {
		sources = append(sources, series.CopyOf(ref, file))
	}
	return sources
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
		return f.publishRemoval(ctx, []string{to}, func(tx *boltfile.Tx) error { return cmp.Or(f.delete(tx, from), f.put(tx, r)) })
	})
}

// Remove removes all the named graphs or none. Graphs generated from them stay.
//
// Damaged graphs can be removed too. If the damage makes it unsafe to write to
// the file, Remove does as Compact does and leaves them out.
func (c *Catalog) Remove(ctx context.Context, names ...string) error {
	err := c.write(ctx, 0, func(f *lockedFile) error {
		for _, name := range names {
			if _, err := f.record(name); err != nil {
				return err
			}
		}
		return f.publishRemoval(ctx, names, func(tx *boltfile.Tx) error {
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

// publishRemoval publishes a change by which some graphs go, and tells of those that
// were generated from them.
func (f *lockedFile) publishRemoval(ctx context.Context, going []string, change func(*boltfile.Tx) error) error {
	sources := map[string]string{}
	for _, name := range going {
		if r, _ := f.lookup(name); r != nil {
			for _, orphan := range f.generatedFrom(r.ID) {
				sources[orphan.name] = name
			}
		}
	}
	if err := f.publish(ctx, change); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		if !slices.Contains(going, name) {
			message.Noticef(ctx, "%q loses its source %q; it stays whole, with its profile", name, sources[name])
		}
	}
	return nil
}
