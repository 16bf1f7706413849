// Package hugepage asks for huge pages, where the system offers them: they are cheaper
// to touch for the first time, and to read at random. It imports next to nothing.
package hugepage

import "unsafe"

// Size is the usual size of a huge page in bytes.
const Size = 2 << 20

// Advise asks for huge pages under some values. Nothing depends on its success.
func Advise[T any](values []T) {
	var one T
	advise(uintptr(unsafe.Pointer(unsafe.SliceData(values))), uintptr(len(values))*unsafe.Sizeof(one))
}
