package store

import (
	"context"
	"fmt"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/series"
)

// checkWritable comes before anything is written, and after all that may refuse the write.
func (f *lockedFile) checkWritable() error {
	if f.damage == nil && f.format < formatVersion {
		return errOlderFormat
	}
	return f.damage
}

// writeSeries writes new series and edits others, first freeing what a crash may have
// left so that they can take its place.
func (f *lockedFile) writeSeries(ctx context.Context, sources []series.Source, edits ...series.Edit) error {
	if err := f.checkWritable(); err != nil {
		return err
	}
	if _, err := f.reclaim(ctx); err != nil {
		return err
	}
	return f.writer.WriteAndEdit(ctx, sources, edits, progress(ctx, "writing"))
}

func progress(ctx context.Context, phase string) func(done, total int64) {
	observer := ObserverFrom(ctx)
	return func(done, total int64) { observer.Progress(phase, done, total) }
}

// commit commits a change of the directory, with whatever the transaction already holds.
func (f *lockedFile) commit(ctx context.Context, change func(*boltfile.Tx) error) error {
	if err := f.checkWritable(); err != nil {
		return err
	}
	if err := f.writer.Do(change); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := f.writer.Commit(); err != nil {
		return fmt.Errorf("writing the catalog: %w", err)
	}
	return nil
}

// publish commits a change that must not be lost. A second commit makes both meta pages
// describe it, so that damage to one costs nothing. Nothing that fails after the first is an error.
func (f *lockedFile) publish(ctx context.Context, change func(*boltfile.Tx) error) error {
	if err := f.commit(ctx, change); err != nil {
		return err
	}
	if committed, _ := f.reclaim(ctx); !committed {
		_ = f.writer.Commit()
	}
	return nil
}

func (f *lockedFile) publishRecord(ctx context.Context, r *record) (Info, error) {
	if err := f.publish(ctx, func(tx *boltfile.Tx) error { return f.put(tx, r) }); err != nil {
		return Info{}, err
	}
	return f.info(r), nil
}

// reclaim frees the series that are unused. Writers hold the lock from their first
// transaction to their last, so none of those is still being filled.
func (f *lockedFile) reclaim(ctx context.Context) (committed bool, err error) {
	f.file.RemoveDrafts()
	unused, err := series.Unused(f.file)
	if err != nil || len(unused) == 0 {
		return false, err
	}
	leftDamaged, err := f.writer.Reclaim(ctx, unused)
	if leftDamaged {
		message.Noticef(ctx, "some unused pages are damaged and cannot be reused; %v gives them back", message.Compact)
	}
	return err == nil, err
}
