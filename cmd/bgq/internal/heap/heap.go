// Package heap tunes the memory of a process once it turns out to have much to do.
//
// Each first touch of a small page is a fault, and in a virtual machine the faults
// of what bbolt allocates can take half of an import's time. Most Linux systems give
// huge pages only to those who ask. Asking takes longer than a point query does.
package heap

import (
	"sync"

	"github.com/bgq/bgq/store"
)

var once sync.Once

// A phase is measured in bytes, nodes or edges.
const (
	longPhase    = 100_000
	bytesPerUnit = 128
)

// A Watcher is an observer that asks for huge pages when it hears of a long phase.
type Watcher struct{ store.Observer }

// Progress passes the news on.
func (w Watcher) Progress(phase string, done, total int64) {
	if size := max(done, total); size >= longPhase {
		// This much is only address space until it is used.
		once.Do(func() { advise(min(max(size*bytesPerUnit, 128<<20), 2<<30)) })
	}
	w.Observer.Progress(phase, done, total)
}
