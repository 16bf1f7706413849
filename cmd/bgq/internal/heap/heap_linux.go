//go:build !race

package heap

import (
	"runtime"
	"sync"

	"golang.org/x/sys/unix"

	"github.com/bgq/bgq/store"
)

// stretch is how much of the heap is advised. It is address space until it is used.
const stretch = 512 << 20

var advise = sync.OnceFunc(func() {
	// Under a tight cap on memory even address space is dear.
	if store.CheckSize(0, 0, 0, 8*stretch) != nil {
		return
	}
	// The advice stays with the addresses, which the collector hands out next.
	_ = unix.Madvise(make([]byte, stretch), unix.MADV_HUGEPAGE)
	runtime.GC()
})
