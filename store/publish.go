package store

import (
	"context"
	"fmt"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/series"
)

// writeSeries writes new series, first freeing what a crash may have left so that they
// can take its place.
func (f *lockedFile) writeSeries(ctx context.Context, sources []series.Source) error {
	if err := f.reclaim(ctx); err != nil {
		return err
	}
	return f.writer.Write(ctx, sources, progress(ctx, "writing"))
}

func progress(ctx context.Context, phase string) func(done, total int64) {
	observer := ObserverFrom(ctx)
	return func(done, total int64) { observer.Progress(phase, done, total) }
}

// publish commits a change of the directory, with whatever the transaction
// already holds. Nothing that fails after that commit is an error.
func (f *lockedFile) publish(ctx context.Context, change func(*bolt.Tx) error) error {
	if err := f.writer.Do(change); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := f.writer.Commit(); err != nil {
		return fmt.Errorf("writing the catalog: %w", err)
	}
	_ = f.reclaim(ctx)
	return nil
}

// publishGraphs is publish for a change that must not be lost. A second commit
// makes both meta pages describe it, so that damage to one costs nothing.
func (f *lockedFile) publishGraphs(ctx context.Context, change func(*bolt.Tx) error) error {
	if err := f.publish(ctx, change); err != nil {
		return err
	}
	if !f.reclaimed {
		_ = f.writer.Commit()
	}
	return nil
}

func (f *lockedFile) publishRecord(ctx context.Context, r *record) (Info, error) {
	if err := f.publishGraphs(ctx, func(tx *bolt.Tx) error { return f.put(tx, r) }); err != nil {
		return Info{}, err
	}
	return f.info(r), nil
}

// reclaim frees the series that no record points to: replaced ones, and those
// that a writer died before publishing. Writers hold the lock from their first
// transaction to their last, so none of them is still being filled.
func (f *lockedFile) reclaim(ctx context.Context) error {
	f.reclaimed = false
	f.file.RemoveDrafts()
	unused, err := f.unusedSeries()
	if err != nil || len(unused) == 0 {
		return err
	}
	// Freeing a damaged tree could free the pages of a sound graph.
	problems, err := f.file.Audit(ctx, func(bucket string) bool { return unused[bucket] })
	if err != nil {
		return err
	}
	if len(problems) > 0 {
		message.Noticef(ctx, "some unused pages are damaged and cannot be reused; %v gives them back", message.Compact)
		return nil
	}
	defer f.writer.Rollback()
	err = f.writer.Do(func(tx *bolt.Tx) error {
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
		err = f.writer.Commit()
	}
	f.reclaimed = err == nil
	return err
}

// unusedSeries returns the buckets that no record points to. If a record points
// to a bucket that is missing, one of the others may be it under a damaged name,
// and none counts as unused.
func (f *lockedFile) unusedSeries() (map[string]bool, error) {
	unused := map[string]bool{}
	err := f.file.Read(func(tx *bolt.Tx) error {
		return tx.Bucket([]byte(series.Parent)).ForEachBucket(func(name []byte) error {
			unused[string(name)] = true
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	for name := range f.entries {
		r, err := f.record(name)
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
