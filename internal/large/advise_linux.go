package large

import "syscall"

// adviseHugePages covers every huge page that the bytes lie in, as the advice
// does no harm to their neighbours. Nothing depends on its success.
func adviseHugePages(address, size uintptr) {
	start, end := address&^(hugePage-1), (address+size+hugePage-1)&^(hugePage-1)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
}
