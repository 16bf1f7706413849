package chance

import (
	"math"
	"testing"
)

func TestAStaircaseWithOneEdgeMovedIsFitted(t *testing.T) {
	// Its degrees almost force every edge, and its odds are beyond a float64.
	const steps, width = 90, 10_000
	var rows, columns []degreeClass
	for k := float64(steps); k > 0; k-- {
		rows, columns = append(rows, degreeClass{k * width, 1}), append(columns, degreeClass{k, width})
	}
	rows[0].degree--
	rows[steps-1].degree++
	chances, err := edgeChances(t.Context(), rows, columns)
	if err != nil {
		t.Fatal(err)
	}
	for i, row := range rows {
		var degree float64
		for _, chance := range chances[i] {
			degree += width * chance
		}
		if !(math.Abs(degree-row.degree) < 1e-4) {
			t.Errorf("a row of degree %v has %v on average", row.degree, degree)
		}
	}
}
