package batch

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

var numberColumns = []Column[uint64]{{Count: func(n uint64) uint64 { return n }}}

func TestBatchesTakeTurnsInOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	rapid.Check(t, func(t *rapid.T) {
		runtime.GOMAXPROCS(rapid.IntRange(1, 16).Draw(t, "threads"))
		rows := make([]uint64, rapid.IntRange(0, 3000).Draw(t, "rows"))
		for i := range rows {
			rows[i] = uint64(i)
		}
		size := rapid.IntRange(1, 3*partRows).Draw(t, "size")
		var got []uint64
		var firsts []bool
		err := Each(t.Context(), numberColumns, slices.Values(rows), size, func(b Batch, held *[]uint64) error {
			*held = (*held)[:0]
			for part := range b.Parts {
				*held = append(*held, part.Columns[0].Counts...)
			}
			err := b.WaitForTurn()
			got, firsts = append(got, *held...), append(firsts, b.First)
			return err
		})
		wantFirsts := make([]bool, max(1, (len(rows)+size-1)/size))
		wantFirsts[0] = true
		if err != nil || !slices.Equal(got, rows) || !slices.Equal(firsts, wantFirsts) {
			t.Errorf("got %v in batches %v, and %v", got, firsts, err)
		}
	})
}

func TestAFailureOrACancelStopsEndlessRows(t *testing.T) {
	const size, lastBatch = 10, 5
	full := errors.New("the disk is full")
	for _, want := range []error{full, context.Canceled} {
		ctx, cancel := context.WithCancel(t.Context())
		drawn, turns := 0, 0
		endless := func(yield func(uint64) bool) {
			for yield(0) {
				drawn++
			}
		}
		err := Each(ctx, numberColumns, endless, size, func(b Batch, _ *struct{}) error {
			if err := b.WaitForTurn(); err != nil {
				return err
			}
			turns++
			if turns < lastBatch {
				return nil
			}
			if errors.Is(want, full) {
				return full
			}
			cancel()
			return nil
		})
		cancel()
		if !errors.Is(err, want) || turns != lastBatch || drawn > (lastBatch+maxBatches)*size {
			t.Errorf("got %v after %d turns and %d rows, want %v", err, turns, drawn, want)
		}
	}
}
