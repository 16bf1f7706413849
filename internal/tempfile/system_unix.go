//go:build unix

package tempfile

import (
	"os"

	"golang.org/x/sys/unix"
)

func createUnnamed(folder string) (*os.File, error) {
	name, remove := NameIn(folder)
	defer remove()
	file, _, err := CreateAs(name, 0o600)
	return file, err
}

func isWritable(folder string) bool { return unix.Access(folder, unix.W_OK) == nil }
