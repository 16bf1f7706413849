package tempfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// named holds the paths that NameIn has given out, until they are removed.
var named sync.Map

// NameIn returns an unused path in a folder, for a file or a folder that cannot do without
// one, and a function that removes whatever is there.
func NameIn(folder string) (path string, remove func()) {
	path = filepath.Join(folder, ".bgq-"+rand.Text()[:12])
	named.Store(path, true)
	return path, func() {
		_ = os.RemoveAll(path)
		named.Delete(path)
	}
}

// RemoveNamed removes what is at the paths of NameIn, for a process that is about to exit in mid-work.
func RemoveNamed() {
	for path := range named.Range {
		_ = os.RemoveAll(fmt.Sprint(path))
	}
}

// ExplainAt is Explain for an error about a path of NameIn, or about a file in it. Others stay as they are.
func ExplainAt(path string, err error) error {
	if about, ok := errors.AsType[*fs.PathError](err); ok && (about.Path == path || filepath.Dir(about.Path) == path) {
		return Explain(err)
	}
	return err
}

// CreateAs returns a new file that is sure to have its name only after link. On Linux it has none
// until then, so that even a kill leaves nothing behind.
func CreateAs(name string, mode os.FileMode) (file *os.File, link func() error, err error) {
	file, link = createUnlinked(name, mode)
	if file != nil {
		return file, link, nil
	}
	file, err = os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	return file, func() error { return nil }, err
}
