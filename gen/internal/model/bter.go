package model

import (
	"context"
	"math"

	"github.com/bgq/bgq/gen/internal/bter"
	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store"
)

func drawBTER(ctx context.Context, r *drawRequest) ([][]store.Edge, Data, error) {
	noteMissingCurve(ctx, r.profile)
	return bter.Draw(ctx, r.seed, r.profile.Classes, r.order, r.share)
}

func followBTER(ctx context.Context, r *followRequest) (edgeset.Change, Data, error) {
	noteMissingCurve(ctx, r.to.Profile)
	layout, err := bter.Decode(r.data, [2]int{len(r.from.Degrees[store.Left]), len(r.from.Degrees[store.Right])})
	if err != nil {
		return edgeset.Change{}, nil, ErrState
	}
	from := bter.Target{Classes: r.from.Profile.Classes, Degrees: r.from.Degrees}
	to := bter.Target{Classes: r.to.Profile.Classes, Degrees: r.to.Degrees}
	change, err := layout.Follow(ctx, r.seed, r.round, r.graph, from, to)
	return change, layout, err
}

func blocksOfBTER(data []byte, nodes [2]int) ([2][]uint32, error) {
	layout, err := bter.Decode(data, nodes)
	if err != nil {
		return [2][]uint32{}, ErrState
	}
	return layout.Blocks(), nil
}

func noteMissingCurve(ctx context.Context, p *profile.Profile) {
	missing := 0
	for _, row := range p.Rows() {
		if math.IsNaN(row.Metamorphosis) {
			missing++
		}
	}
	if missing > 0 {
		message.Noticef(ctx, "the profile gives no metamorphosis for %d of its degrees; bter takes 0 for them", missing)
	}
}
