// Package memory tells how much memory the process can hope to get.
package memory

import (
	"math"
	"slices"
	"sync"

	"github.com/shirou/gopsutil/v4/mem"
)

// Limit returns the machine's memory in bytes, or the cap on this process if
// that is lower.
var Limit = sync.OnceValue(func() int64 {
	known := append(processLimits(), math.MaxInt64)
	if machine, err := mem.VirtualMemory(); err == nil {
		known = append(known, machine.Total)
	}
	return int64(slices.Min(slices.DeleteFunc(known, func(bytes uint64) bool { return bytes == 0 })))
})
