// Package memory tells how much memory the process can hope to get.
package memory

import (
	"math"
	"sync"

	"github.com/pbnjay/memory"
)

// Limit returns the machine's memory in bytes, or the cap on this process if
// that is lower.
var Limit = sync.OnceValue(func() int64 {
	limit := uint64(math.MaxInt64)
	for _, bytes := range append(caps(), memory.TotalMemory()) {
		if bytes > 0 {
			limit = min(limit, bytes)
		}
	}
	return int64(limit)
})
