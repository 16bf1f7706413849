package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	bolt "go.etcd.io/bbolt"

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
		if err == nil {
			err = from.checkPresent(without)
		}
		if err != nil {
			return err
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
func (f *auditedFile) copyTo(ctx context.Context, path string, without []string, publish func(*boltfile.Draft) error) error {
	draft, err := boltfile.NewDraft(path)
	if err != nil {
		return err
	}
	defer draft.Discard()
	draft.CopyPermissions(f.file)
	to := &lockedFile{directory: &directory{entries: map[string]directoryEntry{}}, file: draft.File, writer: series.NewWriter(draft.File)}
	defer to.writer.Rollback()
	if err := to.writer.Do(newDirectory); err != nil {
		return err
	}
	for _, name := range f.names() {
		r, err := f.record(name)
		if err != nil || slices.Contains(without, name) {
			continue
		}
		err = f.pageFault(r)
		if err == nil {
			err = to.copySeries(ctx, r, f.file)
		}
		if errors.Is(err, ErrDamaged) {
			return locatedDamage{message.Errorf("the graph %q is damaged (%v), so the catalog cannot be copied; remove every damaged graph with one %v", name, err, message.Remove), err}
		}
		if err == nil {
			err = to.writer.Do(func(tx *bolt.Tx) error { return to.put(tx, r) })
		}
		if err != nil {
			return err
		}
	}
	// Two commits, so that both meta pages describe the copy.
	if err := errors.Join(ctx.Err(), to.writer.Commit(), to.writer.Commit()); err != nil {
		return err
	}
	return publish(draft)
}
