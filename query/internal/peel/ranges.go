package peel

import (
	"context"
	"math"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/parallel"
)

const (
	maxRangeWords = 2 << 30 / wordBytes // a larger index saves little more time
	firstRanges   = 256                 // the first range is this part of the highest count
	targetFill    = 0.85                // of the words, by the next range
	maxWidening   = 4                   // from one range to the next
	wordsPerTask  = 1 << 20
)

// A wingRange is the edges whose wing numbers are from low up to high.
type wingRange struct {
	low, high uint32
	from      *subgraph // these edges, and all with higher numbers
	rest      *subgraph // only those with higher numbers
}

// peelInRanges needs an index of no more than budget words. Counting alone finds
// which edges have wing numbers below some k, and peeling those needs only their
// own wedges. Lakhotia, Kannan and Prasanna (TKDD 2023) divide the work likewise.
//
// The width of a range is a guess from the size of the last index. One that does
// not fit is tried again narrower, and one of width 1 needs no index.
func (p *wingPeeler) peelInRanges(ctx context.Context, s *subgraph, budget int64) error {
	p.progress = newProgress(ctx, s.numEdges())
	p.progress.add(0)
	collectGarbage(s)
	words := large.Make[uint32](int(min(budget, maxRangeWords)))
	width := float64(slices.Max(s.butterflies)) / firstRanges
	for s.numEdges() > 0 {
		next := wingRange{from: s, low: slices.Min(s.butterflies)}
		next.high = uint32(min(float64(next.low)+max(width, 1), math.MaxUint32))
		var err error
		next.rest, err = s.wing(ctx, next.high)
		if err != nil {
			return err
		}
		needed, err := p.peelRange(ctx, next, words)
		if err != nil {
			return err
		}
		if needed <= int64(len(words)) {
			s = next.rest
		}
		widening := targetFill * float64(len(words)+1) / float64(needed+1)
		width = max(width, 1) * min(widening, maxWidening)
	}
	return nil
}

// peelRange peels a range if its index fits in words, and returns about how
// many that needs.
func (p *wingPeeler) peelRange(ctx context.Context, w wingRange, words []uint32) (needed int64, err error) {
	inRange := w.slots(ctx)
	if w.high == w.low+1 {
		for slot := range upTo(ctx, len(inRange)) {
			if inRange[slot] {
				p.wings[w.from.origins[slot]] = w.low
			}
		}
		p.progress.add(w.from.numEdges() - w.rest.numEdges())
		return 0, ctx.Err()
	}

	collectGarbage(w.from)
	r, err := newRankedGraph(ctx, w.from)
	if err != nil {
		return 0, err
	}
	collectGarbage(w.from)
	chosen := make([]bool, len(inRange))
	for edge := range upTo(ctx, len(chosen)) {
		chosen[edge] = inRange[r.sources[edge]]
	}
	needed = 2 * r.countPartners(ctx, chosen) // for the links, and their edges in blooms
	if needed > int64(len(words)) {
		return needed, ctx.Err()
	}
	err = parallel.Ranges(ctx, len(words), wordsPerTask, func(from, to int) { clear(words[from:to]) })
	if err != nil {
		return 0, err
	}
	x, needed := buildIndex(ctx, r, chosen, words)
	if needed > int64(len(words)) {
		return needed, ctx.Err()
	}
	return needed, p.peel(ctx, w.from, x)
}

// slots marks the range's edges among the slots of w.from.
func (w wingRange) slots(ctx context.Context) []bool {
	inRange := make([]bool, w.from.numEdges())
	rest := w.rest.origins
	for slot := range upTo(ctx, len(inRange)) {
		if len(rest) > 0 && rest[0] == w.from.origins[slot] {
			rest = rest[1:]
		} else {
			inRange[slot] = true
		}
	}
	return inRange
}
