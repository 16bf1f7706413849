package xlsx

import (
	"os"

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
