package boltfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/internal/tempfile"
)

// A Draft is a new bbolt file that takes its name only once it is whole.
type Draft struct {
	*File
	temporary, target string
	link              func() error // gives it the temporary name
}

func draftPrefix(target string) string { return "." + filepath.Base(target) + ".draft-" }

// NewDraft starts a file beside target. End it with Discard in any case.
func NewDraft(target string) (*Draft, error) {
	if resolved, err := filepath.EvalSymlinks(target); err == nil {
		target = resolved
	}
	d := &Draft{File: new(File), target: target,
		temporary: filepath.Join(filepath.Dir(target), draftPrefix(target)+rand.Text()[:8])}
	var err error
	d.db, err = bolt.Open(d.temporary, 0o666, &bolt.Options{
		PageSize: PageSize, NoSync: true, NoGrowSync: true, NoStatistics: true,
		OpenFile: func(path string, _ int, mode os.FileMode) (_ *os.File, err error) {
			d.file, d.link, err = tempfile.CreateAs(path, mode)
			return d.file, err
		},
	})
	if err != nil {
		_ = os.Remove(d.temporary)
		return nil, d.Explain(err)
	}
	d.db.AllocSize = 0
	return d, nil
}

// Explain puts the target's name in an error about the draft, which the user cannot see.
func (d *Draft) Explain(err error) error {
	if named, ok := errors.AsType[*fs.PathError](err); ok && named.Path == d.temporary {
		return &fs.PathError{Op: "write", Path: d.target, Err: named.Err}
	}
	return err
}

// CopyPermissions gives the draft the permissions of the file that it is a copy of, and
// its owner too, as far as the system allows.
func (d *Draft) CopyPermissions(original *File) {
	if info, err := original.file.Stat(); err == nil {
		copyOwner(d.file, info)
		_ = d.file.Chmod(info.Mode().Perm())
	}
}

// Publish gives the draft its name. Unless it may replace a file there, that is
// an fs.ErrExist.
func (d *Draft) Publish(replace bool) error {
	// The long sync comes while a kill would leave nothing. The second is for the link.
	if err := errors.Join(d.file.Sync(), d.link(), d.file.Sync(), d.db.Close()); err != nil {
		return err
	}
	// A link never overwrites. Some file systems have none.
	if replace || os.Link(d.temporary, d.target) != nil {
		if _, err := os.Lstat(d.target); err == nil && !replace {
			return fs.ErrExist
		}
		if err := os.Rename(d.temporary, d.target); err != nil {
			return err
		}
	}
	// Not every system can sync a folder.
	if folder, err := os.Open(filepath.Dir(d.target)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
	return nil
}

// Discard removes whatever has not been published.
func (d *Draft) Discard() {
	d.Close()
	_ = os.Remove(d.temporary)
}

// RemoveDrafts removes the drafts of this file that killed processes left. While
// it is locked for writing, no live process can publish one.
func (f *File) RemoveDrafts() {
	target, err := filepath.EvalSymlinks(f.file.Name())
	if err != nil {
		return
	}
	folder, err := os.Open(filepath.Dir(target))
	if err != nil {
		return
	}
	defer folder.Close()
	names, _ := folder.Readdirnames(0)
	for _, name := range names {
		if strings.HasPrefix(name, draftPrefix(target)) {
			_ = os.Remove(filepath.Join(filepath.Dir(target), name))
		}
	}
}
