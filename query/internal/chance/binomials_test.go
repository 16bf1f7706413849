package chance

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEveryTailOfASumOfBinomialsKeepsItsDigits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	least := 1.0
	for range 60 {
		var terms []binomial
		sums := []float64{1}
		for range 1 + random.IntN(5) {
			chance := []float64{0, 1, 0.5, random.Float64(), math.Exp(-25 * random.Float64()), 1 - 1e-9}[random.IntN(6)]
			terms = append(terms, binomial{float64(1 + random.IntN(300)), chance})
			for range int(terms[len(terms)-1].trials) {
				sums = append(sums, 0)
				for k := len(sums) - 2; k >= 0; k-- {
					sums[k+1] += sums[k] * chance
					sums[k] *= 1 - chance
				}
			}
		}
		var want float64
		for s := len(sums) - 1; s > 0; s-- {
			want += sums[s]
			if want < 1e-300 {
				continue
			}
			least = min(least, want)
			if got := atLeast(slices.Clone(terms), float64(s)); !(math.Abs(got-want) <= 1e-8*want) {
				t.Fatalf("%v reach %d with a chance of %v, want %v", terms, s, got, want)
			}
		}
	}
	if least > 1e-295 {
		t.Errorf("no tail was below %v", least)
	}
}
