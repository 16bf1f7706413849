package query

import (
	"context"

	"github.com/bgq/bgq/query/internal/cores"
)

var coreResult = &result{name: "core", length: nodeLength,
	compute: func(ctx context.Context, t *table) ([]uint32, error) { return cores.Numbers(ctx, t.graph) },
}
