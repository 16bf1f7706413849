package memory

import (
	"errors"
	"fmt"

	"github.com/bgq/bgq/internal/tempfile"
)

// ErrLimit is store.ErrLimit.
var ErrLimit = errors.New("past a limit")

// A Cost is the bytes that some work on a graph takes at its peak.
type Cost struct {
	Node, Edge int64 // for each, in memory
	Spillable  int64 // for each edge, in memory or else in temporary files
}

// Plus returns the cost of both at once.
func (c Cost) Plus(other Cost) Cost {
	return Cost{c.Node + other.Node, c.Edge + other.Edge, c.Spillable + other.Spillable}
}

// Bytes returns the cost for a graph that is all in memory.
func (c Cost) Bytes(nodes, edges int64) int64 { return c.Node*nodes + (c.Edge+c.Spillable)*edges }

// Reserve prepares for the work on a graph of some size, or refuses it.
func (c Cost) Reserve(nodes, edges int64) error {
	return Reserve(c.Node*nodes+c.Edge*edges, c.Spillable*edges)
}

// Reserve prepares for work that takes some bytes in memory, and others there or in
// temporary files. If it cannot be done, the error says what it would need.
func Reserve(resident, spillable int64) error {
	if !CanSpill() {
		resident, spillable = resident+spillable, 0
	}
	if have := current(); resident+bufferBytes > have.bytes {
		return tooLittle(resident+bufferBytes, have)
	}
	if spillable == 0 || resident+spillable <= forArrays() {
		return nil
	}
	short.Store(true)
	return tempfile.CheckSpace(spillable)
}

func tooLittle(needed int64, have namedLimit) error {
	return fmt.Errorf("%w: this needs about %d MiB of memory, and %v", ErrLimit, needed>>20+1, have)
}
