package outfile

import (
	"errors"
	"io"
	"testing"
)

var errLost = errors.New("a write was lost")

// A lossyFile fails one Sync only, as Linux does.
type lossyFile struct {
	io.Writer
	told bool
}

func (f *lossyFile) Sync() error {
	if f.told {
		return nil
	}
	f.told = true
	return errLost
}

func TestALostWriteIsAnErrorWhicheverSyncHearsOfIt(t *testing.T) {
	for _, size := range []int{1, syncEvery} {
		err := writeDurably(&lossyFile{Writer: io.Discard}, func(w io.Writer) error {
			_, first := w.Write(make([]byte, size))
			_, second := w.Write([]byte{0})
			return errors.Join(first, second)
		})
		if !errors.Is(err, errLost) {
			t.Errorf("got %v after %d bytes", err, size)
		}
	}
}
