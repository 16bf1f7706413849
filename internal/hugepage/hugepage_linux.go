package hugepage

import "syscall"

// advise covers every huge page that the bytes lie in, as the advice does no harm to their neighbours.
func advise(address, size uintptr) {
	start, end := address&^(Size-1), (address+size+Size-1)&^(Size-1)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
}
