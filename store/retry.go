package store

import (
	"context"
	"errors"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/boltfile"
)

// unlockedAttempts is how often Retry lets other writers get in first.
const unlockedAttempts = 2

// Retry runs work that reads graphs, computes, and writes on condition that they
// are unchanged. While work returns ErrConflict it starts it again; the last time
// it keeps the catalog locked throughout, so that every write finishes.
//
// work must pass the context that it is given to each call on the catalog. Its
// reads may run at once, but its writes only alone, and it must not compact.
func (c *Catalog) Retry(ctx context.Context, work func(context.Context) error) error {
	if c.lockedBy(ctx) != nil {
		return work(ctx)
	}
	for attempt := range unlockedAttempts {
		if err := work(ctx); !errors.Is(err, ErrConflict) {
			return err
		}
		if attempt == 0 {
			message.Noticef(ctx, "another writer changed the graphs meanwhile; starting again")
		}
	}
	mode := boltfile.Write
	if boltfile.Writable(c.path) != nil {
		mode = boltfile.Read // which keeps writers out too
	}
	file, err := c.acquire(ctx, mode, updateGrowth)
	if err != nil {
		return err
	}
	defer file.Close()
	return work(context.WithValue(ctx, lockKey{c.path}, file))
}

// A lockKey marks a context whose calls use a file that Retry has locked.
type lockKey struct{ path string }

// lockedBy returns the file that is locked for the context, or nil.
func (c *Catalog) lockedBy(ctx context.Context) *boltfile.File {
	file, _ := ctx.Value(lockKey{c.path}).(*boltfile.File)
	return file
}
