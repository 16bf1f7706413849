package tempfile

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func TestFolder(t *testing.T) {
	beside, _ := filepath.EvalSymlinks(t.TempDir())
	PutBeside(filepath.Join(beside, "bgq.db"))
	t.Setenv("TMPDIR", "")
	if Folder() != beside {
		t.Errorf("got %s, want %s", Folder(), beside)
	}
	PutBeside(filepath.Join(beside, "missing", "bgq.db"))
	if Folder() != os.TempDir() {
		t.Errorf("got %s in place of a folder that cannot be written to", Folder())
	}
}

func TestAFileHasItsNameOnlyAfterLink(t *testing.T) {
	name := filepath.Join(t.TempDir(), "file")
	file, link, err := CreateAs(name, 0o600)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if _, err := os.Stat(name); err == nil && runtime.GOOS == "linux" {
		t.Error("a kill would leave it")
	}
	linkErr := link()
	if _, err := os.Stat(name); err != nil || linkErr != nil {
		t.Errorf("got %v after %v", err, linkErr)
	}
}

func TestRemoveNamedLeavesNothing(t *testing.T) {
	folder := t.TempDir()
	path, _ := NameIn(folder)
	if err := os.MkdirAll(filepath.Join(path, "inner"), 0o700); err != nil {
		t.Fatal(err)
	}
	RemoveNamed()
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Errorf("got %v and %v", left, err)
	}
}

func TestTooLittleSpaceIsKnownBeforehand(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux is asked")
	}
	if err := CheckSpace(1 << 60); err == nil || !strings.Contains(err.Error(), "1.0 EiB") || CheckSpace(1) != nil {
		t.Errorf("got %v", err)
	}
}

func TestUnmapAllWaitsForWorkInTheBackground(t *testing.T) {
	data, err := Map(1 << 16)
	if err != nil {
		t.Fatal(err)
	}
	Go(func() {
		time.Sleep(10 * time.Millisecond)
		data[0]++ // a fault, if it is gone
	})
	UnmapAll()
	background.Wait()
	if MappedBytes() != 0 {
		t.Errorf("%d bytes are still mapped", MappedBytes())
	}
}
