// Package build gathers the nodes and edges that readers find into a graph.
package build

import (
	"context"
	"fmt"
	"strconv"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/tempfile"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/internal/labels"
)

const (
	maxBatch = 1 << 16
	// maxRoom is the most edges that room is made for at once.
	maxRoom = 1 << 21
)

// cost is that of gathering a graph and storing it. Labels that do not fit go to temporary files.
var cost = memory.Cost{Node: 48, Spillable: 16}

// A Builder numbers nodes in order of first appearance and keeps edges in
// batches, which are never copied to grow. It serves one goroutine.
type Builder struct {
	ctx     context.Context
	sides   [2]*nodeIndex
	batches [][]store.Edge
	batch   []store.Edge
	edges   int          // in batches
	room    []store.Edge // for further batches
	queue
}

// New returns an empty Builder. If it is undirected, a label is the same node on
// both sides, and TwoColour has yet to part them.
func New(ctx context.Context, undirected bool) *Builder {
	b := &Builder{ctx: ctx}
	for s := range b.sides {
		b.sides[s] = &nodeIndex{table: labels.New(""), sparse: map[uint32]uint32{}}
	}
	if undirected {
		b.sides[store.Right] = b.sides[store.Left]
	}
	return b
}

func (b *Builder) isUndirected() bool { return b.sides[store.Left] == b.sides[store.Right] }

// Labels returns the labels of a side so far, for Name, Len and Label only.
func (b *Builder) Labels(s store.Side) *store.Labels { return (*store.Labels)(b.sides[s].table) }

// NameSide names a side that has no name yet.
func (b *Builder) NameSide(s store.Side, name string) {
	name = labels.Clean(name)
	if b.Labels(s).Name() == "" && name != s.String() && labels.Check(name) == nil {
		b.sides[s].table.SetName(name)
	}
}

// Node returns the node with a label, once that is cleaned, adding it if it is new.
func (b *Builder) Node(s store.Side, label string) (uint32, error) { return b.sides[s].byLabel(label) }

// NumberedNode returns the node whose label is a number.
func (b *Builder) NumberedNode(s store.Side, number int) (uint32, error) {
	return b.Node(s, strconv.Itoa(number))
}

// NumberedNodes returns the nodes labelled first, first+1 and so on, count in all.
func (b *Builder) NumberedNodes(s store.Side, first, count int) ([]uint32, error) {
	all := large.Make[uint32](count)
	for i := range all {
		if i%maxBatch == 0 && b.ctx.Err() != nil {
			return nil, b.ctx.Err()
		}
		var err error
		all[i], err = b.NumberedNode(s, first+i)
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

// Has reports whether a side has a node with a clean label.
func (b *Builder) Has(s store.Side, label string) bool {
	var found [labels.Group]uint32
	b.sides[s].findGroup([]string{label}, &found)
	return found[0] != 0
}

// HasWords reports whether a side has any label but an id.
func (b *Builder) HasWords(s store.Side) bool { return b.sides[s].hasWords() }

// CheckSizes checks that the sizes which a header announces can be met.
func CheckSizes(left, right, edges int64) error {
	if err := store.CheckSize(left, right, edges, 0); err != nil {
		return err
	}
	return cost.Reserve(left+right, edges)
}

// ReserveSoFar asks for the memory for a graph of which only a part has been read, and for what its reader takes besides.
func ReserveSoFar(reader memory.Cost, nodes, edges int) error {
	if err := cost.Plus(reader).Reserve(int64(nodes), int64(edges)); err != nil {
		return fmt.Errorf("%w (that is for the %d nodes and %d edges so far)", err, nodes, edges)
	}
	return nil
}

// Add adds an edge, which may be a repeat.
func (b *Builder) Add(e store.Edge) error {
	if len(b.batch) == cap(b.batch) {
		if err := b.addBatch(b.batch); err != nil {
			return err
		}
		b.batch = b.newBatch(min(maxBatch, 64+b.edges))
	}
	b.batch = append(b.batch, e)
	return nil
}

// Added returns how many edges were added, repeats included.
func (b *Builder) Added() int { return b.edges + len(b.batch) }

// Graph returns the graph, after which the Builder is spent. Sorting the edges
// cannot be interrupted, so a cancelled call leaves that to end on its own.
func (b *Builder) Graph() (*store.Graph, error) {
	if err := b.addBatch(b.batch); err != nil {
		return nil, err
	}
	ctx, left, right, batches := b.ctx, b.Labels(store.Left), b.Labels(store.Right), b.batches
	*b = Builder{}
	var (
		g    *store.Graph
		err  error
		done = make(chan struct{})
	)
	tempfile.Go(func() {
		defer close(done)
		g, err = store.NewGraph(left, right, batches...)
		large.Free(batches...)
	})
	select {
	case <-done:
		return g, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// newBatch returns an empty batch with room for that many edges.
func (b *Builder) newBatch(edges int) []store.Edge {
	if len(b.room) < edges {
		b.room = large.Spillable[store.Edge](min(16*edges, maxRoom))
	}
	batch := b.room[:0:edges]
	b.room = b.room[edges:]
	return batch
}

func (b *Builder) addBatch(batch []store.Edge) error {
	b.batches = append(b.batches, batch)
	b.edges += len(batch)
	if len(b.started) == 0 {
		b.counts = [2]int{b.sides[store.Left].count(), b.sides[store.Right].count()}
	}
	lefts, rights := b.counts[store.Left], b.counts[store.Right]
	if err := store.CheckSize(int64(lefts), int64(rights), int64(b.edges), 0); err != nil {
		return err
	}
	if err := ReserveSoFar(memory.Cost{}, lefts+rights, b.edges); err != nil {
		return err
	}
	return b.ctx.Err()
}
