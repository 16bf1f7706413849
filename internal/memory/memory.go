// Package memory keeps work within a budget for the Go heap. Work says what it will
// take before it starts, and is then refused, or told to use temporary files.
//
// Like the heap, the budget is one for the whole process.
package memory

import (
	"runtime"
	"runtime/metrics"
	"sync/atomic"
)

// bufferBytes is what any work takes for reading and writing, and the program for itself.
const bufferBytes = 24 << 20

// A Budget is what one command allows itself.
type Budget struct {
	Bytes  int64  // 0 for what the system leaves
	Source string // of Bytes, for messages
	// Fail ends the process, as the runtime would, where memory cannot be had in
	// mid-work. Without it no array goes to a file.
	Fail func(error)
}

var (
	budget atomic.Pointer[Budget]
	short  atomic.Bool
)

// Set begins a command. A program that never calls it may use all of the machine, and has no
// arrays in files, since nothing would know when to free them.
func Set(b Budget) {
	if most := system().process; b.Bytes > most.bytes {
		b.Bytes, b.Source = most.bytes, most.source
	}
	budget.Store(&b)
	short.Store(false)
}

func current() namedLimit {
	switch b := budget.Load(); {
	case b == nil:
		return system().whole
	case b.Bytes == 0:
		return system().free
	default:
		return namedLimit{b.Bytes, b.Source}
	}
}

// Limit returns the budget in bytes.
func Limit() int64 { return current().bytes }

// MaxReservable returns the most that Reserve grants.
func MaxReservable() int64 { return Limit() - bufferBytes }

// CanSpill reports whether arrays may go to temporary files.
func CanSpill() bool {
	b := budget.Load()
	return b != nil && b.Fail != nil && !system().capsMappings
}

// IsShort reports whether the command has reserved more than fits in memory.
func IsShort() bool { return short.Load() }

// Fail ends the process, through the budget's Fail.
func Fail(err error) { budget.Load().Fail(err) }

// Fits reports whether the heap has room for one more array, if need be after a collection.
func Fits(bytes int64) bool {
	if budget.Load() == nil {
		return true // the heap is another program's to manage
	}
	used, mapped := heapBytes()
	// Free pages may lie too far apart for the array, and the heap never gives up a mapping.
	if mapped+bytes+bufferBytes > system().mappable {
		return false
	}
	if used+bytes > forArrays() && bytes <= forArrays() {
		runtime.GC()
		used, _ = heapBytes()
	}
	return used+bytes <= forArrays()
}

// Share returns the bytes for one of so many equal arrays in what is left after a collection.
func Share(arrays int) int {
	runtime.GC()
	used, mapped := heapBytes()
	return int(max(0, min((forArrays()-used)/int64(arrays), max(system().mappable-mapped-bufferBytes, Limit()/16))))
}

// forArrays is the budget less a share for all that is too small to ask.
func forArrays() int64 { return Limit() - max(bufferBytes, Limit()/8) }

func heapBytes() (used, mapped int64) {
	sizes := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/total:bytes"}}
	metrics.Read(sizes)
	return int64(sizes[0].Value.Uint64()), int64(sizes[1].Value.Uint64())
}
