// Package boltfile briefly locks a bbolt file that other processes share
// and that may be damaged.
package boltfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"runtime"
	"sync/atomic"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/fault"
)

// PageSize is that of new files. Pages of 16 KiB take a quarter of the system
// calls to write that the usual 4 KiB do.
const PageSize = 16 << 10

// A Mode says what a lock allows.
type Mode int

const (
	// Read shares the file with other readers.
	Read Mode = iota
	// Write excludes everyone else.
	Write
	// Replace excludes everyone else, yet only reads: the caller means to put
	// another file in this one's place.
	Replace
)

// A LockRequest describes a lock.
type LockRequest struct {
	Path    string
	Mode    Mode
	Wait    time.Duration // for others to unlock the file
	Growth  int64         // roughly the bytes that the caller will add
	Waiting func()        // called once, if the wait passes a second
}

// A File is a locked bbolt file. Read may be called from several goroutines.
type File struct {
	db   *bolt.DB
	file *os.File
	seal atomic.Pointer[seal] // of the last commit, or nil
}

// BeforeCommit lets tests make a commit fail or stop the process at one.
var BeforeCommit = func(*os.File) {}

// Lock waits for the file's lock and opens the file. It never creates one.
func Lock(ctx context.Context, r LockRequest) (*File, error) {
	start, told := time.Now(), false
	for pause := time.Millisecond; ; pause = min(2*pause, 8*time.Millisecond) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f, err := tryLock(r)
		if errors.Is(err, errReplaced) {
			continue
		}
		if !errors.Is(err, bolterrors.ErrTimeout) {
			return f, err
		}
		waited := time.Since(start)
		if waited >= r.Wait {
			return nil, message.Kindf(fault.ErrLocked, "%s is locked by another process, still after %v; try again, or allow longer with %v", r.Path, r.Wait, message.Wait)
		}
		if waited > time.Second && !told && r.Waiting != nil {
			told = true
			r.Waiting()
		}
		time.Sleep(pause/2 + rand.N(pause))
	}
}

// openFile lets a test act between opening a file and locking it.
var openFile = os.OpenFile

var errReplaced = errors.New("the file was replaced")

func tryLock(r LockRequest) (*File, error) {
	info, err := os.Stat(r.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, message.Kindf(fault.ErrNoCatalog, "there is no catalog at %s; import a graph first, or name a catalog with %v", r.Path, message.Path)
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, message.Kindf(fault.ErrFormat, "%s is not a file, so it is no catalog; name one with %v", r.Path, message.Path)
	case info.Size() == 0 && r.Mode != Write:
		return nil, message.Kindf(fault.ErrFormat, "%s is an empty file, not a catalog; name one with %v", r.Path, message.Path)
	}
	if r.Mode != Read {
		if err := Writable(r.Path); err != nil {
			return nil, err
		}
	}
	f := new(File)
	options := &bolt.Options{
		ReadOnly:     r.Mode != Write,
		Timeout:      time.Nanosecond, // one try
		PageSize:     PageSize,
		NoStatistics: true,
		NoGrowSync:   true, // the sync of a commit's pages covers the file's length too
		// Without this, merely opening another program's file could write to it.
		NoFreelistSync: true,
		OpenFile: func(path string, flag int, mode os.FileMode) (_ *os.File, err error) {
			f.file, err = openFile(path, flag&^os.O_CREATE, mode)
			return f.file, err
		},
	}
	// Mapping more in mid-transaction copies all that the transaction holds. On
	// Windows a larger map would grow the file.
	if r.Mode == Write && runtime.GOOS != "windows" {
		options.InitialMmapSize = int(info.Size() + r.Growth)
	}
	err = fault.Guard(func() (err error) {
		f.db, err = bolt.Open(r.Path, 0, options)
		return err
	})
	if err != nil {
		return nil, f.failedOpen(r.Path, info.Size(), err)
	}
	f.db.NoFreelistSync = false
	f.db.AllocSize = 0 // grow the file by what a commit needs and no more
	if r.Mode == Replace {
		err = lockAlone(f.file)
	}
	if err == nil && !f.isAt(r.Path) {
		err = errReplaced
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	f.readSeal()
	return f, nil
}

// Writable returns an error if this process may not write to a file.
func Writable(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return message.Errorf("the catalog %s cannot be written to (%w); name another with %v", path, errors.Unwrap(err), message.Path)
	}
	return file.Close()
}

func (f *File) failedOpen(path string, size int64, err error) error {
	var system *fs.PathError
	switch {
	case errors.Is(err, bolterrors.ErrTimeout), errors.As(err, &system):
		return err
	case errors.Is(err, fault.ErrDamaged):
		// bbolt panicked with the lock taken, and its map keeps the lock alive.
		unlock(f.file)
		_ = f.file.Close()
		return err
	case !looksLikeBolt(path):
		return message.Kindf(fault.ErrFormat, "%s is not a bgq catalog; name one with %v", path, message.Path)
	case errors.Is(err, bolterrors.ErrInvalid), errors.Is(err, bolterrors.ErrChecksum),
		errors.Is(err, bolterrors.ErrVersionMismatch), size < 2*PageSize:
		return fault.Damagedf("it has no sound meta page")
	}
	return fmt.Errorf("opening %s: %w", path, err)
}

// isAt reports whether the locked file is still the one at the path. A commit to
// a file that has been replaced would be lost.
func (f *File) isAt(path string) bool {
	locked, err := f.file.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(path)
	return err == nil && os.SameFile(locked, named)
}

// Close unlocks the file. Commits are already on disk, so it has nothing to report.
func (f *File) Close() { _ = f.db.Close() }
