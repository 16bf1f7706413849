package query

import (
	"context"

	"github.com/bgq/bgq/query/internal/sweep"
	"github.com/bgq/bgq/store"
)

// Counts holds the butterflies of every edge of a graph in memory, from which
// all its other measures follow. It is safe for concurrent use.
type Counts struct {
	graph       *store.Graph
	degrees     [2][]uint32
	butterflies []uint32
}

// Count counts the butterflies of every edge by the parallel sweep, on as many
// threads as GOMAXPROCS allows. The result does not depend on their number.
func Count(ctx context.Context, g *store.Graph) (*Counts, error) {
	c := &Counts{graph: g, degrees: [2][]uint32{g.Degrees(store.Left), g.Degrees(store.Right)}}
	offsets, neighbors := g.Adjacency(store.Left)
	observer := store.ObserverFrom(ctx)
	var err error
	c.butterflies, err = sweep.Count(ctx, sweep.Graph{Offsets: offsets, Neighbors: neighbors, RightDegrees: c.degrees[store.Right]},
		func(done, total int64) { observer.Progress("counting", done, total) })
	if err != nil {
		return nil, err
	}
	return c, nil
}

// Butterflies returns the butterflies of each edge in the order of
// store.Graph.Edges. The slice must not be written to.
func (c *Counts) Butterflies() []uint32 { return c.butterflies }

// Summary sums the counts up, in one pass over the edges.
func (c *Counts) Summary() *Summary { return tallyOf(c).summary() }
