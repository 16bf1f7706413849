//go:build unix

package tempfile

import (
	"os"

	"golang.org/x/sys/unix"
)

func createUnnamed(folder string) (*os.File, error) {
	file, err := os.CreateTemp(folder, ".bgq-")
	if err != nil {
		return nil, err
	}
	return file, os.Remove(file.Name())
}

func isWritable(folder string) bool { return unix.Access(folder, unix.W_OK) == nil }
