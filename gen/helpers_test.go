package gen

import (
	"context"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// must turns an error that no test expects into a panic, which fails the test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for a short run")
	}
}

func summarize(g *store.Graph) *query.Summary {
	return must(query.Count(context.Background(), g)).Summary()
}

func profileOfGraph(g *store.Graph) *Profile { return must(ProfileOf(summarize(g))) }

func profileOfTable(text string) *Profile {
	return must(ReadProfile(context.Background(), strings.NewReader(text)))
}

// drawLike returns what Generate would store for a source.
func drawLike(source *store.Graph, options Options) *store.Graph {
	g, _, err := must(options.resolve()).drawFrom(context.Background(), must(basisOfGraph(context.Background(), source, true)))
	return must(g, err)
}

// sample is a small graph with hubs and clustering.
func sample(seed uint64) *store.Graph { return storetest.Random(seed, 300, 500, 2500) }

// pairsOf lists the edges of a graph by label.
func pairsOf(g *store.Graph) (pairs [][2]string) {
	for e := range g.Edges() {
		pairs = append(pairs, [2]string{g.Labels(store.Left).Label(e.Left), g.Labels(store.Right).Label(e.Right)})
	}
	return pairs
}

func shuffled[T any](seed uint64, list []T) []T {
	list = slices.Clone(list)
	rand.New(rand.NewPCG(seed, 1)).Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}

func graphOf(pairs [][2]string) *store.Graph { return must(store.GraphOf(pairs...)) }

// randomEdges returns about n edges among so many numbered nodes.
func randomEdges(seed uint64, nodes [2]int, n int) *store.Graph {
	random, pairs := rand.New(rand.NewPCG(seed, 2)), make([][2]string, n)
	for i := range pairs {
		pairs[i] = [2]string{strconv.Itoa(1 + random.IntN(nodes[store.Left])), strconv.Itoa(1 + random.IntN(nodes[store.Right]))}
	}
	return graphOf(pairs)
}

// degreesByLabel describes the nodes of a graph, isolated ones included.
func degreesByLabel(g *store.Graph) map[string]uint32 {
	all := map[string]uint32{}
	for _, side := range store.Sides() {
		for node, degree := range g.Degrees(side) {
			all[side.String()+" "+g.Labels(side).Label(uint32(node))] = degree
		}
	}
	return all
}

func wantSame(t *testing.T, what string, got, want *store.Graph) {
	t.Helper()
	if !slices.Equal(storetest.Describe(got), storetest.Describe(want)) {
		t.Errorf("%s: the graphs differ, with %d and %d edges", what, got.NumEdges(), want.NumEdges())
	}
}

func wantNear(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*want) {
		t.Errorf("%s is %.6g, which is not within %v%% of %.6g", what, got, 100*share, want)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

// An ear keeps notices, and calls onProgress if that is set.
type ear struct {
	storetest.Notices
	onProgress func(phase string)
}

func (e *ear) Progress(phase string, _, _ int64) {
	if e.onProgress != nil {
		e.onProgress(phase)
	}
}

func listen(t testing.TB) (context.Context, *ear) {
	e := new(ear)
	return store.WithObserver(t.Context(), e), e
}

// A lab is a catalog of a test's own, which starts with a graph named "source".
type lab struct {
	*ear
	ctx    context.Context
	engine *query.Engine
}

func newLab(t testing.TB, source *store.Graph) *lab {
	l := &lab{engine: query.NewEngine(store.Open(filepath.Join(t.TempDir(), "bgq.db"), time.Minute), 0)}
	t.Cleanup(l.engine.Close)
	if l.ctx, l.ear = listen(t); source != nil {
		l.put("source", source)
	}
	return l
}

func (l *lab) put(name string, g *store.Graph) {
	must(l.engine.Catalog().Put(l.ctx, name, g, store.PutOptions{Replace: true}))
}

func (l *lab) info(name string) store.Info { return must(l.engine.Catalog().Info(l.ctx, name)) }

func (l *lab) load(name string) *store.Graph {
	g, _, err := l.engine.Catalog().Load(l.ctx, name)
	return must(g, err)
}

func (l *lab) summary(name string) *query.Summary {
	s, _, err := l.engine.Summary(l.ctx, name)
	return must(s, err)
}

func (l *lab) update(name string, remove, add *store.Graph) {
	report, _, err := l.engine.Update(l.ctx, name, remove, add)
	must(report, err)
}

func (l *lab) generate(source, name string, options Options) *store.Graph {
	must(Generate(l.ctx, l.engine, source, name, options))
	return l.load(name)
}

func (l *lab) regenerate(name string, options RegenOptions) Regeneration {
	return must(Regenerate(l.ctx, l.engine, []string{name}, options))[0]
}
