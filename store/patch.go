package store

import (
	"fmt"
	"math"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/radix"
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
	edits := p.edits(Left, 0, 0)
	rows := csr.Rows{Offsets: large.Make[uint32](size[Left] + 1), Values: large.Spillable[uint32](edges)[:0]}
	for node := range uint32(size[Left]) {
		var row []uint32
		if int(node) < g.left.Len() {
			row = g.left.Row(node)
		}
		rows.Values, edits, err = applyEdits(rows.Values, node, row, edits)
		if err != nil {
			return nil, err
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

// A nodeEdit is one thing that a patch does to a node. Left is the node, and Right is
// twice the neighbour, plus one if that is added; or newNode.
type nodeEdit radix.Pair

// newNode is an edit that changes no edge, but makes a node that has none exist.
const newNode = math.MaxUint32

func (e nodeEdit) node() uint32     { return e.Left }
func (e nodeEdit) neighbor() uint32 { return e.Right >> 1 }
func (e nodeEdit) adds() bool       { return e.Right&1 == 1 }

// edits returns what the patch does to one side, with the new nodes from first up to
// end, in order of node and neighbour.
func (p Patch) edits(s Side, first, end int) []nodeEdit {
	edits := large.Make[nodeEdit](len(p.Remove) + len(p.Add) + end - first)[:0]
	for added, list := range [][]Edge{p.Remove, p.Add} {
		for _, e := range list {
			if s == Right {
				e = Edge{e.Right, e.Left}
			}
			edits = append(edits, nodeEdit{e.Left, e.Right<<1 | uint32(added)})
		}
	}
	for node := first; node < end; node++ {
		edits = append(edits, nodeEdit{uint32(node), newNode})
	}
	return radix.Sort(edits)
}

// applyEdits appends a node's neighbours, after those of the first edits that are its
// own, to out. It returns the other edits too.
func applyEdits(out []uint32, node uint32, row []uint32, edits []nodeEdit) ([]uint32, []nodeEdit, error) {
	last := uint32(math.MaxUint32)
	for ; len(edits) > 0 && edits[0].node() == node; edits = edits[1:] {
		e := edits[0]
		if e.Right == newNode {
			continue
		}
		for len(row) > 0 && row[0] < e.neighbor() {
			out, row = append(out, row[0]), row[1:]
		}
		present := len(row) > 0 && row[0] == e.neighbor()
		if present == e.adds() || e.neighbor() == last {
			return nil, nil, fmt.Errorf("the patch does not fit the edge between nodes %d and %d", node, e.neighbor())
		}
		if present {
			row = row[1:]
		} else {
			out = append(out, e.neighbor())
		}
		last = e.neighbor()
	}
	return append(out, row...), edits, nil
}
