package pages

import "golang.org/x/sys/unix"

const available = true

// advise is only a hint: the memory works the same if the system declines.
func advise(memory []byte) { _ = unix.Madvise(memory, unix.MADV_HUGEPAGE) }
