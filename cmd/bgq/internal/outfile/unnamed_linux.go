package outfile

import (
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// createUnnamed returns a file that has no name until link gives it one, so that even
// a kill leaves nothing behind. It is nil if the system cannot make one.
func createUnnamed(name string) (file *os.File, link func() error) {
	descriptor, err := unix.Open(filepath.Dir(name), unix.O_TMPFILE|unix.O_WRONLY|unix.O_CLOEXEC, 0o666)
	if err != nil {
		return nil, nil
	}
	file, handle := os.NewFile(uintptr(descriptor), name), fmt.Sprint("/proc/self/fd/", descriptor)
	if _, err := os.Stat(handle); err != nil {
		_ = file.Close()
		return nil, nil
	}
	return file, func() error {
		if err := unix.Linkat(unix.AT_FDCWD, handle, unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW); err != nil {
			return &os.PathError{Op: "link", Path: name, Err: err}
		}
		return nil
	}
}
