// Package tempfile makes temporary files. Where it can it gives them no name, so that
// they vanish with the process, however it ends.
package tempfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/dustin/go-humanize"
)

var neighbour atomic.Pointer[string]

// PutBeside makes later files go beside a path, unless $TMPDIR is set.
func PutBeside(path string) { neighbour.Store(&path) }

// Folder returns where temporary files go. That is the system's folder for them
// if no other is chosen, or the chosen one is read-only.
func Folder() string {
	path := neighbour.Load()
	if path == nil || os.Getenv("TMPDIR") != "" {
		return os.TempDir()
	}
	target, err := filepath.EvalSymlinks(*path)
	if err != nil {
		target = *path
	}
	folder, err := filepath.Abs(filepath.Dir(target))
	if err != nil || !isWritable(folder) {
		return os.TempDir()
	}
	return folder
}

// A File is a temporary file. Closing it gives its space back.
type File struct{ file *os.File }

// Create returns an empty file.
func Create() (File, error) {
	file, err := createUnnamed(Folder())
	return File{file}, Explain(err)
}

// Write adds to the end of the file.
func (f File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, Explain(err)
}

// ReadAt reads what has been written.
func (f File) ReadAt(p []byte, offset int64) (int, error) { return f.file.ReadAt(p, offset) }

// Close deletes the file. It does nothing to a zero File.
func (f File) Close() { _ = f.file.Close() }

const advice = "free some space, or set TMPDIR to another folder"

// Explain replaces the name of a file, which the user cannot see, by its folder.
func Explain(err error) error {
	if err == nil {
		return nil
	}
	if named := new(fs.PathError); errors.As(err, &named) {
		err = named.Err
	}
	return fmt.Errorf("cannot write a temporary file in %s: %w; %s", Folder(), err, advice)
}

// CheckSpace returns an error if the disk has no room for so many bytes, of which
// those that are mapped now may be a part.
func CheckSpace(bytes int64) error {
	free, known := freeSpace(Folder())
	if room := free + MappedBytes(); known && bytes > room {
		return fmt.Errorf("this needs about %s of temporary files, and %s has room for %s; %s",
			humanize.IBytes(uint64(bytes)), Folder(), humanize.IBytes(uint64(room)), advice)
	}
	return nil
}
