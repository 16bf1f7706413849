package query

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func southernWomen(t *testing.T) *store.Graph {
	var pairs [][2]string
	for line := range strings.Lines(string(storetest.Must(os.ReadFile(storetest.Data(t, "reference/southern-women.tsv"))))) {
		pairs = append(pairs, [2]string(strings.Split(strings.TrimSpace(line), "\t")))
	}
	return storetest.GraphOf(pairs)
}

// measured returns a value of the reference table, such as left_core_max.
func measured(t *testing.T, engine *Engine, measure string) (value float64) {
	var core [2]int
	var count string
	if _, err := fmt.Sscanf(measure, "core_%d_%d_%s", &core[store.Left], &core[store.Right], &count); err == nil {
		info := storetest.Must(engine.Extract(t.Context(), "g", "core", Selection{Core: core}, store.PutOptions{Replace: true}))
		return float64(map[string]int{"left_nodes": info.Nodes[store.Left], "right_nodes": info.Nodes[store.Right], "edges": info.Edges}[count])
	}
	if _, err := Pick(GraphColumns(), measure); err == nil {
		return column(engine, measure)[0]
	}
	words := strings.Split(measure, "_")
	var values []float64
	var side store.Side
	if side.UnmarshalText([]byte(words[0])) != nil {
		values = column(engine, words[0])
	} else if columns, err := Pick(NodeColumns(), words[1]); err == nil {
		values = numbers(columns[0], storetest.Must(engine.NodeRows(t.Context(), "g", columns, NodeScope{Sides: []store.Side{side}})))
	} else {
		return measuredPairs(t, engine, side, words[1:])
	}
	values = slices.DeleteFunc(values, math.IsNaN)
	for _, x := range values {
		value += x
	}
	return map[string]float64{"max": slices.Max(values), "sum": value, "mean": value / float64(len(values))}[words[len(words)-1]]
}

// measuredPairs is measured for words such as "pairs", "sdsm bh" and "sdsm p sum".
func measuredPairs(t *testing.T, engine *Engine, side store.Side, words []string) (value float64) {
	g, _, err := engine.Catalog().Load(t.Context(), "g")
	check(t, err)
	o := BackboneOptions{Alpha: 1}
	if len(words) > 1 {
		o.Null = NullModel(words[0])
	}
	if len(words) == 2 {
		o.Alpha, o.Correction = 0.05, Correction(words[1])
	}
	for link := range storetest.Must(Backbone(t.Context(), g, side, o)) {
		if len(words) == 3 {
			value += link.P
		} else {
			value++
		}
	}
	return value
}

func TestTheReferenceValues(t *testing.T) {
	engines := map[string]*Engine{"southern-women": engineWith(t, southernWomen(t))}
	table := string(storetest.Must(os.ReadFile(storetest.Data(t, "reference/structure.tsv"))))
	compared := 0
	for _, line := range strings.Split(strings.TrimSpace(table), "\n")[1:] {
		cells := strings.Split(line, "\t")
		graph, measure, want := cells[0], cells[1], storetest.Must(strconv.ParseFloat(cells[2], 64))
		if graph != "southern-women" && graph != "condmat" && !storetest.Long() {
			continue
		}
		if engines[graph] == nil {
			engines[graph] = engineWith(t, storetest.Public(t, graph))
		}
		got, tolerance := measured(t, engines[graph], measure), 1e-9
		if strings.HasSuffix(measure, "sdsm_p_sum") || strings.Contains(measure, "birank") {
			tolerance = 1e-7
		} else if graph == "condmat" && measure == "mean_distance" {
			tolerance = 0.01
		}
		compared++
		// Only the modularity of Southern Women is an optimum. The others are of one run of leidenalg.
		asGood := measure == "modularity" && graph != "southern-women" && got >= want-0.002
		if !asGood && !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
			t.Errorf("%s: %s is %v, want %v", graph, measure, got, want)
		}
	}
	if compared < 100 {
		t.Errorf("only %d values were compared", compared)
	}
}

func TestSouthernWomenReachesItsOptimumFromAnySeed(t *testing.T) {
	engine := engineWith(t, southernWomen(t))
	for seed := range uint64(30) {
		if got := column(engine, "modularity", Seed(seed))[0]; !near(got, 2737.0/7921) {
			t.Errorf("the seed %d gives %v", seed, got)
		}
	}
}
