package listing

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/bgq/bgq/query"
)

// A sortOrder sorts rows. Its first key is kept apart, so that most rows can be turned
// away from a full list by one look at that.
type sortOrder[Row any] struct {
	compare func(a, b Row) int
	keys    []sortKey[Row]
	first   query.Column[Row]
	sign    float64
	// bound is the signed first key of the last row of a full list, and NaN before.
	bound float64
}

// signedKey returns the first key of a row, negated if it descends, or NaN if it is
// no number. Rounding a count never reverses the order of two.
func (o *sortOrder[Row]) signedKey(row Row) float64 {
	switch {
	case o.first.Count != nil:
		return o.sign * float64(o.first.Count(row))
	case o.first.Real != nil:
		return o.sign * o.first.Real(row)
	}
	return math.NaN()
}

// parseOrder compiles the keys of --sort.
func parseOrder[Row any](columns []query.Column[Row], keys string) (*sortOrder[Row], error) {
	key, rest, more := strings.Cut(keys, ",")
	name, direction, _ := strings.Cut(key, ":")
	picked, err := query.Pick(columns, strings.TrimSpace(name))
	if err != nil {
		return nil, err
	}
	sign, ok := map[string]int{"": 1, "asc": 1, "desc": -1}[strings.ToLower(strings.TrimSpace(direction))]
	if !ok {
		return nil, fmt.Errorf("the direction is asc or desc, not %q", direction)
	}
	k := sortKey[Row]{picked[0], sign}
	first := k.comparison()
	o := &sortOrder[Row]{compare: first, keys: []sortKey[Row]{k}, first: picked[0], sign: float64(sign), bound: math.NaN()}
	if !more {
		return o, nil
	}
	next, err := parseOrder(columns, rest)
	if err != nil {
		return nil, err
	}
	o.keys = append(o.keys, next.keys...)
	o.compare = func(a, b Row) int { return cmp.Or(first(a, b), next.compare(a, b)) }
	return o, nil
}

func (o *sortOrder[Row]) columns() (columns []query.Column[Row]) {
	for _, k := range o.keys {
		columns = append(columns, k.column)
	}
	return columns
}
