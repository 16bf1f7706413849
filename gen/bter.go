package gen

import (
	"context"
	"fmt"
	"math"

	"github.com/bgq/bgq/gen/internal/bter"
	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/store"
)

func drawBTER(ctx context.Context, t *target) ([][]store.Edge, memory, error) {
	noteMissingCurve(ctx, t.profile)
	return bter.Draw(ctx, drawSeed(t.Seed), t.profile.classes, t.order)
}

func followBTER(ctx context.Context, m *move) (edgeset.Change, memory, error) {
	noteMissingCurve(ctx, m.to.profile)
	layout, err := bter.Decode(m.memory, [2]int{len(m.from.degrees[store.Left]), len(m.from.degrees[store.Right])})
	if err != nil {
		return edgeset.Change{}, nil, err
	}
	from := bter.Target{Classes: m.from.profile.classes, Degrees: m.from.degrees}
	to := bter.Target{Classes: m.to.profile.classes, Degrees: m.to.degrees}
	change, err := layout.Follow(ctx, drawSeed(m.Seed), m.round, m.graph, from, to)
	return change, layout, err
}

func noteMissingCurve(ctx context.Context, p *Profile) {
	missing := 0
	for _, row := range p.rows() {
		if math.IsNaN(row.Metamorphosis) {
			missing++
		}
	}
	if missing > 0 {
		store.ObserverFrom(ctx).Notice(fmt.Sprintf("the profile gives no metamorphosis for %d of its degrees; bter takes 0 for them", missing))
	}
}
