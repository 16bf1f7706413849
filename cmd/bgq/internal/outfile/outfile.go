// Package outfile writes files that appear whole or not at all.
package outfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// unfinished holds the paths of the temporary files being written.
var unfinished sync.Map

// Check returns an error if a path cannot take output, or is the catalog.
func Check(path, catalog string) error {
	path, catalog = resolve(path), resolve(catalog)
	if sameFile(path, catalog) || filepath.Base(path) == filepath.Base(catalog) && sameFile(filepath.Dir(path), filepath.Dir(catalog)) {
		return fmt.Errorf("%s is the catalog itself; write to another file", path)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("%s is a folder; name a file", path)
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	return nil
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// resolve follows links, so that their target is replaced and they stay.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// Write calls write with a temporary file, and puts that at the path if all went
// well. A device or pipe is written directly.
func Write(path string, write func(io.Writer) error) error {
	old, missing := os.Stat(path)
	if missing == nil && (!old.Mode().IsRegular() || path == "/dev/stdout") {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(file), file.Close())
	}
	target := resolve(path)
	temporary := filepath.Join(filepath.Dir(target), ".bgq-"+rand.Text()[:8])
	unfinished.Store(temporary, true)
	defer unfinished.Delete(temporary)
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		defer os.Remove(temporary)
		if missing == nil {
			_ = file.Chmod(old.Mode().Perm()) // not every file system has permissions
		}
		if err = write(file); err == nil {
			err = file.Sync()
		}
		if closing := file.Close(); err == nil {
			err = closing
		}
	}
	if err == nil {
		err = os.Rename(temporary, target)
	}
	if system := new(fs.PathError); errors.As(err, &system) && system.Path == temporary {
		return fmt.Errorf("cannot write %s: %w", path, system.Err)
	}
	return err
}

// Abandon removes the unfinished files of a process that is about to exit.
func Abandon() {
	for path := range unfinished.Range {
		_ = os.Remove(fmt.Sprint(path))
	}
}
