package query

import (
	"context"

	"github.com/bgq/bgq/query/internal/components"
)

var componentResult = &result{name: "component", length: nodeLength,
	compute: func(ctx context.Context, t *table) ([]uint32, error) { return components.Of(ctx, t.graph, nil) },
}

func (g GraphRow) largestComponent() (nodes uint64) {
	for _, component := range componentResult.numbersIn(g.table) {
		if component == 1 {
			nodes++
		}
	}
	return nodes
}
