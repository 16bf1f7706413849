//go:build !linux

package outfile

import "os"

func createUnnamed(string) (file *os.File, link func() error) { return nil, nil }
