package gen

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/gen/internal/regen"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for a short run")
	}
}

func summarize(g *store.Graph) *query.Summary {
	return storetest.Must(query.Count(context.Background(), g)).Summary()
}

func profileOfGraph(g *store.Graph) *Profile { return storetest.Must(ProfileOf(summarize(g))) }

// fullProfile has all that any model needs.
func fullProfile(g *store.Graph) *Profile {
	p := profileOfGraph(g)
	p.inner.Communities = profile.CommunitiesOf(storetest.Must(query.PartitionOf(context.Background(), g)))
	return p
}

func keepsDegrees(m Model) bool { return m == Fit || m == Shuffle || m == Planted }

func profileOfTable(text string) *Profile {
	return storetest.Must(ReadProfile(context.Background(), strings.NewReader(text)))
}

func (p *Profile) equal(other *Profile) bool { return p.unwrap().Equal(other.unwrap()) }

func (p *Profile) edges() int { return p.unwrap().Edges() }

// drawWithState returns what Generate would store for a source.
func drawWithState(source *store.Graph, options Options) (*store.Graph, []byte) {
	from := storetest.Must(regen.SourceOf(context.Background(), source, storetest.Must(options.generator())))
	g, state, err := storetest.Must(options.generator()).DrawWithState(context.Background(), from.Profile, from.Nodes)
	return storetest.Must(g, err), state
}

func drawLike(source *store.Graph, options Options) *store.Graph {
	g, _ := drawWithState(source, options)
	return g
}

// sample is a small graph with hubs and clustering.
func sample(seed uint64) *store.Graph { return storetest.Random(seed, 300, 500, 2500) }

func shuffled[T any](seed uint64, list []T) []T {
	list = slices.Clone(list)
	rand.New(rand.NewPCG(seed, 1)).Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}

// randomEdges returns about n edges among so many numbered nodes.
func randomEdges(seed uint64, nodes [2]int, n int) *store.Graph {
	random, pairs := rand.New(rand.NewPCG(seed, 2)), make([][2]string, n)
	for i := range pairs {
		pairs[i] = [2]string{strconv.Itoa(1 + random.IntN(nodes[store.Left])), strconv.Itoa(1 + random.IntN(nodes[store.Right]))}
	}
	return storetest.GraphOf(pairs)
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

// listen returns a context whose notices are kept.
func listen(t testing.TB) (context.Context, *storetest.Notices) {
	notices := new(storetest.Notices)
	return store.WithObserver(t.Context(), notices), notices
}

// A testCatalog is a test's own catalog, and keeps the notices of its context.
type testCatalog struct {
	*storetest.Notices
	ctx    context.Context
	engine *query.Engine
}

// newTestCatalog stores the graph, unless that is nil, under the name "source".
func newTestCatalog(t testing.TB, source *store.Graph) *testCatalog {
	db := &testCatalog{engine: query.NewEngine(storetest.Catalog(t, nil), 0)}
	t.Cleanup(db.engine.Close)
	db.ctx, db.Notices = listen(t)
	if source != nil {
		db.put("source", source)
	}
	return db
}

func (db *testCatalog) put(name string, g *store.Graph) {
	storetest.Must(db.engine.Catalog().Put(db.ctx, name, g, store.PutOptions{Replace: true}))
}

func (db *testCatalog) file() []byte { return storetest.Must(os.ReadFile(db.engine.Catalog().Path())) }

func (db *testCatalog) info(name string) store.Info {
	return storetest.Must(db.engine.Catalog().Info(db.ctx, name))
}

func (db *testCatalog) load(name string) *store.Graph {
	g, _, err := db.engine.Catalog().Load(db.ctx, name)
	return storetest.Must(g, err)
}

func (db *testCatalog) summary(name string) *query.Summary {
	s, _, err := db.engine.Summary(db.ctx, name)
	return storetest.Must(s, err)
}

func (db *testCatalog) update(name string, remove, add *store.Graph) {
	report, _, err := db.engine.Update(db.ctx, name, remove, add)
	storetest.Must(report, err)
}

func (db *testCatalog) generate(source, name string, options Options) *store.Graph {
	storetest.Must(Generate(db.ctx, db.engine, source, name, options))
	return db.load(name)
}

func (db *testCatalog) regenerate(name string, options RegenOptions) Regeneration {
	return storetest.Must(Regenerate(db.ctx, db.engine, []string{name}, options))[0]
}
