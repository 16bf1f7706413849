// Package large allocates arrays of megabytes: on huge pages, or in temporary files if the
// budget for memory has no room for them. Only a command that sets a budget gets files.
package large

import (
	"reflect"
	"sync/atomic"
	"unsafe"

	"github.com/bgq/bgq/internal/hugepage"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/tempfile"
)

// minBytes is the size from which an array is large.
const minBytes = hugepage.Size / 2

// promised is the bytes of the arrays that are being made right now.
var promised atomic.Int64

// Make is make([]T, n). The array is in a file only if it does not fit in memory.
func Make[T any](n int) []T {
	bytes := bytesOf[T](n)
	if bytes < minBytes {
		return make([]T, n)
	}
	defer promised.Add(-int64(bytes))
	if !memory.Fits(promised.Add(int64(bytes))) && memory.CanSpill() && !hasPointers(reflect.TypeFor[T]()) {
		return inFile[T](n)
	}
	values := make([]T, n)
	hugepage.Advise(values)
	return values
}

// Spillable is Make for the arrays that a memory.Cost counts as spillable. They go to files
// as soon as the whole work is known not to fit, which leaves the memory to the others.
func Spillable[T any](n int) []T {
	if memory.IsShort() && bytesOf[T](n) >= minBytes && !hasPointers(reflect.TypeFor[T]()) {
		return inFile[T](n)
	}
	return Make[T](n)
}

// Free gives back the disk space of arrays that are in files, which otherwise lasts until the
// command ends. A slice stands for its whole array, no part of which may be used again.
func Free[T any](arrays ...[]T) {
	if tempfile.MappedBytes() == 0 {
		return
	}
	addresses := make([]uintptr, len(arrays))
	for i, values := range arrays {
		addresses[i] = uintptr(unsafe.Pointer(unsafe.SliceData(values)))
	}
	tempfile.Unmap(addresses)
}

func inFile[T any](n int) []T {
	data, err := tempfile.Map(bytesOf[T](n))
	if err != nil {
		memory.Fail(err)
	}
	hugepage.Advise(data)
	return unsafe.Slice((*T)(unsafe.Pointer(&data[0])), n)
}

func bytesOf[T any](n int) int {
	var one T
	return n * int(unsafe.Sizeof(one))
}

// hasPointers matters because the collector does not look into files.
func hasPointers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return hasPointers(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if hasPointers(field.Type) {
				return true
			}
		}
		return false
	}
	return t.Kind() > reflect.Complex128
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
