package boltfile

import "golang.org/x/sys/unix"

// ReadAhead prepares for long scans. bbolt tells the kernel that access is random,
// so a scan of a file that is not in memory would fetch 4 KiB at a time. It is only
// a hint, until the file is closed.
func (f *File) ReadAhead() {
	if info, err := f.file.Stat(); err == nil {
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, f.db.Info().Data, uintptr(info.Size()), unix.MADV_NORMAL)
	}
}
