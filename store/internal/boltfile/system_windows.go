package boltfile

import (
	"errors"
	"os"
)

func lockAlone(*os.File) error {
	return errors.New("a catalog cannot be replaced while it is open on Windows; write a compact copy with bgq backup and use that")
}

// copyOwner has nothing to do: a file takes its access rights from its folder.
func copyOwner(*os.File, os.FileInfo) {}

// unlock has nothing to do: closing the handle ends its locks.
func unlock(*os.File) {}
