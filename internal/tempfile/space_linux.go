package tempfile

import (
	"os"

	"golang.org/x/sys/unix"
)

// allocate gives a file its space without writing it, and reports whether it could.
func allocate(file *os.File, bytes int64) bool {
	return unix.Fallocate(int(file.Fd()), 0, 0, bytes) == nil
}

func freeSpace(folder string) (bytes int64, known bool) {
	var disk unix.Statfs_t
	err := unix.Statfs(folder, &disk)
	return int64(disk.Bavail) * disk.Bsize, err == nil && disk.Blocks > 0
}
