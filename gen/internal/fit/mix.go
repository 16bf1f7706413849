// Mixing serves a target of degrees alone: ends are paired at random, and
// random swaps then wear away what completion may have favoured.

package fit

import (
	"context"

	"github.com/bgq/bgq/store"
)

const swapsPerEdge = 3

func (f *fitter) mix(ctx context.Context) error {
	if err := f.complete(ctx, f.random); err != nil {
		return err
	}
	swaps := swapsPerEdge * f.size()
	for done := 0; done < swaps && f.work < f.budget; done++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if done%reportEvery == 0 {
			f.report()
		}
		a, b := f.random.Uint32N(uint32(f.size())), f.random.Uint32N(uint32(f.size()))
		if f.canSwap(store.Left, a, b) {
			f.swap(store.Left, a, b)
		}
	}
	_, err := f.measure(ctx)
	return err
}
