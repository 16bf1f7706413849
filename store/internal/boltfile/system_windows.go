package boltfile

import (
	"os"

	"github.com/bgq/bgq/internal/message"
)

func lockAlone(*os.File) error {
	return message.Errorf("a catalog cannot be replaced while it is open on Windows; write a compact copy with %v and use that", message.Backup)
}

// copyOwner has nothing to do: a file takes its access rights from its folder.
func copyOwner(*os.File, os.FileInfo) {}

// unlock has nothing to do: closing the handle ends its locks.
func unlock(*os.File) {}
