// Package batch turns a stream of rows into a file on several threads. It cuts the
// stream into batches, which are encoded at once and take turns to write.
package batch

import (
	"context"
	"iter"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/bgq/bgq/internal/memory"
)

const (
	// maxBatches bounds the batches in memory. One goroutine cannot draw rows for more.
	maxBatches = 10
	// budgetPerBatch keeps those beyond two within about an eighth of the memory.
	budgetPerBatch = 128 << 20
)

// A Batch is a run of consecutive rows.
type Batch struct {
	First bool
	// Parts yields the rows a few at a time. A part lasts until the next.
	Parts iter.Seq[Part]

	ctx  context.Context
	turn <-chan struct{}
}

// WaitForTurn returns nil once all earlier batches are done. From then on the
// batch has the output to itself.
func (b Batch) WaitForTurn() error {
	select {
	case <-b.turn:
	case <-b.ctx.Done():
	}
	return b.ctx.Err()
}

// A slot is the memory that one batch after another uses.
type slot[Row, Scratch any] struct {
	rows    []Row
	part    Part
	scratch Scratch
}

// Each cuts rows into batches of a size and calls do for several at once, until one
// fails or the context ends. There is always a first batch, even if it is empty.
//
// The rows are drawn on the caller's goroutine. The scratch value of a call that has
// returned is given to a later one, so that its buffers are reused.
func Each[Row, Scratch any](ctx context.Context, columns []Column[Row], rows iter.Seq[Row], size int, do func(Batch, *Scratch) error) error {
	free := make(chan *slot[Row, Scratch], min(runtime.GOMAXPROCS(0)+2, maxBatches, 2+int(memory.Limit()/budgetPerBatch)))
	for range cap(free) {
		free <- new(slot[Row, Scratch])
	}
	group, running := errgroup.WithContext(ctx)
	first, turn := true, make(chan struct{})
	close(turn)
	start := func(s *slot[Row, Scratch]) {
		b := Batch{First: first, Parts: parts(columns, s.rows, &s.part), ctx: running, turn: turn}
		done := make(chan struct{})
		first, turn = false, done
		group.Go(func() error {
			if err := do(b, &s.scratch); err != nil {
				return err
			}
			if err := b.WaitForTurn(); err != nil {
				return err
			}
			close(done)
			free <- s
			return nil
		})
	}

	s := <-free
	for row := range rows {
		if len(s.rows) == partRows { // a long list, which append would copy many times
			s.rows = slices.Grow(s.rows, size-partRows)
		}
		s.rows = append(s.rows, row)
		if len(s.rows) < size {
			continue
		}
		start(s)
		select {
		case s = <-free:
		case <-running.Done():
		}
		if running.Err() != nil {
			break
		}
		s.rows = s.rows[:0]
	}
	if running.Err() == nil && (first || len(s.rows) > 0) {
		start(s)
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
