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
	_ = unix.Madvise(make([]byte, bytes), unix.MADV_HUGEPAGE)
	runtime.GC()
}
