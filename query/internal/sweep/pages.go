package sweep

// On a sparse graph the first touch of fresh memory can cost more than the
// counting, most of all in a virtual machine. A huge page takes one fault where
// small pages take 512, so arrays are cut from blocks of whole huge pages.

import (
	"sync"
	"unsafe"
)

const hugePage = 2 << 20

// pages is what is left of a job's latest block.
type pages struct {
	sync.Mutex
	free []byte
}

// allocate returns n zeroed values, which the garbage collector frees as usual.
func allocate[T uint32 | hubMask | laneBytes](j *sweeper, n int) []T {
	if !j.hugePages || n == 0 {
		return make([]T, n)
	}
	var value T
	memory := j.pages.take(n * int(unsafe.Sizeof(value)))
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), n)
}

// take returns size bytes that share no cache line with any others.
func (p *pages) take(size int) []byte {
	size = roundUp(size, lanes)
	p.Lock()
	defer p.Unlock()
	if size <= len(p.free) {
		memory := p.free[:size]
		p.free = p.free[size:]
		return memory
	}
	whole := roundUp(size, hugePage)
	block := make([]byte, whole+hugePage)
	block = block[-uintptr(unsafe.Pointer(&block[0]))%hugePage:][:whole]
	adviseHuge(block)
	if whole-size > len(p.free) {
		p.free = block[size:]
	}
	return block[:size]
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }
