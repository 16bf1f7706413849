package heap

import (
	"runtime"
	"syscall"

	"github.com/bgq/bgq/internal/hugepage"
)

func init() {
	if isCapped(syscall.RLIMIT_DATA) || isCapped(syscall.RLIMIT_AS) {
		return // the array could be more than the process may have
	}
	// Once freed, this array's pages are the next to be handed out.
	hugepage.Advise(make([]byte, FirstBytes))
	runtime.GC()
}

func isCapped(resource int) bool {
	var limit syscall.Rlimit
	return syscall.Getrlimit(resource, &limit) == nil && limit.Cur < 4<<30
}
