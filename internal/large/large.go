// Package large allocates arrays of megabytes. Where the system offers huge pages
// it asks for them: they are cheaper to touch for the first time, and to read at random.
package large

import "unsafe"

// hugePage is the usual size of a huge page in bytes.
const hugePage = 2 << 20

// Make is make([]T, n), for a T that holds no pointers.
func Make[T any](n int) []T {
	values := make([]T, n)
	if n == 0 {
		return values
	}
	size := uintptr(n) * unsafe.Sizeof(values[0])
	if size >= hugePage/2 {
		adviseHugePages(uintptr(unsafe.Pointer(&values[0])), size)
	}
	return values
}
