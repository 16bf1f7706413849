// Package large allocates arrays of megabytes. Where the system offers huge pages
// it asks for them: they are cheaper to touch for the first time, and to read at random.
package large

import "unsafe"

// hugePage is the usual size of a huge page in bytes.
const hugePage = 2 << 20

// Make is make([]T, n).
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

// Grow is slices.Grow, but it doubles an array where that would add only a quarter.
func Grow[T any](values []T, more int) []T {
	if len(values)+more <= cap(values) {
		return values
	}
	return regrow(values, max(len(values)+more, 2*cap(values)))
}

func regrow[T any](values []T, room int) []T {
	larger := Make[T](room)
	return larger[:copy(larger, values)]
}
