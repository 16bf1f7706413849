package store

import (
	"context"
	"fmt"
	"slices"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/series"
)

// fill writes new series, first freeing what a crash may have left so that they
// can take its place.
func (h *hold) fill(ctx context.Context, sources []series.Source) error {
	if err := h.reclaim(ctx); err != nil {
		return err
	}
	return h.writer.Write(ctx, sources, progress(ctx, "writing"))
}

func progress(ctx context.Context, phase string) func(done, total int64) {
	observer := ObserverFrom(ctx)
	return func(done, total int64) { observer.Progress(phase, done, total) }
}

// publish commits a change of the directory, with whatever the transaction
// already holds. Nothing that fails after that commit is an error.
func (h *hold) publish(ctx context.Context, change func(*bolt.Tx) error) error {
	if err := h.writer.Do(change); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := h.writer.Commit(); err != nil {
		return fmt.Errorf("writing the catalog: %w", err)
	}
	_ = h.reclaim(ctx)
	return nil
}

// publishGraphs is publish for a change that must not be lost. A second commit
// makes both meta pages describe it, so that damage to one costs nothing.
func (h *hold) publishGraphs(ctx context.Context, change func(*bolt.Tx) error) error {
	if err := h.publish(ctx, change); err != nil {
		return err
	}
	if !h.reclaimed {
		_ = h.writer.Commit()
	}
	return nil
}

func (h *hold) publishRecord(ctx context.Context, r *record) (Info, error) {
	if err := h.publishGraphs(ctx, func(tx *bolt.Tx) error { return h.put(tx, r) }); err != nil {
		return Info{}, err
	}
	return h.info(r), nil
}

// reclaim frees the series that no record points to: replaced ones, and those
// that a writer died before publishing. Writers hold the lock from their first
// transaction to their last, so none of them is still being filled.
func (h *hold) reclaim(ctx context.Context) error {
	h.reclaimed = false
	h.file.RemoveDrafts()
	unused, err := h.unusedSeries()
	if err != nil || len(unused) == 0 {
		return err
	}
	// Freeing a damaged tree could free the pages of a sound graph.
	problems, err := h.file.Audit(ctx, func(bucket string) bool { return unused[bucket] })
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(problems, func(p boltfile.Problem) bool { return !unused[p.Bucket] }); i >= 0 {
		return problems[i].Err
	}
	if len(problems) > 0 {
		message.Noticef(ctx, "some unused pages are damaged and cannot be reused; %v gives them back", message.Compact)
		return nil
	}
	defer h.writer.Rollback()
	err = h.writer.Do(func(tx *bolt.Tx) error {
		for bucket := range unused {
			if err := tx.Bucket([]byte(series.Parent)).DeleteBucket([]byte(bucket)); err != nil {
				return err
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil {
		err = h.writer.Commit()
	}
	h.reclaimed = err == nil
	return err
}

// unusedSeries returns the buckets that no record points to. If a record points
// to a bucket that is missing, one of the others may be it under a damaged name,
// and none counts as unused.
func (h *hold) unusedSeries() (map[string]bool, error) {
	unused := map[string]bool{}
	err := h.file.Read(func(tx *bolt.Tx) error {
		return tx.Bucket([]byte(series.Parent)).ForEachBucket(func(name []byte) error {
			unused[string(name)] = true
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	for name := range h.entries {
		r, err := h.record(name)
		if err != nil {
			return nil, err
		}
		for _, ref := range r.series() {
			if ref.ID != 0 && !unused[ref.Bucket()] {
				return nil, nil
			}
			delete(unused, ref.Bucket())
		}
	}
	return unused, nil
}
