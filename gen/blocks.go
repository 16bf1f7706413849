package gen

import (
	"github.com/bgq/bgq/gen/internal/model"
	"github.com/bgq/bgq/store"
)

// Blocks returns, by side and node, the block that a graph's model has put each node in:
// from 1, and 0 for none. A block keeps its number through regeneration. Only BTER and
// Planted have blocks. Pass it to query.BlocksFrom for the column block.
func Blocks(v *store.View) ([2][]uint32, error) { return model.Blocks(v) }
