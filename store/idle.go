package store

import (
	"sync"
	"time"
)

// Under Linger the file stays locked for keepOpenFor, and then free for
// gapForWriters, so that a waiting writer soon gets in.
const (
	keepOpenFor   = 40 * time.Millisecond
	gapForWriters = 2 * time.Millisecond
)

// Linger lets a burst of reads share one lock on the file, which is several times
// faster for small ones. Until it is turned off again, a read may keep the shared
// lock after returning: for a few hundredths of a second at most, and never against
// a write through this Catalog.
func (c *Catalog) Linger(on bool) {
	c.idle.mutex.Lock()
	c.idle.keepOpen = on
	c.idle.mutex.Unlock()
	if !on {
		c.idle.release()
	}
}

// An idleFile is a file that stays locked between two reads.
type idleFile struct {
	mutex    sync.Mutex
	keepOpen bool
	file     *lockedFile // nil while there is none, or it is in use
	expiry   *time.Timer
	gapEnd   time.Time
}

// take returns the idle file for the caller's sole use, or nil.
func (i *idleFile) take() *lockedFile {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	f := i.file
	if f != nil {
		i.file = nil
		i.expiry.Stop()
	}
	return f
}

// waitForGap waits for the end of the gap after a lock that ran its full time.
func (i *idleFile) waitForGap() {
	i.mutex.Lock()
	pause := time.Until(i.gapEnd)
	i.mutex.Unlock()
	time.Sleep(pause)
}

// putBack ends a read, and closes the file unless it may stay open.
func (i *idleFile) putBack(f *lockedFile) {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	left := keepOpenFor - time.Since(f.openedAt)
	if i.keepOpen && i.file == nil && left > 0 {
		i.file, i.expiry = f, time.AfterFunc(left, i.expire)
		return
	}
	f.file.Close()
	if i.keepOpen {
		i.gapEnd = time.Now().Add(gapForWriters)
	}
}

func (i *idleFile) expire() {
	if f := i.take(); f != nil {
		i.putBack(f)
	}
}

func (i *idleFile) release() {
	if f := i.take(); f != nil {
		f.file.Close()
	}
}
