package peel

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// A route is one way to the numbers of a graph.
type route struct {
	name string
	run  func(context.Context, *store.Graph) ([]uint64, error)
}

type tipsFunc func(context.Context, *store.Graph, store.Side) ([]uint64, error)

func tipRoutes(side store.Side) []route {
	on := func(name string, tips tipsFunc) route {
		return route{fmt.Sprint(side, " tips ", name), func(ctx context.Context, g *store.Graph) ([]uint64, error) {
			return tips(ctx, g, side)
		}}
	}
	twins := func(byPairs bool) tipsFunc {
		return func(ctx context.Context, g *store.Graph, side store.Side) ([]uint64, error) {
			return tipsOfTwins(ctx, g, side, func(*subgraph) bool { return byPairs })
		}
	}
	return []route{on("as planned", Tips), on("by matrix", tipsByMatrix), on("by wedges", twins(false)), on("by pairs", twins(true))}
}

// wingRoutes has the routes with one index, and one in ranges for each budget.
func wingRoutes(budgets ...int64) []route {
	routes := []route{
		{"wings as planned", func(ctx context.Context, g *store.Graph) ([]uint64, error) { return widen(Wings(ctx, g)) }},
		wingRoute("wings by rank", func(ctx context.Context, p *wingPeeler, s *subgraph) error {
			_, err := p.peelAll(ctx, s, math.MaxUint32)
			return err
		}),
	}
	for _, side := range store.Sides() {
		routes = append(routes, wingRoute(fmt.Sprint("wings through ", side, " twins"), func(ctx context.Context, p *wingPeeler, s *subgraph) error {
			_, err := p.peelTwins(ctx, s, side, math.MaxUint32)
			return err
		}))
	}
	for _, budget := range budgets {
		routes = append(routes, inRanges(budget))
	}
	return routes
}

func inRanges(budget int64) route {
	return wingRoute(fmt.Sprint("wings in ranges of ", budget, " words"), func(ctx context.Context, p *wingPeeler, s *subgraph) error {
		return p.peelInRanges(ctx, s, budget)
	})
}

func wingRoute(name string, peel func(context.Context, *wingPeeler, *subgraph) error) route {
	return route{name, func(ctx context.Context, g *store.Graph) ([]uint64, error) {
		p := &wingPeeler{wings: make([]uint32, g.NumEdges())}
		s, err := inButterflies(ctx, g)
		if err == nil && s.numEdges() > 0 {
			err = peel(ctx, p, s)
		}
		return widen(p.wings, err)
	}}
}

func allRoutes(budgets ...int64) []route {
	return slices.Concat(tipRoutes(store.Left), tipRoutes(store.Right), wingRoutes(budgets...))
}

func widen(wings []uint32, err error) ([]uint64, error) {
	if err != nil {
		return nil, err
	}
	wide := make([]uint64, len(wings))
	for i, wing := range wings {
		wide[i] = uint64(wing)
	}
	return wide, nil
}

func expect(t storetest.Failer, g *store.Graph, want []uint64, routes ...route) {
	t.Helper()
	for _, r := range routes {
		got, err := r.run(context.Background(), g)
		storetest.Check(t, err)
		if !slices.Equal(got, want) {
			t.Fatal(fmt.Sprintf("%s: got %v, want %v", r.name, got[:min(len(got), 200)], want[:min(len(want), 200)]))
		}
	}
}
