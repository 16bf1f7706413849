package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/series"
)

// Compact gives unused space back by putting a verified copy of the graphs in
// the file's place. Calls that were waiting for the old file go on with the new.
// It refuses to leave a damaged graph behind: Remove that first. If the list of
// graphs is itself damaged, the old file is kept beside the new one.
//
// Windows cannot replace an open file, so there Compact returns an error.
func (c *Catalog) Compact(ctx context.Context) error { return c.compact(ctx, nil) }

func (c *Catalog) compact(ctx context.Context, without []string) error {
	return c.withLock(ctx, boltfile.Replace, 0, func(file *boltfile.File) error {
		file.RemoveDrafts()
		from, err := c.audit(ctx, file)
		if err != nil {
			return err
		}
		for _, name := range without {
			if !slices.Contains(from.names, name) {
				return from.errMissing(name)
			}
		}
		return from.copyTo(ctx, c.path, without, func(draft *boltfile.Draft) error {
			if from.damage != nil {
				if err := c.keepDamaged(ctx, from.damage); err != nil {
					return err
				}
			}
			return draft.Publish(true)
		})
	})
}

func (c *Catalog) keepDamaged(ctx context.Context, damage error) error {
	path, err := filepath.EvalSymlinks(c.path)
	if err != nil {
		return err
	}
	kept := fmt.Sprintf("%s.damaged-%d", path, time.Now().UnixMilli())
	if err := os.Link(path, kept); err != nil {
		return err
	}
	message.Warnf(ctx, "the catalog was damaged (%v), so the old file is kept as %s", damage, kept)
	return nil
}

// Backup writes a verified, compact copy of the catalog as it is at one moment.
// The file appears whole or not at all. Readers go on meanwhile; writers wait.
func (c *Catalog) Backup(ctx context.Context, path string, replace bool) error {
	taken := message.Kindf(ErrExists, "%s already exists; choose another name, or overwrite it with %v", path, message.Replace)
	return c.withLock(ctx, boltfile.Read, 0, func(file *boltfile.File) error {
		if target, err := os.Stat(path); err == nil {
			if own, err := os.Stat(c.path); err == nil && os.SameFile(own, target) {
				return fmt.Errorf("%s is the catalog itself; choose another file", path)
			}
			if !target.Mode().IsRegular() {
				return fmt.Errorf("%s is not a file; a backup needs a file of its own", path)
			}
			if !replace {
				return taken
			}
		}
		from, err := c.audit(ctx, file)
		if err == nil {
			err = from.damage
		}
		if err == nil {
			err = from.copyTo(ctx, path, nil, func(draft *boltfile.Draft) error { return draft.Publish(replace) })
		}
		if errors.Is(err, fs.ErrExist) {
			return taken
		}
		return err
	})
}

// copyTo copies the readable graphs into a draft of path and hands it to publish.
func (f *auditedFile) copyTo(ctx context.Context, path string, without []string, publish func(*boltfile.Draft) error) (err error) {
	if err := f.reserveCopy(); err != nil {
		return err
	}
	draft, err := boltfile.NewDraft(path)
	if err != nil {
		return err
	}
	defer draft.Discard()
	defer func() { err = draft.Explain(err) }()
	draft.CopyPermissions(f.file)
	writer := series.NewWriter(draft.File)
	defer writer.Rollback()
	if err := writer.Do(newDirectory); err != nil {
		return err
	}
	var records []*record
	for old := range f.readable() {
		if slices.Contains(without, old.name) {
			continue
		}
		r := old.clone()
		sources, err := f.copySources(ctx, r)
		if err == nil {
			err = writer.Write(ctx, sources, progress(ctx, "copying"))
		}
		if errors.Is(err, ErrDamaged) {
			return errDamagedGraph(r.name, "copied", err)
		} else if err != nil {
			return err
		}
		records = append(records, r)
	}
	if err := writer.Do(func(tx *boltfile.Tx) error { return new(directory).putAll(tx, records) }); err != nil {
		return err
	}
	// Two commits, so that both meta pages describe the copy.
	if err := cmp.Or(ctx.Err(), writer.Commit(), writer.Commit()); err != nil {
		return err
	}
	if err := publish(draft); err != nil {
		return err
	}
	if f.format < formatVersion {
		message.Noticef(ctx, "%s", upgraded(path, f.format))
	}
	return nil
}

// reserveCopy asks for the memory of a transaction that is being filled, and twice that for one that commits.
func (f *auditedFile) reserveCopy() error {
	const bytesPerEdge = 16 // more than most graphs take, with their counts
	var bytes int64
	for r := range f.readable() {
		bytes += bytesPerEdge * int64(r.Edges)
	}
	return memory.Reserve(3*min(bytes, int64(series.TransactionBytes)), 0)
}

// copySources returns what fills a copy of a record's series, in today's format.
func (f *auditedFile) copySources(ctx context.Context, r *record) ([]series.Source, error) {
	if err := f.pageFault(r); err != nil {
		return nil, err
	}
	r.dropOutdatedResults()
	r.dropDamagedResults(f.file)
	if f.format == formatVersion {
		return copiesOf(r.series(), f.file), nil
	}
	sources, err := f.convertedSides(ctx, r)
	return append(sources, copiesOf(r.otherSeries(), f.file)...), err
}
