package tempfile

import (
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// createUnlinked returns nil if the file system has no files without a name.
func createUnlinked(name string, mode os.FileMode) (file *os.File, link func() error) {
	descriptor, err := unix.Open(filepath.Dir(name), unix.O_TMPFILE|unix.O_RDWR|unix.O_CLOEXEC, uint32(mode))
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
