//go:build !linux

package memory

func (*systemLimits) readResourceLimits() {}

func isNearResourceLimit() bool { return false }

func containerRoom() int64 { return unlimited }
