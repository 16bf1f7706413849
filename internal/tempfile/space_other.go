//go:build !linux

package tempfile

import "os"

func allocate(*os.File, int64) bool { return false }

func freeSpace(string) (bytes int64, known bool) { return 0, false }
