package boltfile

import "golang.org/x/sys/unix"

// ReadAhead prepares for long scans. bbolt tells the kernel that access is random,
// so a scan of a file that is not in memory would fetch 4 KiB at a time. It is only
// a hint, until the file is closed.
func (f *File) ReadAhead() {
	_ = f.Read(func(tx *Tx) error { return unix.Madvise(tx.pages.mapped, unix.MADV_NORMAL) })
}
