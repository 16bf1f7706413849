package peel

import (
	"context"
	"runtime"
	"sync/atomic"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/parallel"
)

const (
	startsPerTask = 8
	maxIndexers   = 8 // each takes memory for every node
)

// wordsAtMost bounds the index of all edges. A link takes a word, and its edge
// another in the bloom. A header serves at least two wedges of two links each,
// or a single wedge whose mid stands for twins.
func wordsAtMost(ctx context.Context, r *rankedGraph, all []bool) int64 {
	links := r.countPartners(ctx, all)
	headers := links / 4
	for mid, weight := range r.weights {
		if weight > 1 {
			headers += int64(pairs(r.degree(uint32(mid))))
		}
	}
	return 2*links + headerWords*headers
}

// buildIndex indexes the chosen edges in words, which must be zero and have
// room for their links. It returns how many words the index needs. If that is
// more than it was given, the index is incomplete.
func buildIndex(ctx context.Context, r *rankedGraph, chosen []bool, words []uint32) (*bloomIndex, int64) {
	x := &bloomIndex{rankedGraph: r, chosen: chosen, words: words, firstLink: large.Make[uint32](len(chosen))}
	var used atomic.Int64
	var links uint32
	for edge := range upTo(ctx, len(chosen)) {
		x.firstLink[edge] = links
		if chosen[edge] {
			atLower, atHigher := r.partners(edge)
			links += uint32(len(atLower) + len(atHigher))
		}
	}
	used.Store(int64(links))

	slots := chosenSlots(ctx, r, chosen)
	indexers := make([]*indexer, min(runtime.GOMAXPROCS(0), maxIndexers))
	parallel.OnWorkers(ctx, len(indexers), r.len()/startsPerTask+1, func(worker, task int) {
		if indexers[worker] == nil {
			indexers[worker] = &indexer{
				wedgeLister: wedgeLister{index: x, chosenSlots: slots, tallies: large.Make[uint32](r.len())},
				used:        &used,
				blooms:      large.Make[newBloom](r.len()),
			}
		}
		last := min((task+1)*startsPerTask, r.len())
		for start := task * startsPerTask; start < last && ctx.Err() == nil; start++ {
			indexers[worker].addBlooms(uint32(start))
		}
	})
	return x, used.Load()
}

// An indexer is one thread's part in building an index. Every link has a fixed
// position, so the threads share only the count of the words used.
type indexer struct {
	wedgeLister
	used   *atomic.Int64
	blooms []newBloom // by end
	ends   []uint32   // of the present start's blooms
}

// A newBloom is being written at words[at].
type newBloom struct {
	at              uint32
	paired, singles uint32 // the edges to list, and then where the next ones go
}

func (b *indexer) addBlooms(start uint32) {
	wedges := b.list(start)
	if len(wedges) == 0 {
		return
	}
	size := b.measure(wedges)
	used := b.used.Add(size)
	if used <= int64(len(b.index.words)) {
		b.writeHeaders(uint32(used - size))
		b.writeEdges(wedges)
		b.writeLinks(wedges)
	}
	for _, end := range b.ends {
		b.blooms[end] = newBloom{}
	}
}

// measure finds the blooms of the wedges, and returns the words that they need.
func (b *indexer) measure(wedges []wedge) (size int64) {
	b.ends = b.ends[:0]
	for _, w := range wedges {
		bloom := &b.blooms[w.end]
		if bloom.paired+bloom.singles == 0 {
			b.ends = append(b.ends, w.end)
			size += headerWords
		}
		if w.isPair() {
			bloom.paired += 2
			size += 2
		} else {
			bloom.singles++
			size++
		}
	}
	return size
}

func (b *indexer) writeHeaders(at uint32) {
	for _, end := range b.ends {
		sizes := b.blooms[end]
		header := bloom(b.index.words[at:])
		header[bloomWedges] = b.wedgesTo(end)
		header[bloomPaired] = sizes.paired
		header[bloomSingles] = sizes.singles
		b.blooms[end] = newBloom{at, at + headerWords, at + headerWords + sizes.paired}
		at += headerWords + sizes.paired + sizes.singles
	}
}

func (b *indexer) writeEdges(wedges []wedge) {
	words := b.index.words
	for _, w := range wedges {
		bloom := &b.blooms[w.end]
		if w.isPair() {
			words[bloom.paired], words[bloom.paired+1] = w.edge, w.partner
			bloom.paired += 2
		} else {
			words[bloom.singles] = w.edge
			bloom.singles++
		}
	}
}

// writeLinks is a loop of its own so that its scattered stores overlap.
func (b *indexer) writeLinks(wedges []wedge) {
	words := b.index.words
	for _, w := range wedges {
		at := b.blooms[w.end].at
		words[w.link] = at
		words[w.partnerLink] = at
	}
}
