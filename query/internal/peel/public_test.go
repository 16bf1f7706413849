package peel

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func TestPublicGraphs(t *testing.T) {
	reference := readData(t, "reference/structure.tsv")
	names := []string{"southern-women", "condmat", "citeulike-a", "threads-ask-ubuntu", "walmart-trips"}
	if storetest.Long() {
		names = append(names, "congress-bills", "tags-math-sx")
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			g := publicGraph(t, name)
			for measure, r := range plannedRoutes() {
				numbers := storetest.Must(r.run(t.Context(), g))
				var sum uint64
				for _, number := range numbers {
					sum += number
				}
				for statistic, value := range map[string]uint64{"max": slices.Max(numbers), "sum": sum} {
					if row := fmt.Sprintf("\n%s\t%s_%s\t%d\t", name, measure, statistic, value); !strings.Contains(reference, row) {
						t.Errorf("the reference has no row %q", row)
					}
				}
				if measure == "wing" && storetest.Long() {
					expect(t, g, numbers, inRanges(int64(4*g.NumEdges())))
				}
			}
		})
	}
}

func publicGraph(t *testing.T, name string) *store.Graph {
	if name != "southern-women" {
		return storetest.Public(t, name)
	}
	var edges [][2]string
	for line := range strings.Lines(readData(t, "reference/southern-women.tsv")) {
		woman, event, _ := strings.Cut(strings.TrimSpace(line), "\t")
		edges = append(edges, [2]string{woman, event})
	}
	return storetest.GraphOf(edges)
}

func readData(t *testing.T, name string) string {
	return string(storetest.Must(os.ReadFile(storetest.Data(t, name))))
}

func plannedRoutes() map[string]route {
	return map[string]route{
		"left_tip":  tipRoutes(store.Left)[0],
		"right_tip": tipRoutes(store.Right)[0],
		"wing":      wingRoutes()[0],
	}
}

func BenchmarkPublicGraphs(b *testing.B) {
	for _, name := range []string{"condmat", "citeulike-a", "threads-ask-ubuntu", "walmart-trips", "congress-bills", "tags-math-sx"} {
		b.Run(name, func(b *testing.B) {
			g := storetest.Public(b, name)
			for measure, r := range plannedRoutes() {
				b.Run(measure, func(b *testing.B) {
					for b.Loop() {
						storetest.Must(r.run(b.Context(), g))
					}
				})
			}
		})
	}
}
