//go:build !linux

package memory

func (*systemLimits) readResourceLimits() {}

func containerRoom() int64 { return unlimited }
