package tempfile

import (
	"crypto/rand"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// createUnnamed must give the file a name here, which goes with its last handle.
func createUnnamed(folder string) (*os.File, error) {
	return os.OpenFile(filepath.Join(folder, ".bgq-"+rand.Text()), os.O_RDWR|os.O_CREATE|os.O_EXCL|windows.O_FILE_FLAG_DELETE_ON_CLOSE, 0o600)
}

func isWritable(folder string) bool {
	file, err := createUnnamed(folder)
	return err == nil && file.Close() == nil
}
