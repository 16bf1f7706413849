package condition

import (
	"fmt"
	"math"
	"slices"

	"github.com/expr-lang/expr"
)

var arithmetic = map[string]func(a, b Number) (Number, error){
	"+": add, "-": subtract, "*": multiply, "/": divide, "%": remainder, "**": power, "^": power,
}

var comparisons = map[string]func(difference float64) bool{
	"==": func(d float64) bool { return d == 0 },
	"!=": func(d float64) bool { return d != 0 },
	"<":  func(d float64) bool { return d < 0 },
	"<=": func(d float64) bool { return d <= 0 },
	">":  func(d float64) bool { return d > 0 },
	">=": func(d float64) bool { return d >= 0 },
}

// numberOperations declares what takes the place of expr's operators and functions,
// which round and wrap. No name here can be that of a column.
func numberOperations() []expr.Option {
	options := []expr.Option{
		unary("-()", func(n Number) (Number, error) { return negate(n), nil }),
		unary("+()", func(n Number) (Number, error) { return n, nil }),
		unary("abs()", func(n Number) (Number, error) { return absolute(n), nil }),
		unary("ceil()", func(n Number) (Number, error) { return toWhole(n, math.Ceil) }),
		unary("floor()", func(n Number) (Number, error) { return toWhole(n, math.Floor) }),
		unary("round()", func(n Number) (Number, error) { return toWhole(n, math.Round) }),
		extreme("min()", comparisons["<"]),
		extreme("max()", comparisons[">"]),
		nilTest("==nil", true),
		nilTest("!=nil", false),
		expr.Function("int()", toInt, new(func(Number) Number), new(func(string) Number)),
		expr.Function("float()", toNumber, new(func(Number) Number), new(func(string) Number)),
		expr.Function("len()", func(args ...any) (any, error) { return Count(uint64(args[0].(int))), nil }, new(func(int) Number)),
		expr.Function("in()", isAmong, new(func(Number, numberSet, ...any) bool)),
	}
	for operator, apply := range arithmetic {
		call := func(args ...any) (any, error) { return apply(args[0].(Number), args[1].(Number)) }
		options = append(options, expr.Function(operator, call, new(func(a, b Number) Number)))
	}
	for operator, holds := range comparisons {
		call := func(args ...any) (any, error) { return holds(difference(args[0].(Number), args[1].(Number))), nil }
		options = append(options, expr.Function(operator, call, new(func(a, b Number) bool)))
	}
	return options
}

func unary(name string, apply func(Number) (Number, error)) expr.Option {
	return expr.Function(name, func(args ...any) (any, error) { return apply(args[0].(Number)) }, new(func(Number) Number))
}

// nilTest lets nil stand for a number that has no value.
func nilTest(name string, missing bool) expr.Option {
	test := func(args ...any) (any, error) { return math.IsNaN(args[0].(Number).nearest) == missing, nil }
	return expr.Function(name, test, new(func(Number) bool))
}

func extreme(name string, beats func(difference float64) bool) expr.Option {
	return expr.Function(name, func(args ...any) (any, error) {
		best := args[0]
		for _, other := range args[1:] {
			if beats(difference(other.(Number), best.(Number))) {
				best = other
			}
		}
		return best, nil
	}, new(func(Number, ...Number) Number))
}

func toNumber(args ...any) (any, error) {
	text, isText := args[0].(string)
	if !isText {
		return args[0], nil
	}
	if n, ok := ParseNumber(text); ok {
		return n, nil
	}
	return nil, fmt.Errorf("%.40q is not a number", text)
}

func toInt(args ...any) (any, error) {
	text, isText := args[0].(string)
	if !isText {
		return toWhole(args[0].(Number), math.Trunc)
	}
	if !isDigits(text) {
		return nil, fmt.Errorf("%.40q is not a whole number", text)
	}
	return toNumber(text)
}

// A numberSet holds the constants of a list, by the float64 that is nearest to each.
type numberSet map[float64][]Number

// isAmong takes a number, the constants of a list, and the list's other items.
func isAmong(args ...any) (any, error) {
	n := args[0].(Number)
	equals := func(other Number) bool { return difference(n, other) == 0 }
	for _, item := range args[2:] {
		if other, ok := item.(Number); ok && equals(other) {
			return true, nil
		}
	}
	return slices.ContainsFunc(args[1].(numberSet)[n.nearest], equals), nil
}
