// Package heap, once imported, suits the Go heap to a process that may live for only a
// few hundredths of a second. A fifth of that would go on first touches of small pages,
// and on collecting a heap that the process's end frees anyway.
//
// It is a package of its own so that it runs before most libraries start up.
package heap

import (
	"runtime"
	"runtime/debug"

	"github.com/bgq/bgq/internal/large"
)

// firstBytes of the heap are on huge pages, and are used up before any are collected.
const firstBytes = 48 << 20

// leastGoal is the heap at which the runtime first collects, at the default of 100%.
const leastGoal = 4 << 20

func init() {
	usual := debug.SetGCPercent(-1)
	// Once freed, this array's pages are the next to be handed out.
	runtime.KeepAlive(large.Make[byte](firstBytes))
	runtime.GC()
	debug.SetGCPercent(100 * firstBytes / leastGoal)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
