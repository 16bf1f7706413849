package model

import (
	"fmt"
	"slices"

	"github.com/bgq/bgq/store"
)

// Blocks returns the block of each node of a stored graph, from 1, and 0 for none.
func Blocks(v *store.View) ([2][]uint32, error) {
	info := v.Info()
	i := slices.IndexFunc(models, func(m model) bool { return m.blocks != nil && info.Recipe != nil && m.name == info.Recipe.Model })
	if i < 0 {
		return [2][]uint32{}, fmt.Errorf("%q has no blocks: only a graph that the model bter or planted generated has them", info.Name)
	}
	state, err := ReadState(v)
	if err != nil {
		return [2][]uint32{}, err
	}
	return models[i].blocks(state.data, info.Nodes)
}
