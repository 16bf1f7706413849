package query

import (
	"context"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/query/internal/peel"
	"github.com/bgq/bgq/store"
)

var wingResult = &result{name: "wing", length: edgeLength, extraCost: memory.Cost{Edge: 112},
	compute: func(ctx context.Context, t *table) ([]uint32, error) { return peel.Wings(ctx, t.graph) },
}

var tipResults = bySide(result{name: "tip", extraCost: memory.Cost{Edge: 32}}, func(ctx context.Context, g *store.Graph, side store.Side) ([]uint32, error) {
	tips, err := peel.Tips(ctx, g, side)
	return wideNumbers(tips), err
})
