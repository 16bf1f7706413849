//go:build !linux

package boltfile

// ReadAhead prepares for long scans, where the system takes such a hint.
func (f *File) ReadAhead() {}
