//go:build !linux

package tempfile

import "os"

func createUnlinked(string, os.FileMode) (file *os.File, link func() error) { return nil, nil }
