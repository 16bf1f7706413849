package regen

import (
	"errors"
	"testing"

	"github.com/bgq/bgq/gen/internal/model"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// staleTwin returns a catalog with "twin", whose "source" has gained some edges.
func staleTwin(t *testing.T, modelName string, edges int) *query.Engine {
	engine := query.NewEngine(storetest.Catalog(t, map[string]*store.Graph{"source": storetest.Random(1, 100, 150, 600)}), 0)
	t.Cleanup(engine.Close)
	source, err := ReadSource(t.Context(), engine, "source", storetest.Must(model.NewGenerator(store.Recipe{Model: "cl", Scale: 1})))
	storetest.Check(t, err)
	generator, err := model.NewGenerator(store.Recipe{Source: source.Version, Model: modelName, Scale: 1})
	storetest.Check(t, err)
	g, state, err := generator.DrawWithState(t.Context(), source.Profile, source.Nodes)
	storetest.Check(t, err)
	_, err = engine.Catalog().Put(t.Context(), "twin", g, store.PutOptions{Recipe: &generator.Recipe, State: state})
	storetest.Check(t, err)
	_, _, err = engine.Update(t.Context(), "source", nil, storetest.Random(2, 110, 160, edges))
	storetest.Check(t, err)
	return engine
}

// upToCommit takes "twin" through the first three steps.
func upToCommit(t *testing.T, engine *query.Engine) (inputs, nodeLists, *revision) {
	in, nodes, err := read(t.Context(), engine, "twin", Options{}, nil)
	storetest.Check(t, err)
	mapping, err := match(nodes, in.afresh)
	storetest.Check(t, err)
	next, err := follow(t.Context(), in, mapping)
	storetest.Check(t, err)
	return in, nodes, next
}

func TestAnUpdateIsFollowedWithoutLabelsAndIfSmallWithoutLoading(t *testing.T) {
	for _, modelName := range []string{"cl", "bter"} {
		for edges, wantLoaded := range map[int]bool{5: false, 200: true} {
			_, nodes, next := upToCommit(t, staleTwin(t, modelName, edges))
			if nodes.old.Labels != [2]*store.Labels{} || (next.loaded != nil) != wantLoaded || next.whole != nil || next.patch.Empty() {
				t.Errorf("%s after %d edges: read the labels %v for %+v", modelName, edges, nodes.old.Labels, next)
			}
		}
	}
}

func TestNothingIsCommittedAfterAnotherWrite(t *testing.T) {
	for _, modelName := range []string{"cl", "shuffle"} { // a patch, and a whole graph
		for _, name := range []string{"source", "twin"} {
			engine := staleTwin(t, modelName, 5)
			in, _, next := upToCommit(t, engine)
			storetest.Check(t, engine.Catalog().Remove(t.Context(), name))
			_, err := engine.Catalog().Put(t.Context(), name, storetest.Complete(2, 2), store.PutOptions{})
			storetest.Check(t, err)
			if err := commit(t.Context(), engine, next, in.expect); !errors.Is(err, store.ErrConflict) {
				t.Errorf("%s, with another graph as %q: got %v, want an ErrConflict", modelName, name, err)
			}
		}
	}
}

func TestAGraphIsReadOnlyAtItsVersion(t *testing.T) {
	engine := staleTwin(t, "cl", 5)
	in, nodes, err := read(t.Context(), engine, "twin", Options{}, nil)
	storetest.Check(t, err)
	mapping, err := match(nodes, in.afresh)
	storetest.Check(t, err)
	_, err = RegenerateAll(t.Context(), engine, Options{})
	storetest.Check(t, err)
	if _, err := follow(t.Context(), in, mapping); !errors.Is(err, store.ErrConflict) {
		t.Errorf("got %v, want an ErrConflict", err)
	}
}
