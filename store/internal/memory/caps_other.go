//go:build !linux

package memory

func caps() []uint64 { return nil }
