//go:build !race

package heap

import (
	"runtime"

	"golang.org/x/sys/unix"

	"github.com/bgq/bgq/store"
)

func advise(bytes int64) {
	// Under a tight cap on memory even address space is dear.
	if store.CheckSize(0, 0, 0, 8*bytes) != nil {
		return
	}
	// The advice stays with the addresses, which the collector hands out next.
	// Pieces are taken because Go clears all of a block if any of it was used before.
	const piece = 32 << 20
	pieces := make([][]byte, bytes/piece)
	for i := range pieces {
		pieces[i] = make([]byte, piece)
		_ = unix.Madvise(pieces[i], unix.MADV_HUGEPAGE)
	}
	runtime.KeepAlive(pieces)
	runtime.GC()
}
