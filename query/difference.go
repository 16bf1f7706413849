package query

import (
	"context"
	"math"
	"slices"

	"github.com/bgq/bgq/store"
)

// noSuchNode stands for a label that the stored graph lacks.
const noSuchNode = math.MaxUint32

// netPatch returns the net patch that removes one graph's edges from a stored
// graph, which has the given numbers of nodes, and then adds another's.
func netPatch(ctx context.Context, g storedGraph, nodes [2]int, remove, add *store.Graph) (patch store.Patch, report UpdateReport, err error) {
	removed := map[store.Edge]bool{}
	unknown := func(store.Side, string) uint32 { return noSuchNode }
	err = renumberEdges(ctx, g, nodes, remove, unknown, func(e store.Edge, stored bool) {
		if stored {
			removed[e] = true
			report.Removed++
		} else {
			report.NotFound++
		}
	})
	if err != nil {
		return patch, report, err
	}
	create := func(side store.Side, label string) uint32 {
		patch.NewNodes[side] = append(patch.NewNodes[side], label)
		report.NewNodes[side]++
		return uint32(nodes[side] + report.NewNodes[side] - 1)
	}
	err = renumberEdges(ctx, g, nodes, add, create, func(e store.Edge, stored bool) {
		switch {
		case !stored:
			patch.Add = append(patch.Add, e)
			report.Added++
		case removed[e]:
			delete(removed, e)
			report.Added++
		default:
			report.AlreadyThere++
		}
	})
	for e := range removed {
		patch.Remove = append(patch.Remove, e)
	}
	return patch, report, err
}

// renumberEdges visits the edges of given in the stored graph's node numbers, saying
// of each whether it is stored. missing numbers the nodes that are not.
func renumberEdges(ctx context.Context, g storedGraph, nodes [2]int, given *store.Graph,
	missing func(store.Side, string) uint32, visit func(e store.Edge, stored bool)) error {
	if given == nil {
		return nil
	}
	var numbers [2][]uint32
	for _, side := range store.Sides() {
		labels := given.Labels(side)
		numbers[side] = make([]uint32, labels.Len())
		for i := range numbers[side] {
			number, ok, err := g.Find(side, labels.Label(uint32(i)))
			if err != nil {
				return err
			}
			if !ok {
				number = missing(side, labels.Label(uint32(i)))
			}
			numbers[side][i] = number
		}
	}
	for i, left := range numbers[store.Left] {
		var neighbors []uint32
		err := ctx.Err()
		if int(left) < nodes[store.Left] && err == nil {
			neighbors, err = g.Neighbors(store.Left, left)
		}
		if err != nil {
			return err
		}
		for _, j := range given.Neighbors(store.Left, uint32(i)) {
			_, stored := slices.BinarySearch(neighbors, numbers[store.Right][j])
			visit(store.Edge{Left: left, Right: numbers[store.Right][j]}, stored)
		}
	}
	return nil
}
