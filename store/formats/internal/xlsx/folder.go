package xlsx

import (
	"cmp"
	"os"
	"path/filepath"

	"github.com/bgq/bgq/internal/tempfile"
)

// A tempFolder is where the library keeps large parts. It exists only while the library opens
// files there. Those then go on without a name, outside Windows, and so vanish even in a kill.
type tempFolder struct {
	path   string
	remove func()
}

func newTempFolder() tempFolder {
	path, remove := tempfile.NameIn(tempfile.Folder())
	return tempFolder{path, remove}
}

// during makes the folder for one call. If it cannot, the library uses memory.
func (f tempFolder) during(call func() error) error {
	_ = os.Mkdir(f.path, 0o700)
	defer os.RemoveAll(f.path)
	return call()
}

// checkWritten returns the error that the library met in writing its files, and did not report.
// What stopped that write stops a further one. It spoils the files' ends, which are not read again.
func (f tempFolder) checkWritten() error {
	files, _ := os.ReadDir(f.path)
	for _, entry := range files {
		file, err := os.OpenFile(filepath.Join(f.path, entry.Name()), os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return tempfile.Explain(err)
		}
		_, err = file.Write(make([]byte, maxCellBytes))
		if err := cmp.Or(err, file.Close()); err != nil {
			return tempfile.Explain(err)
		}
	}
	return nil
}
