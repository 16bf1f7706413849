package store

import (
	"fmt"
	"slices"

	"github.com/bgq/bgq/store/internal/csr"
)

// A Patch is an exact difference between two graphs. Existing nodes keep their
// numbers and new ones take the next.
type Patch struct {
	NewNodes [2][]string // labels that the graph lacks, by Side
	Remove   []Edge      // edges that it has, each once, in any order
	Add      []Edge      // edges that it lacks, each once, in any order
}

// Empty reports whether the patch changes nothing.
func (p Patch) Empty() bool {
	return len(p.NewNodes[Left])+len(p.NewNodes[Right])+len(p.Remove)+len(p.Add) == 0
}

// Apply returns the graph that a patch makes of g, or an error if the patch
// does not fit it.
func (g *Graph) Apply(p Patch) (*Graph, error) {
	var nodes [2]*Labels
	for _, s := range Sides() {
		var err error
		nodes[s], err = g.labels[s].extend(p.NewNodes[s])
		if err != nil {
			return nil, err
		}
	}
	size := [2]int{nodes[Left].Len(), nodes[Right].Len()}
	edges, err := p.edgesAfter(size, g.NumEdges())
	if err != nil {
		return nil, err
	}
	edits := p.edits(Left)
	rows := csr.Rows{Offsets: make([]uint32, size[Left]+1), Values: make([]uint32, 0, edges)}
	for node := range uint32(size[Left]) {
		var row []uint32
		if int(node) < g.left.Len() {
			row = g.left.Row(node)
		}
		if len(edits) == 0 || edits[0].node != node {
			rows.Values = append(rows.Values, row...)
		} else {
			rows.Values, err = edits[0].apply(rows.Values, row)
			if err != nil {
				return nil, err
			}
			edits = edits[1:]
		}
		rows.Offsets[node+1] = uint32(len(rows.Values))
	}
	return newGraph(nodes, rows), nil
}

// edgesAfter returns the number of edges that the patch leaves in a graph that
// has the given edges before it and the given nodes after it.
func (p Patch) edgesAfter(nodes [2]int, edges int) (int, error) {
	for _, list := range [][]Edge{p.Remove, p.Add} {
		for _, e := range list {
			if int(e.Left) >= nodes[Left] || int(e.Right) >= nodes[Right] {
				return 0, fmt.Errorf("the patch does not fit: edge %v is outside the graph", e)
			}
		}
	}
	edges = max(0, edges-len(p.Remove)) + len(p.Add)
	return edges, CheckSize(int64(nodes[Left]), int64(nodes[Right]), int64(edges), 0)
}

// A nodeEdit is the part of a patch that concerns one node.
type nodeEdit struct {
	node        uint32
	remove, add []uint32
}

// edits groups the patch by the nodes of one side, ascending.
func (p Patch) edits(s Side) []nodeEdit {
	const added = 1 << 31
	keys := make([]uint64, 0, len(p.Remove)+len(p.Add))
	for kind, list := range [][]Edge{p.Remove, p.Add} {
		for _, e := range list {
			ends := [2]uint32{e.Left, e.Right}
			keys = append(keys, uint64(ends[s])<<32|uint64(kind)*added|uint64(ends[s.Other()]))
		}
	}
	slices.Sort(keys)
	others := make([]uint32, len(keys))
	edits := make([]nodeEdit, 0, len(keys))
	for start, end := 0, 0; start < len(keys); start = end {
		middle := start
		for ; end < len(keys) && keys[end]>>32 == keys[start]>>32; end++ {
			others[end] = uint32(keys[end]) &^ added
			if keys[end]&added == 0 {
				middle++
			}
		}
		edits = append(edits, nodeEdit{uint32(keys[start] >> 32), others[start:middle], others[middle:end]})
	}
	return edits
}

// apply appends the node's edited neighbours to out.
func (e nodeEdit) apply(out, row []uint32) ([]uint32, error) {
	remove, add := e.remove, e.add
	for len(remove)+len(add) > 0 {
		removing := len(add) == 0 || len(remove) > 0 && remove[0] < add[0]
		list := &add
		if removing {
			list = &remove
		}
		other := (*list)[0]
		*list = (*list)[1:]
		at, found := slices.BinarySearch(row, other)
		if found != removing || len(*list) > 0 && (*list)[0] == other {
			return nil, fmt.Errorf("the patch does not fit the edge between nodes %d and %d", e.node, other)
		}
		out, row = append(out, row[:at]...), row[at:]
		if removing {
			row = row[1:]
		} else {
			out = append(out, other)
		}
	}
	return append(out, row...), nil
}
