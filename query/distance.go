package query

import (
	"context"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/query/internal/distances"
)

var searchCost = memory.Cost{Node: 48}

var diameterResult = &result{name: "diameter", length: fixedLength(1), from: componentResult, extraCost: searchCost,
	compute: func(ctx context.Context, t *table) ([]uint32, error) {
		diameter, err := distances.Diameter(ctx, t.graph, componentResult.numbersIn(t))
		return []uint32{uint32(diameter)}, err
	},
}

// meanDistanceResult holds the mean and its standard error.
var meanDistanceResult = &result{name: "mean_distance", length: realsLength(2), holdsReals: true, from: componentResult, extraCost: searchCost,
	compute: func(ctx context.Context, t *table) ([]uint32, error) {
		mean, standardError, err := distances.Mean(ctx, t.graph, componentResult.numbersIn(t))
		return realNumbers(mean, standardError), err
	},
	remark: func(ctx context.Context, t *table, r *result) {
		if standardError := r.realAt(t, 1); standardError > 0 {
			message.Noticef(ctx, "mean_distance of %q is sampled, with a standard error of %.2g", t.info.Name, standardError)
		}
	},
}
