// Package twins finds the nodes that have the same neighbours. Real data has many, such as
// the questions with the same tags, and most measures need to look at only one of each class.
package twins

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/store"
)

// Classes divide a side's nodes into twins. They are numbered in the order of their lowest nodes.
type Classes struct {
	Of           []uint32 // by node
	First, Sizes []uint32 // by class: its lowest node, and how many it has
}

// Find returns the classes of a side, or nothing of use once the context has ended.
func Find(ctx context.Context, g *store.Graph, side store.Side) Classes {
	c := Classes{Of: make([]uint32, g.NumNodes(side))}
	// A slot of this hash table holds a class plus one.
	slots := large.Make[uint32](2 << bits.Len(uint(len(c.Of))))
	multiplier, mask := rand.Uint64()|1, uint64(len(slots)-1)
	for node := range uint32(len(c.Of)) {
		if node%1024 == 0 && ctx.Err() != nil {
			break
		}
		neighbors := g.Neighbors(side, node)
		slot := hash(neighbors, multiplier) & mask
		for slots[slot] != 0 && !slices.Equal(neighbors, g.Neighbors(side, c.First[slots[slot]-1])) {
			slot = (slot + 1) & mask
		}
		if slots[slot] == 0 {
			c.First, c.Sizes = append(c.First, node), append(c.Sizes, 0)
			slots[slot] = uint32(len(c.First))
		}
		c.Of[node] = slots[slot] - 1
		c.Sizes[c.Of[node]]++
	}
	return c
}

func hash(nodes []uint32, multiplier uint64) (sum uint64) {
	for _, node := range nodes {
		high, low := bits.Mul64(sum+uint64(node)+1, multiplier)
		sum = high ^ bits.RotateLeft64(low, 32)
	}
	return sum
}
