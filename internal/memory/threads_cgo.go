//go:build linux && cgo

package memory

// The C library gives each thread a stack, and address space for malloc.
const stackBytes, arenaBytes = 8 << 20, 64 << 20
