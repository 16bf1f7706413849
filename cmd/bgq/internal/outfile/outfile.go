// Package outfile writes files that appear whole or not at all.
package outfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/bgq/bgq/internal/tempfile"
	"github.com/bgq/bgq/store"
)

// Check returns an error if a path cannot take output, or is a catalog.
func Check(path, catalog string) error {
	path, catalog = resolve(path), resolve(catalog)
	if SameFile(path, catalog) || filepath.Base(path) == filepath.Base(catalog) && SameFile(filepath.Dir(path), filepath.Dir(catalog)) {
		return fmt.Errorf("%s is the catalog itself; write to another file", path)
	}
	old, err := os.Stat(path)
	switch {
	case err != nil:
	case old.IsDir():
		return fmt.Errorf("%s is a folder; name a file", path)
	case !old.Mode().IsRegular():
		return nil
	case isCatalog(path):
		return fmt.Errorf("%s is a catalog; write to another file", path)
	default:
		if err := tryOpen(path, path, 0); err != nil {
			return err
		}
	}
	probe, remove := tempfile.NameIn(filepath.Dir(path))
	defer remove()
	return tryOpen(path, probe, os.O_CREATE|os.O_EXCL)
}

func isCatalog(path string) bool {
	_, err := store.Open(path, 0).List(context.Background())
	return err == nil || errors.Is(err, store.ErrLocked) || errors.Is(err, store.ErrDamaged)
}

// tryOpen opens a file that writing to a path needs.
func tryOpen(path, needed string, flags int) error {
	file, err := os.OpenFile(needed, os.O_WRONLY|flags, 0o600)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	return file.Close()
}

// SameFile reports whether two paths lead to one file that exists.
func SameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// resolve follows links, so that their target is replaced and they stay.
func resolve(path string) string {
	target, err := filepath.EvalSymlinks(path)
	if err == nil {
		return target
	}
	return path
}

// Write calls write with a temporary file, and puts that at the path if all went
// well. A device or pipe is written directly.
func Write(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && (!old.Mode().IsRegular() || path == "/dev/stdout") {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(file), file.Close())
	}
	target := resolve(path)
	temporary, remove := tempfile.NameIn(filepath.Dir(target))
	defer remove()
	file, link, err := tempfile.CreateAs(temporary, 0o666)
	if err == nil {
		if exists {
			_ = file.Chmod(old.Mode().Perm()) // not every file system has permissions
		}
		err = writeDurably(file, write)
		if err == nil {
			err = link()
		}
		err = cmp.Or(err, file.Close())
	}
	if err == nil {
		err = os.Rename(temporary, target)
	}
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) && pathErr.Path == temporary {
		return fmt.Errorf("cannot write %s: %w", path, pathErr.Err)
	}
	return err
}
