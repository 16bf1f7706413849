package query

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// numbers returns the values of a column that holds numbers.
func numbers[Row any](c Column[Row], rows iter.Seq[Row]) (values []float64) {
	for row := range rows {
		if c.Count != nil {
			values = append(values, float64(c.Count(row)))
		} else {
			values = append(values, c.Real(row))
		}
	}
	return values
}

// ask returns a column of the nodes of "g", or of its edges, or of the whole: the first that has the name.
func ask(ctx context.Context, engine *Engine, name string, options ...Option) ([]float64, error) {
	if columns, err := Pick(NodeColumns(), name); err == nil {
		rows, err := engine.NodeRows(ctx, "g", columns, NodeScope{}, options...)
		if err != nil {
			return nil, err
		}
		return numbers(columns[0], rows), nil
	}
	if columns, err := Pick(EdgeColumns(), name); err == nil {
		rows, err := engine.EdgeRows(ctx, "g", columns, EdgeScope{}, options...)
		if err != nil {
			return nil, err
		}
		return numbers(columns[0], rows), nil
	}
	columns := storetest.Must(Pick(GraphColumns(), name))
	rows, err := engine.GraphRows(ctx, []string{"g"}, columns, options...)
	return numbers(columns[0], slices.Values(rows)), err
}

func column(engine *Engine, name string, options ...Option) []float64 {
	return storetest.Must(ask(context.Background(), engine, name, options...))
}

// savedColumns are a column for each saved result.
var savedColumns = []string{"component", "core", "tip", "wing", "community", "modularity",
	"clustering", "redundancy", "birank", "diameter", "mean_distance", "singular_value", "nodf", "left_opsahl", "right_opsahl"}

func savedNames(engine *Engine) (names []string) {
	storetest.Must(0, engine.Catalog().View(context.Background(), "g", func(v *store.View) error {
		if v.Info().Counted {
			names = append(names, "counts")
		}
		for name := range v.Columns() {
			names = append(names, name)
		}
		return nil
	}))
	return names
}

func TestTheUsualColumnsEqualBruteForce(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		g := drawGraph(r)
		engine, want := engineWith(t, g), truthOf(g)
		columns := storetest.Must(Pick(NodeColumns()))
		var nodes []Node
		for row := range storetest.Must(engine.NodeRows(t.Context(), "g", columns, NodeScope{})) {
			n := Node{Label: columns[1].Text(row), Degree: int(columns[2].Count(row)),
				Caterpillars: columns[3].Count(row), Butterflies: columns[4].Count(row), Metamorphosis: columns[5].Real(row)}
			check(r, n.Side.UnmarshalText([]byte(columns[0].Text(row))))
			nodes = append(nodes, n)
		}
		if !slices.EqualFunc(nodes, want.nodes, sameNode) {
			r.Fatalf("got %v, want %v", nodes, want.nodes)
		}
		c := storetest.Must(Pick(EdgeColumns()))
		var edges []Edge
		for row := range storetest.Must(engine.EdgeRows(t.Context(), "g", c, EdgeScope{})) {
			e := Edge{c[0].Text(row), c[1].Text(row), int(c[2].Count(row)), int(c[3].Count(row)), c[5].Count(row)}
			if c[4].Count(row) != e.Caterpillars() || c[6].Real(row) != e.Metamorphosis() {
				r.Fatalf("%v has %d caterpillars and a metamorphosis of %v", e, c[4].Count(row), c[6].Real(row))
			}
			edges = append(edges, e)
		}
		if !slices.Equal(edges, want.edges) {
			r.Fatalf("got %v, want %v", edges, want.edges)
		}
	})
}

func TestAColumnIsTheSameForFewRowsAndAtTheEndsOfEdges(t *testing.T) {
	ctx, g := t.Context(), storetest.Random(3, 12, 15, 70)
	engine, edges := engineWith(t, g), slices.Collect(g.Edges())
	one := edges[len(edges)/2]
	left, right := g.Labels(store.Left).Label(one.Left), g.Labels(store.Right).Label(one.Right)
	for _, c := range NodeColumns() {
		if c.Text != nil || c.Name == "block" {
			continue
		}
		all := column(engine, c.Name)
		rights := all[g.NumNodes(store.Left):]
		rows := storetest.Must(engine.NodeRows(ctx, "g", []Column[NodeRow]{c}, NodeScope{Labels: [2][]string{{left}, {right}}}))
		if got := numbers(c, rows); !slices.Equal(got, []float64{all[one.Left], rights[one.Right]}) {
			t.Errorf("%s of two nodes is %v", c.Name, got)
		}
		ofLeft, ofRight := column(engine, "left_"+c.Name), column(engine, "right_"+c.Name)
		for i, e := range edges {
			if !closeOrBothMissing(ofLeft[i], all[e.Left]) || !closeOrBothMissing(ofRight[i], rights[e.Right]) {
				t.Fatalf("%s at the ends of %v is %v and %v", c.Name, e, ofLeft[i], ofRight[i])
			}
		}
	}
	for _, c := range EdgeColumns() {
		if strings.HasSuffix(c.Name, "block") {
			continue
		}
		cells := func(scope EdgeScope) (cells []string) {
			for row := range storetest.Must(engine.EdgeRows(ctx, "g", []Column[EdgeRow]{c}, scope)) {
				if c.Text != nil {
					cells = append(cells, c.Text(row))
				} else {
					cells = append(cells, fmt.Sprint(numbers(c, slices.Values([]EdgeRow{row}))))
				}
			}
			return cells
		}
		all := cells(EdgeScope{})
		for _, scope := range []EdgeScope{{Left: left}, {Right: right}, {left, right}} {
			var want []string
			for i, e := range edges {
				if (scope.Left == "" || e.Left == one.Left) && (scope.Right == "" || e.Right == one.Right) {
					want = append(want, all[i])
				}
			}
			if got := cells(scope); !slices.Equal(got, want) {
				t.Errorf("%s of %v is %v, want %v", c.Name, scope, got, want)
			}
		}
	}
}

func TestOnlyWhatIsNamedIsComputedAndThatOnce(t *testing.T) {
	for name, want := range map[string]string{
		"degree": "", "right_degree": "", "left_nodes": "", "butterflies": "counts", "core": "core", "left_tip": "left_tip", "tip": "left_tip right_tip",
		"wing": "wing", "largest_component": "component", "communities": "community", "modularity": "community modularity",
	} {
		engine := engineWith(t, storetest.Random(1, 10, 10, 40))
		var first, second, third Explanation
		fresh := column(engine, name, Explain(&first))
		if got := strings.Join(savedNames(engine), " "); got != want || (first.Method == Saved) != (want == "") {
			t.Errorf("%s saves %q by the method %s, want %q", name, got, first.Method, want)
		}
		if saved := column(engine, name, Explain(&second)); !slices.Equal(saved, fresh) || second.Method != Saved {
			t.Errorf("%s is then %v by the method %s, and was %v", name, saved, second.Method, fresh)
		}
		if len(fresh) == 1 && second.EdgesLoaded > 0 {
			t.Errorf("the graph is loaded for the saved %s", name)
		}
		if column(engine, name, Recount(), Explain(&third)); third.Method == Saved {
			t.Errorf("a recount of %s computes nothing", name)
		}
	}
}

func TestNoColumnOutlivesItsRevisionOrItsOptions(t *testing.T) {
	ctx, engine := t.Context(), engineWith(t, storetest.Random(1, 30, 30, 100))
	for _, name := range savedColumns {
		column(engine, name)
	}
	_, _, err := engine.Update(ctx, "g", nil, storetest.Complete(4, 9))
	check(t, err)
	g, _, err := engine.Catalog().Load(ctx, "g")
	check(t, err)
	for _, options := range [][]Option{nil, {Resolution(3)}, {Resolution(3), Seed(2)}} {
		fresh := engineWith(t, g)
		for _, name := range savedColumns {
			var work Explanation
			if got, want := column(engine, name, append(options, Explain(&work))...), column(fresh, name, options...); !slices.EqualFunc(got, want, closeOrBothMissing) {
				t.Errorf("%s is %v, want %v", name, got, want)
			}
			if name == "community" && work.Method == Saved {
				t.Error("the communities of other options were served")
			}
		}
	}
}

func TestCheckComputesEachSavedColumnAgain(t *testing.T) {
	ctx, engine := t.Context(), engineWith(t, storetest.Random(1, 10, 10, 40))
	problem := func() error { return storetest.Must(engine.Check(ctx))[0].Err }
	for _, name := range savedColumns {
		column(engine, name, Seed(7))
	}
	var saved []store.Column
	var version store.Version
	check(t, engine.Catalog().View(ctx, "g", func(v *store.View) error {
		version = v.Info().Version
		for name, options := range v.Columns() {
			saved = append(saved, store.Column{Name: name, Options: options, Numbers: storetest.Must(v.Column(name, options))})
		}
		return nil
	}))
	for _, r := range allResults() {
		if !slices.ContainsFunc(saved, func(c store.Column) bool { return c.Name == r.name }) {
			t.Errorf("savedColumns has nothing for %s", r.name)
		}
	}
	for _, right := range saved {
		wrong := right
		wrong.Numbers = slices.Clone(right.Numbers)
		wrong.Numbers[len(wrong.Numbers)/2] ^= 1 << 12
		check(t, engine.Catalog().SaveColumn(ctx, version, wrong, 0))
		if err := problem(); !errors.Is(err, store.ErrDamaged) || !strings.Contains(err.Error(), right.Name) {
			t.Errorf("with a wrong %s, the check finds %v", right.Name, err)
		}
		wrong.Options = "of a later release"
		check(t, engine.Catalog().SaveColumn(ctx, version, wrong, 0))
		check(t, problem())
		check(t, engine.Catalog().SaveColumn(ctx, version, right, 0))
	}
	check(t, problem())
}

func TestASavedColumnOfTheWrongLengthIsComputedAgain(t *testing.T) {
	engine, notices := engineWith(t, storetest.Complete(2, 3)), new(storetest.Notices)
	info := storetest.Must(engine.Catalog().Info(t.Context(), "g"))
	check(t, engine.Catalog().SaveColumn(t.Context(), info.Version, store.Column{Name: "core", Numbers: []uint32{7}}, 0))
	got, err := ask(store.WithObserver(t.Context(), notices), engine, "core")
	if err != nil || !slices.Equal(got, []float64{2, 2, 2, 2, 2}) || !notices.Mention("damaged") {
		t.Errorf("got %v, %v, %s", got, err, notices)
	}
}

func TestAColumnShowsProgressAndAnInterruptedOneIsNotSaved(t *testing.T) {
	g := storetest.Random(1, 2000, 3000, 12_000)
	for _, name := range savedColumns {
		engine := engineWith(t, g)
		if name == "diameter" || name == "mean_distance" {
			column(engine, "component")
		}
		before := savedNames(engine)
		ctx, cancel := context.WithCancel(t.Context())
		_, err := ask(storetest.OnProgress(ctx, func(phase string, _, _ int64) {
			if phase != "loading" {
				cancel()
			}
		}), engine, name)
		cancel()
		if !errors.Is(err, context.Canceled) || !slices.Equal(savedNames(engine), before) {
			t.Errorf("%s: got %v, and %v saved", name, err, savedNames(engine))
		}
	}
}

func TestAQueryThatCannotSaveSaysSoOnce(t *testing.T) {
	engine, notices := engineWith(t, storetest.Complete(2, 3)), new(storetest.Notices)
	notices.OnProgress = func(phase string, _, _ int64) {
		if phase == "peeling" {
			_ = engine.Catalog().Remove(t.Context(), "g")
		}
	}
	_, err := engine.EdgeRows(store.WithObserver(t.Context(), notices), "g", storetest.Must(Pick(EdgeColumns(), "wing", "left_core")), EdgeScope{})
	if err != nil || len(notices.All()) != 1 || !notices.Mention("not saved") {
		t.Errorf("got %v, %s", err, notices)
	}
}

func TestWhatAColumnCannotBeAskedWith(t *testing.T) {
	engine := engineWith(t, storetest.GraphOf([][2]string{{"a", "x"}, {"b", "y"}}))
	for _, resolution := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		if _, err := ask(t.Context(), engine, "community", Resolution(resolution)); err == nil {
			t.Errorf("a resolution of %v is taken", resolution)
		}
	}
	if _, err := ask(t.Context(), engine, "block"); err == nil || !strings.Contains(err.Error(), "BlocksFrom") {
		t.Errorf("got %v", err)
	}
	wing := storetest.Must(Pick(EdgeColumns(), "wing"))
	if _, err := engine.EdgeRows(t.Context(), "g", wing, EdgeScope{"a", "y"}); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("got %v", err)
	}
	if _, err := engine.GraphRows(t.Context(), []string{"g", "missing"}, GraphColumns()); !errors.Is(err, store.ErrNotFound) || len(savedNames(engine)) > 0 {
		t.Errorf("got %v, and %v saved", err, savedNames(engine))
	}
}
