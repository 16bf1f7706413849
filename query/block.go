package query

import (
	"errors"
	"math"

	"github.com/bgq/bgq/store"
)

// BlocksFrom gives the column block its values, which only a graph's model knows. Pass it
// gen.Blocks. read returns the block of each node by side, and 0 for none.
func BlocksFrom(read func(*store.View) ([2][]uint32, error)) Option {
	return func(r *queryState) { r.readBlocks = read }
}

func noBlocks(*store.View) ([2][]uint32, error) {
	return [2][]uint32{}, errors.New("the column block needs the option query.BlocksFrom(gen.Blocks)")
}

func needBlocks(in *inputs, _ store.Side) { in.blocks = true }

func (n NodeRow) block() float64 {
	if block := n.table.blocks[n.side][n.number]; block > 0 {
		return float64(block)
	}
	return math.NaN()
}
