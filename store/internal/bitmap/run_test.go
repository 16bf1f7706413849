package bitmap

import (
	"flag"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func TestStoredRunsHoldEveryNodeOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		degrees := rapid.SliceOfN(rapid.SampledFrom([]int{0, 1, 5, 62, 63, 64, 400, 1100, 9000}), 0, 60).Draw(t, "degrees")
		const first = 126
		whole, rows := Run{First: first}, make([][]uint32, len(degrees))
		for node, degree := range degrees {
			for i := range degree {
				rows[node] = append(rows[node], uint32(node+3*i))
			}
			whole.Entries = AppendEntry(whole.Entries, rows[node])
		}
		next, lastKey := uint32(first), uint32(0)
		err := whole.Store(LastKey, func(key uint32, pieces ...[]byte) {
			run, err := ParseRun(slices.Concat(pieces...))
			start, entries := run.First, run.Entries
			for len(run.Entries) > 0 {
				want := rows[run.First-first]
				if got, err := run.DecodeNext(nil, math.MaxInt32); err != nil || !slices.Equal(got, want) {
					t.Fatalf("node %d has %d neighbours, %v", run.First-1, len(got), err)
				}
			}
			tooLong := len(entries) > 2*RunBytes && run.First > start+1
			if err != nil || start != next || key != LastKey && key != run.First-1 || tooLong {
				t.Fatalf("after node %d comes a run of %d bytes from %d to %d, with the key %d", next, len(entries), start, run.First, key)
			}
			next, lastKey = run.First, key
		})
		if err != nil || int(next) != first+len(rows) || lastKey != LastKey {
			t.Fatalf("the runs end at %d with the key %d, %v", next, lastKey, err)
		}
	})
}
