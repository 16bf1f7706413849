package query

import (
	"context"

	"github.com/bgq/bgq/query/internal/peel"
	"github.com/bgq/bgq/store"
)

var wingResult = &result{name: "wing", length: edgeLength,
	compute: func(ctx context.Context, t *table) ([]uint32, error) { return peel.Wings(ctx, t.graph) },
}

// tipResults are apart by side, since one side can cost far more than the other.
var tipResults = [2]*result{tipResult(store.Left), tipResult(store.Right)}

func tipResult(side store.Side) *result {
	return &result{name: side.String() + "_tip",
		length: func(info store.Info) int { return 2 * info.Nodes[side] },
		compute: func(ctx context.Context, t *table) ([]uint32, error) {
			tips, err := peel.Tips(ctx, t.graph, side)
			return wideNumbers(tips), err
		},
	}
}

func needTips(in *inputs, side store.Side) { tipResults[side].need(in, side) }

func (n NodeRow) tip() uint64 { return wideNumber(tipResults[n.side].numbersIn(n.table), n.number) }
