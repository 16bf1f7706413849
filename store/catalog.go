// Package store keeps named bipartite graphs in one file, the catalog, and
// defines the in-memory Graph that bgq's other packages exchange.
//
// A write is published whole or not at all, and every value is checked against
// its checksum when it is read.
package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/series"
)

// A Catalog is a file of named graphs. Any number of goroutines and processes
// may use one at once: each call locks the file, shared if it reads and
// exclusively if it writes, and unlocks it before returning. So a Catalog needs
// no closing, and neither an Observer nor a function given to View or Update may
// call the catalog.
type Catalog struct {
	path string
	wait time.Duration
	idle *idleFile
}

// Open returns the catalog at a path, without touching it; the first Put creates
// the file. A call waits up to wait for others to unlock the file and then
// returns ErrLocked. With a wait of 0 it tries once.
func Open(path string, wait time.Duration) *Catalog { return &Catalog{path, wait, new(idleFile)} }

// Path returns the path of the catalog's file.
func (c *Catalog) Path() string { return c.path }

// A lockedFile is the catalog's file, under the lock, with its list of graphs.
type lockedFile struct {
	*directory
	writer   *series.Writer
	openedAt time.Time
}

// acquire waits for the lock. The caller closes the file.
func (c *Catalog) acquire(ctx context.Context, mode boltfile.Mode, growth int64) (*boltfile.File, error) {
	c.idle.release()
	file, err := boltfile.Lock(ctx, boltfile.LockRequest{Path: c.path, Mode: mode, Wait: c.wait, Growth: growth,
		Waiting: func() { message.Noticef(ctx, "waiting for another process to unlock %s", c.path) }})
	if err != nil {
		return nil, damageIn(c.path, err)
	}
	if file.BadMeta() {
		message.Warnf(ctx, "%s has a damaged meta page, so its last write may be missing; run %v", c.path, message.Check)
	}
	return file, nil
}

// withLock runs do on the locked file.
func (c *Catalog) withLock(ctx context.Context, mode boltfile.Mode, growth int64, do func(*boltfile.File) error) error {
	file := c.lockedBy(ctx)
	if file == nil {
		var err error
		file, err = c.acquire(ctx, mode, growth)
		if err != nil {
			return err
		}
		defer file.Close()
	} else if mode == boltfile.Replace {
		return errors.New("a catalog cannot be compacted inside Retry")
	}
	return damageIn(c.path, do(file))
}

func (c *Catalog) open(file *boltfile.File) (*lockedFile, error) {
	d, err := openDirectory(file, c.path)
	return &lockedFile{d, series.NewWriter(file), time.Now()}, err
}

// read runs do under the shared lock.
func (c *Catalog) read(ctx context.Context, do func(*lockedFile) error) error {
	if file := c.lockedBy(ctx); file != nil {
		f, err := c.open(file)
		if err == nil {
			err = do(f)
		}
		return damageIn(c.path, err)
	}
	f := c.idle.take()
	if f == nil {
		c.idle.waitForGap()
		file, err := c.acquire(ctx, boltfile.Read, 0)
		if err != nil {
			return err
		}
		f, err = c.open(file)
		if err != nil {
			file.Close()
			return damageIn(c.path, err)
		}
	}
	defer c.idle.putBack(f)
	return damageIn(c.path, do(f))
}

// write runs do under the exclusive lock, on a file that is safe to write to. If the
// file needs an upgrade, do runs a second time after that.
func (c *Catalog) write(ctx context.Context, growth int64, do func(*lockedFile) error) error {
	return c.withLock(ctx, boltfile.Write, growth, func(file *boltfile.File) error {
		if file.Unused() {
			if err := initialize(file); err != nil {
				return err
			}
		}
		attempt := func(do func(*lockedFile) error) error {
			f, err := c.open(file)
			if err == nil {
				err = checkPages(ctx, file)
			}
			if err != nil {
				return err
			}
			defer f.writer.Rollback()
			return do(f)
		}
		if err := attempt(do); !errors.Is(err, errOlderFormat) {
			return err
		}
		if err := attempt(func(f *lockedFile) error { return f.upgrade(ctx, c.path) }); err != nil {
			return err
		}
		return attempt(do)
	})
}

// checkPages returns an ErrDamaged if a write could overwrite a page that is in use.
func checkPages(ctx context.Context, file *boltfile.File) error {
	if file.Sealed() {
		return nil
	}
	problems, err := file.Audit(ctx)
	if err == nil && len(problems) > 0 {
		return problems[0].Err
	}
	return err
}

// create makes an empty catalog unless there is a file at the path.
func (c *Catalog) create() error {
	if _, err := os.Stat(c.path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if target, err := os.Readlink(c.path); err == nil {
		return fmt.Errorf("%s is a link to %s, which does not exist; name that file itself to create it", c.path, target)
	}
	draft, err := boltfile.NewDraft(c.path)
	if err != nil {
		return err
	}
	defer draft.Discard()
	if err := initialize(draft.File); err != nil {
		return draft.Explain(err)
	}
	if err := draft.Publish(false); !errors.Is(err, fs.ErrExist) {
		return draft.Explain(err)
	}
	return nil
}

func initialize(file *boltfile.File) error {
	w := series.NewWriter(file)
	defer w.Rollback()
	if err := w.Do(newDirectory); err != nil {
		return err
	}
	return w.Commit()
}

// isEmptyFile reports whether the path holds a file of no bytes, which Put takes over.
func (c *Catalog) isEmptyFile() bool {
	info, err := os.Stat(c.path)
	return err == nil && info.Mode().IsRegular() && info.Size() == 0
}
