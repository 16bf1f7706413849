package memory

// Work can take more than it reserved. It is then ended with an error before the system does it.

import (
	"fmt"
	"sync"
	"time"
)

// CheckLive returns an error if the bytes that survived a collection are well past the budget.
func CheckLive(bytes int64) error {
	const compressorBytes = 64 << 20 // which the hungriest takes whatever the budget
	if bytes > Limit()+max(compressorBytes, Limit()/8) {
		return outgrown(bytes, current())
	}
	return nil
}

// WatchProcessLimit calls the budget's Fail once the runtime is about to reach a resource limit,
// at which it would abort. Collections are too far apart to notice that.
var WatchProcessLimit = sync.OnceFunc(func() {
	s := system()
	if s.mappable == unlimited || CheckProcess() != nil {
		return
	}
	go func() {
		for range time.Tick(time.Millisecond) {
			if _, mapped := heapBytes(); mapped > s.mappable && isNearResourceLimit() {
				Fail(outgrown(mapped, s.process))
			}
		}
	}()
})

func outgrown(bytes int64, have namedLimit) error {
	return fmt.Errorf("%w: this has come to need more than %d MiB of memory, and %v", ErrLimit, bytes>>20, have)
}
