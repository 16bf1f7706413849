package listing

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/query"
)

// A sample is a row with values at the edges of each type, and with many ties.
type sample struct {
	text    string
	count   uint64
	real    float64
	flag    bool
	arrival uint64
}

func samples() ([]sample, []query.Column[sample]) {
	random := rand.New(rand.NewPCG(1, 1))
	reals := []float64{math.Inf(-1), -2.5, -1e-320, math.Copysign(0, -1), 0, 1e-320, 1, math.Nextafter(1, 2), math.Inf(1), math.NaN()}
	rows := make([]sample, 1500)
	for i := range rows {
		rows[i] = sample{
			text:    "shared, by them all"[:random.IntN(16)] + []string{"", "\x00", "\x00\x00", "a", strings.Repeat("é", 70)}[random.IntN(5)],
			count:   math.MaxUint64>>(21*random.IntN(4)) - random.Uint64N(2),
			real:    reals[random.IntN(len(reals))],
			flag:    random.IntN(2) == 0,
			arrival: uint64(i),
		}
	}
	return rows, []query.Column[sample]{
		{Name: "text", Text: func(s sample) string { return s.text }},
		{Name: "count", Count: func(s sample) uint64 { return s.count }},
		{Name: "real", Real: func(s sample) float64 { return s.real }},
		{Name: "flag", Bool: func(s sample) bool { return s.flag }},
		{Name: "arrival", Count: func(s sample) uint64 { return s.arrival }},
	}
}

// withSmallSteps makes a few rows go the ways of many.
func withSmallSteps(t *testing.T) {
	forRadix, run := leastForRadix, leastRun
	leastForRadix, leastRun = 8, 50
	t.Cleanup(func() {
		leastForRadix, leastRun = forRadix, run
		memory.Set(memory.Budget{})
	})
}

func writeSamples(t *testing.T, s Selection, budget int64) (string, error) {
	memory.Set(memory.Budget{Bytes: budget})
	rows, columns := samples()
	list, err := New(columns, s)
	var out strings.Builder
	if err == nil {
		err = list.Write(t.Context(), Output{Writer: &out, Format: CSV}, slices.Values(rows))
	}
	return out.String(), err
}

func TestSortEqualsAStableSortCutShort(t *testing.T) {
	withSmallSteps(t)
	rows, _ := samples()
	orElse := func(x, noValue float64) float64 {
		if math.IsNaN(x) {
			return noValue
		}
		return max(-1e9, min(x, 1e9))
	}
	for keys, compare := range map[string]func(a, b sample) int{
		"count":           func(a, b sample) int { return cmp.Compare(a.count, b.count) },
		"count:desc":      func(a, b sample) int { return cmp.Compare(b.count, a.count) },
		"real":            func(a, b sample) int { return cmp.Compare(orElse(a.real, 2e9), orElse(b.real, 2e9)) },
		"real:desc":       func(a, b sample) int { return cmp.Compare(orElse(b.real, -2e9), orElse(a.real, -2e9)) },
		"text":            func(a, b sample) int { return cmp.Compare(a.text, b.text) },
		"text:desc,count": func(a, b sample) int { return cmp.Or(cmp.Compare(b.text, a.text), cmp.Compare(a.count, b.count)) },
		"flag:desc,text,arrival:desc": func(a, b sample) int {
			return cmp.Or(cmp.Compare(fmt.Sprint(b.flag), fmt.Sprint(a.flag)), cmp.Compare(a.text, b.text), cmp.Compare(b.arrival, a.arrival))
		},
	} {
		sorted := slices.SortedStableFunc(slices.Values(rows), compare)
		for _, limit := range []int{-1, 1, 2, 7, 40, 750, 1499, 1500, math.MaxInt} {
			want := "arrival\n"
			for i := 0; i < len(sorted) && i != limit; i++ {
				want += fmt.Sprintln(sorted[i].arrival)
			}
			for _, budget := range []int64{0, 1} {
				if got, err := writeSamples(t, Selection{Sort: keys, Limit: limit, Columns: "arrival"}, budget); err != nil || got != want {
					t.Errorf("%s, limit %d, budget %d: got %.200q, %v", keys, limit, budget, got, err)
				}
			}
		}
	}
}

func TestASortThroughAFileEqualsOneInMemory(t *testing.T) {
	withSmallSteps(t)
	for _, s := range []Selection{{Sort: "real,text", Limit: -1}, {Sort: "count", Limit: 300, Columns: "arrival,text", Where: "arrival > 9"}} {
		want, _ := writeSamples(t, s, 0)
		if got, err := writeSamples(t, s, 1); err != nil || got != want || want == "" {
			t.Errorf("%+v: got %.200q, %v", s, got, err)
		}
	}
	t.Setenv("TMPDIR", "missing")
	if out, err := writeSamples(t, Selection{Sort: "count", Limit: -1}, 1); runtime.GOOS != "windows" && (err == nil || out != "") {
		t.Errorf("with no folder for the file: got %.200q, %v", out, err)
	}
}
