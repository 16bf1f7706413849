// Package pairs finds the pairs of a side's nodes that share neighbours, and how many they
// share. It works on classes of twins, which spares most of the wedges through hubs.
//
// A mid is a node of the other side: the middle of a wedge.
package pairs

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/query/internal/twins"
	"github.com/bgq/bgq/store"
)

// A Class is the nodes that have the same neighbours.
type Class struct{ Degree, Size uint32 }

// A Side is one side of a graph, in classes.
type Side struct {
	Classes []Class  // by rising degree
	ClassOf []uint32 // by node
	// Wedges is how many steps it takes to walk from every class.
	Wedges float64
	// Tasks divide the classes into runs of one degree and of bounded work.
	Tasks []Task

	graph *store.Graph
	side  store.Side
	first []uint32 // by class: one of its nodes
	// The classes that are joined to a mid are joined[offsets[mid]:offsets[mid+1]], ascending.
	offsets, joined []uint32
}

// A Task is the classes from one up to another.
type Task struct{ From, To uint32 }

const wedgesPerTask = 1 << 17

// Of returns a side of a graph.
func Of(ctx context.Context, g *store.Graph, side store.Side) (*Side, error) {
	found := twins.Find(ctx, g, side)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s := &Side{graph: g, side: side, first: found.First, Classes: make([]Class, len(found.First))}
	degrees := g.Degrees(side)
	slices.SortFunc(s.first, func(a, b uint32) int { return cmp.Or(cmp.Compare(degrees[a], degrees[b]), cmp.Compare(a, b)) })
	renumbered := make([]uint32, len(s.first))
	for class, node := range s.first {
		renumbered[found.Of[node]] = uint32(class)
		s.Classes[class] = Class{degrees[node], found.Sizes[found.Of[node]]}
	}
	s.ClassOf = found.Of
	for node, class := range s.ClassOf {
		s.ClassOf[node] = renumbered[class]
	}
	s.listJoined()
	s.cutTasks()
	return s, ctx.Err()
}

func (s *Side) listJoined() {
	// While the lists fill, offsets[mid+1] is the next place in that of a mid.
	offsets := large.Make[uint32](s.graph.NumNodes(s.side.Other()) + 2)
	for class := range s.Classes {
		for _, mid := range s.Mids(uint32(class)) {
			offsets[mid+2]++
		}
	}
	for i := range offsets[1:] {
		offsets[i+1] += offsets[i]
	}
	s.joined = large.Make[uint32](int(offsets[len(offsets)-1]))
	for class := range uint32(len(s.Classes)) {
		for _, mid := range s.Mids(class) {
			s.joined[offsets[mid+1]] = class
			offsets[mid+1]++
		}
	}
	s.offsets = offsets
}

func (s *Side) cutTasks() {
	var inTask int
	for class := range uint32(len(s.Classes)) {
		if class == 0 || inTask > wedgesPerTask || s.Classes[class].Degree != s.Classes[class-1].Degree {
			s.Tasks, inTask = append(s.Tasks, Task{From: class}), 0
		}
		s.Tasks[len(s.Tasks)-1].To = class + 1
		var wedges int
		for _, mid := range s.Mids(class) {
			wedges += len(s.Joined(mid))
		}
		inTask += wedges
		s.Wedges += float64(wedges)
	}
}

// Mids returns the neighbours of a class's nodes, ascending.
func (s *Side) Mids(class uint32) []uint32 { return s.graph.Neighbors(s.side, s.first[class]) }

// Joined returns the classes of a mid's neighbours, ascending.
func (s *Side) Joined(mid uint32) []uint32 { return s.joined[s.offsets[mid]:s.offsets[mid+1]] }

// Others is how many nodes of class v are not one given node of class u.
func (s *Side) Others(u, v uint32) uint32 {
	if u == v {
		return s.Classes[v].Size - 1
	}
	return s.Classes[v].Size
}

// Pairs is how many pairs of nodes there are between two classes, or within one.
func (s *Side) Pairs(u, v uint32) uint64 {
	ordered := uint64(s.Classes[u].Size) * uint64(s.Others(u, v))
	if u == v {
		return ordered / 2
	}
	return ordered
}

// Each calls newWorker once for each thread, and hands every task to one of the workers.
func (s *Side) Each(ctx context.Context, phase string, newWorker func(*Walker) func(Task)) error {
	observer, workers := store.ObserverFrom(ctx), make([]func(Task), runtime.GOMAXPROCS(0))
	var done atomic.Int64
	parallel.OnWorkers(ctx, len(workers), len(s.Tasks), func(worker, task int) {
		if workers[worker] == nil {
			workers[worker] = newWorker(s.NewWalker())
		}
		workers[worker](s.Tasks[task])
		observer.Progress(phase, done.Add(1), int64(len(s.Tasks)))
	})
	return ctx.Err()
}

// A Walker finds what one class after another shares with the rest. It serves one thread.
type Walker struct {
	// Shared holds, by class, the neighbours shared with the class last walked from.
	Shared []uint32
	side   *Side
	found  []uint32
}

// NewWalker returns a walker on the side.
func (s *Side) NewWalker() *Walker {
	return &Walker{Shared: large.Make[uint32](len(s.Classes)), side: s, found: make([]uint32, 0, len(s.Classes)+1)}
}

// Walk returns the classes, from least on, that share a neighbour with u. That includes u
// itself. The slice is valid until the next call.
func (w *Walker) Walk(u, least uint32) []uint32 {
	shared := w.Shared
	for _, v := range w.found {
		shared[v] = 0
	}
	found, n := w.found[:cap(w.found)], 0
	for _, mid := range w.side.Mids(u) {
		joined := w.side.Joined(mid)
		if least > 0 {
			at, _ := slices.BinarySearch(joined, least)
			joined = joined[at:]
		}
		for _, v := range joined {
			// In this form the loop has no branch to mispredict.
			found[n] = v
			before := shared[v]
			shared[v]++
			if before == 0 {
				n++
			}
		}
	}
	w.found = found[:n]
	return w.found
}
