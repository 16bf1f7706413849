package outfile

import (
	"cmp"
	"io"

	"golang.org/x/sync/errgroup"
)

// syncEvery is how many bytes are written before the disk is set to work on them.
const syncEvery = 64 << 20

// A file is an *os.File.
type file interface {
	io.Writer
	Sync() error
}

// writeDurably calls write with a file, and returns once all of it is on the disk.
// The disk works meanwhile, so that little is left to wait for at the end.
func writeDurably(f file, write func(io.Writer) error) error {
	w := &syncingWriter{file: f}
	w.syncs.SetLimit(1)
	// The system may report a lost write to one Sync only, so each one's error counts.
	if err := cmp.Or(write(w), w.syncs.Wait()); err != nil {
		return err
	}
	return f.Sync()
}

type syncingWriter struct {
	file     file
	syncs    errgroup.Group
	unsynced int
}

func (w *syncingWriter) Write(p []byte) (int, error) {
	if w.unsynced >= syncEvery && w.syncs.TryGo(w.file.Sync) {
		w.unsynced = 0
	}
	n, err := w.file.Write(p)
	w.unsynced += n
	return n, err
}
