package query

import (
	"math"
	"math/big"

	"github.com/bgq/bgq/store"
)

// assortativity is Pearson's correlation, over the edges, of the left degree with the
// right one (Newman, 2002). The summary has all the sums, and whole numbers keep their
// differences exact.
func (g GraphRow) assortativity() float64 {
	s := g.table.summary
	// A node of degree d is the end of d edges.
	var sums, squares [2]big.Int
	for _, row := range s.Degrees {
		degree := big.NewInt(int64(row.Degree))
		ends := times(degree, big.NewInt(int64(row.Nodes)))
		sums[row.Side].Add(&sums[row.Side], times(ends, degree))
		squares[row.Side].Add(&squares[row.Side], times(times(ends, degree), degree))
	}
	edges, left, right := big.NewInt(int64(s.Edges)), &sums[store.Left], &sums[store.Right]
	// An edge has (a − 1)(b − 1) caterpillars, so a·b is those plus a + b − 1.
	products := new(big.Int).SetUint64(s.Caterpillars)
	products.Add(products, left).Add(products, right).Sub(products, edges)
	covariance := func(products, a, b *big.Int) float64 {
		value, _ := new(big.Int).Sub(times(edges, products), times(a, b)).Float64()
		return value
	}
	variances := covariance(&squares[store.Left], left, left) * covariance(&squares[store.Right], right, right)
	return share(covariance(products, left, right), math.Sqrt(variances))
}

func times(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
