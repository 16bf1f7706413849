//go:build !linux

package large

func adviseHugePages(_, _ uintptr) {}
