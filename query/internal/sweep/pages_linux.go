package sweep

import "golang.org/x/sys/unix"

const hasHugePages = true

// adviseHuge is only a hint: memory works the same if the system declines.
func adviseHuge(block []byte) { _ = unix.Madvise(block, unix.MADV_HUGEPAGE) }
