//go:build !linux || race

package heap

func advise(int64) {}
