package store

import (
	"fmt"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store/internal/labels"
)

// The limits on a graph. Below MaxEdges a uint32 holds the butterflies of any
// edge and a uint64 every total.
const (
	MaxEdges = 1<<32 - 1
	MaxNodes = labels.MaxNodes // on each side
)

// ErrLimit is wrapped by every refusal of something too large: past a stated
// limit, or plainly beyond the machine's memory.
var ErrLimit = memory.ErrLimit

// CheckSize returns an ErrLimit if a graph of this size is past the limits, or
// if work that needs at least that many bytes cannot fit in memory. Call it
// before taking the memory.
func CheckSize(leftNodes, rightNodes, edges, bytes int64) error {
	if nodes := max(leftNodes, rightNodes); nodes > MaxNodes {
		return fmt.Errorf("%w: %d nodes on one side, and the limit is %d", ErrLimit, nodes, MaxNodes)
	}
	if edges > MaxEdges {
		return fmt.Errorf("%w: %d edges, and the limit is %d", ErrLimit, edges, int64(MaxEdges))
	}
	if bytes == 0 {
		return nil
	}
	return memory.Reserve(bytes, 0)
}
