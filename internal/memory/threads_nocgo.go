//go:build linux && !cgo

package memory

// Without the C library a thread takes only a little of the heap.
const stackBytes, arenaBytes = 1 << 20, 0
