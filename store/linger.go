package store

import (
	"sync"
	"time"
)

// A lingering hold lasts for lingerFor, and then the file stays free for
// lingerRest, so that a waiting writer soon finds a gap.
const (
	lingerFor  = 40 * time.Millisecond
	lingerRest = 2 * time.Millisecond
)

// Linger lets a burst of reads share one hold on the file, which is several times
// faster for small ones. Until it is turned off again, a read may keep the shared
// lock after returning: for a few hundredths of a second at most, and never against
// a write through this Catalog.
func (c *Catalog) Linger(on bool) {
	c.idle.mutex.Lock()
	c.idle.wanted = on
	c.idle.mutex.Unlock()
	if !on {
		c.idle.release()
	}
}

// An idleHold is a read hold between two uses.
type idleHold struct {
	mutex     sync.Mutex
	wanted    bool
	hold      *hold // nil while there is none, or it is in use
	expiry    *time.Timer
	restUntil time.Time
}

// take returns the idle hold for the caller's sole use, or nil.
func (i *idleHold) take() *hold {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	h := i.hold
	if h != nil {
		i.hold = nil
		i.expiry.Stop()
	}
	return h
}

// rest waits for the end of the gap after a hold that ran its full time.
func (i *idleHold) rest() {
	i.mutex.Lock()
	pause := time.Until(i.restUntil)
	i.mutex.Unlock()
	time.Sleep(pause)
}

// put ends a use of a hold, and the hold too unless it may linger.
func (i *idleHold) put(h *hold) {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	left := lingerFor - time.Since(h.since)
	if i.wanted && i.hold == nil && left > 0 {
		i.hold, i.expiry = h, time.AfterFunc(left, i.expire)
		return
	}
	if h.file.Close(); i.wanted {
		i.restUntil = time.Now().Add(lingerRest)
	}
}

func (i *idleHold) expire() {
	if h := i.take(); h != nil {
		i.put(h)
	}
}

func (i *idleHold) release() {
	if h := i.take(); h != nil {
		h.file.Close()
	}
}
