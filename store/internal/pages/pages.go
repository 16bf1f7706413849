// Package pages allocates large arrays on huge pages. The first touch of fresh
// memory can cost more than the work done in it, most of all in a virtual
// machine, and a huge page takes one fault where small ones take 512.
package pages

import "unsafe"

// Huge is the size in bytes of a huge page.
const Huge = 2 << 20

// Make is make([]T, n). The garbage collector frees the array as usual.
func Make[T any](n int) []T {
	var value T
	size := int(unsafe.Sizeof(value))
	if !available || n*size < Huge/2 {
		return make([]T, n)
	}
	whole := (n*size + Huge/2) / Huge * Huge // a short tail stays on small pages
	block := make([]T, (max(whole, n*size)+Huge)/size+1)
	skip := int(-uintptr(unsafe.Pointer(&block[0])) % Huge)
	advise(unsafe.Slice((*byte)(unsafe.Add(unsafe.Pointer(&block[0]), skip)), whole))
	return block[(skip+size-1)/size:][:n:n]
}
