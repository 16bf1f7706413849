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

func TestSortWithALimitEqualsAStableSortCutShort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	rows := make([][2]int, 500)
	for i := range rows {
		rows[i] = [2]int{random.IntN(30), i}
	}
	columns := []query.Column[[2]int]{
		{Name: "count", Count: func(row [2]int) uint64 { return uint64(row[0]) }},
		{Name: "huge", Count: func(row [2]int) uint64 { return 1<<60 + uint64(row[0]) }},
		{Name: "real", Real: func(row [2]int) float64 { return float64(row[0]) }},
		{Name: "arrival", Count: func(row [2]int) uint64 { return uint64(row[1]) }},
	}
	for keys, compare := range map[string]func(a, b [2]int) int{
		"count:desc":        func(a, b [2]int) int { return b[0] - a[0] },
		"huge":              func(a, b [2]int) int { return a[0] - b[0] },
		"real,arrival:desc": func(a, b [2]int) int { return cmp.Or(a[0]-b[0], b[1]-a[1]) },
	} {
		for _, limit := range []int{1, 2, 7, 250, 499, 500, math.MaxInt} {
			var got, want strings.Builder
			for _, row := range slices.SortedStableFunc(slices.Values(rows), compare)[:min(limit, len(rows))] {
				fmt.Fprintln(&want, row[1])
			}
			list, err := New(columns, Selection{Sort: keys, Limit: limit, Columns: "arrival"})
			if err == nil {
				err = list.Write(t.Context(), Output{Writer: &got, Format: TSV}, slices.Values(rows))
			}
			if err != nil || got.String() != "arrival\n"+want.String() {
				t.Errorf("%s, limit %d: got %q, %v", keys, limit, got.String(), err)
			}
		}
	}
}

func TestNoValueSortsLastEitherWay(t *testing.T) {
	for _, key := range []string{"x", "x:desc"} {
		order, err := parseOrder([]query.Column[float64]{{Name: "x", Real: func(x float64) float64 { return x }}}, key)
		s := sorter[float64]{order: order, limit: -1}
		for _, x := range []float64{2, math.NaN(), 1} {
			s.add(x)
		}
		got := slices.Collect(s.take())
		if err != nil || !math.IsNaN(got[2]) {
			t.Errorf("%s: got %v, %v", key, got, err)
		}
	}
}

func TestASortThroughAFileEqualsOneInMemory(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	rows := make([][2]int, 700)
	for i := range rows {
		rows[i] = [2]int{random.IntN(30), i}
	}
	columns := []query.Column[[2]int]{
		{Name: "text", Text: func(row [2]int) string { return strings.Repeat("é,", 3*row[0]) }},
		{Name: "count", Count: func(row [2]int) uint64 { return math.MaxUint64 >> (3 * row[0]) }},
		{Name: "real", Real: func(row [2]int) float64 { return math.Sqrt(float64(row[0] - 5)) }},
		{Name: "odd", Bool: func(row [2]int) bool { return row[0]%2 == 1 }},
		{Name: "arrival", Count: func(row [2]int) uint64 { return uint64(row[1]) }},
	}
	defer func(usual int) { leastRun = usual }(leastRun)
	defer memory.Set(memory.Budget{})
	leastRun = 50
	write := func(s Selection, budget int64) (string, error) {
		memory.Set(memory.Budget{Bytes: budget})
		list, err := New(columns, s)
		var out strings.Builder
		if err == nil {
			err = list.Write(t.Context(), Output{Writer: &out, Format: CSV}, slices.Values(rows))
		}
		return out.String(), err
	}
	for _, keys := range []string{"text:desc", "count", "real:desc", "odd,real,arrival:desc"} {
		for _, s := range []Selection{{Limit: -1}, {Limit: 40}, {Limit: 300, Columns: "arrival,text", Where: "arrival > 9"}} {
			s.Sort = keys
			want, _ := write(s, 0)
			if got, err := write(s, 1); err != nil || got != want || want == "" {
				t.Errorf("%+v: got %.200q, %v", s, got, err)
			}
		}
	}
	t.Setenv("TMPDIR", "missing")
	if out, err := write(Selection{Sort: "count", Limit: -1}, 1); runtime.GOOS != "windows" && (err == nil || out != "") {
		t.Errorf("with no folder for the file: got %.200q, %v", out, err)
	}
}
