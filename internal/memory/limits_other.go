//go:build !linux

package memory

func processLimits() []uint64 { return nil }
