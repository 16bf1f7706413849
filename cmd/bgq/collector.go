package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/bgq/bgq/cmd/bgq/internal/heap"
	"github.com/bgq/bgq/internal/memory"
)

// watchCollector paces the next collection of garbage, and has itself called again after
// that. It ends a command that has outgrown its budget.
func watchCollector(live, withPointers uint64) {
	if os.Getenv("GOGC") == "" {
		paceCollector(live, withPointers)
	}
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		sizes := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
		metrics.Read(sizes)
		live := sizes[0].Value.Uint64()
		if err := memory.CheckLive(int64(live)); err != nil {
			exitAtOnce(err)
		}
		watchCollector(live, sizes[1].Value.Uint64())
	}, struct{}{})
}

// paceCollector sets when garbage is next collected.
//
// A small heap is not worth collecting, as the end of the process frees it. A large one is
// mostly arrays without pointers. Collecting those costs next to nothing, so the heap
// need not be allowed to double in between.
func paceCollector(live, withPointers uint64) {
	const leastLive = 4 << 20 // by which the runtime paces any smaller heap
	growth := max(heap.FirstBytes, withPointers+live/8)
	debug.SetGCPercent(int(100 * growth / max(live, leastLive)))
}
