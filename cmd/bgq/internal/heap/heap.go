// Package heap tunes the memory of a process once it turns out to have much to do.
//
// Each first touch of a small page is a fault, and in a virtual machine the faults
// of what bbolt allocates can take half of an import's time. Most Linux systems give
// huge pages only to those who ask. Asking takes longer than a point query does.
package heap

import "github.com/bgq/bgq/store"

// longPhase is the bytes, nodes or edges from which a phase is worth huge pages.
const longPhase = 100_000

// A Watcher is an observer that asks for huge pages when it hears of a long phase.
type Watcher struct{ store.Observer }

// Progress passes the news on.
func (w Watcher) Progress(phase string, done, total int64) {
	if max(done, total) >= longPhase {
		advise()
	}
	w.Observer.Progress(phase, done, total)
}
