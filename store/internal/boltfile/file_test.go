//go:build unix

package boltfile

import (
	"os"
	"path/filepath"
	"testing"
)

// A commit to the file that was opened would be lost.
func TestAFileThatIsReplacedBeforeItIsLockedIsOpenedAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	publish := func() {
		draft, err := NewDraft(path)
		if err == nil {
			err = draft.Publish(true)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	publish()
	openFile = func(name string, flag int, mode os.FileMode) (*os.File, error) {
		openFile = os.OpenFile
		defer publish()
		return os.OpenFile(name, flag, mode)
	}
	f, err := Lock(t.Context(), LockRequest{Path: path, Mode: Write})
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	if !f.isAt(path) {
		t.Error("the old file is locked")
	}
}
