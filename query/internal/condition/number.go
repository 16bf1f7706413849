package condition

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

const (
	// exactBelow bounds the whole numbers that a float64 tells from their neighbours.
	exactBelow = 1 << 53
	// maxDigits bounds exact numbers, and so the time that arithmetic takes. maxBits holds as many.
	maxDigits = 1000
	maxBits   = 3322
)

var (
	errTooLong    = fmt.Errorf("a number has more than %d digits", maxDigits)
	errModuloZero = errors.New("% cannot divide by zero")
)

// A Number is a float64 while that holds whole numbers exactly, and an exact
// fraction from there on. NaN stands for no value.
type Number struct {
	nearest float64
	exact   *big.Rat // nil if nearest is the value
}

// Real returns a float64 as a Number.
func Real(x float64) Number { return Number{nearest: x} }

// Count returns a whole number as a Number.
func Count(n uint64) Number {
	if n < exactBelow {
		return Real(float64(n))
	}
	return Number{float64(n), new(big.Rat).SetUint64(n)}
}

// ParseNumber reads what strconv.ParseFloat does, and longer runs of digits.
func ParseNumber(text string) (n Number, ok bool) {
	x, err := strconv.ParseFloat(text, 64)
	if err == nil && (math.Abs(x) < exactBelow || !isFinite(x)) {
		return Real(x), true
	}
	if count, err := strconv.ParseUint(text, 10, 64); err == nil {
		return Count(count), true
	}
	if err != nil && !isDigits(text) || len(strings.TrimLeft(text, "+-")) > maxDigits {
		return Number{}, false
	}
	exact, ok := new(big.Rat).SetString(text)
	return Number{x, exact}, ok
}

func isDigits(text string) bool {
	return strings.Trim(strings.TrimLeft(text, "+-"), "0123456789") == ""
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func fromFraction(r *big.Rat) (Number, error) {
	if max(r.Num().BitLen(), r.Denom().BitLen()) > maxBits {
		return Number{}, errTooLong
	}
	x, _ := r.Float64()
	if r.IsInt() && math.Abs(x) < exactBelow {
		return Real(x), nil
	}
	return Number{x, r}, nil
}

// fraction returns a finite number, which the caller must not change. A float64
// counts as the decimal that is printed for it, so 0.1 is one tenth.
func (n Number) fraction() *big.Rat {
	switch {
	case n.exact != nil:
		return n.exact
	case n.isSmallWhole():
		return new(big.Rat).SetInt64(int64(n.nearest))
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(n.nearest, 'e', -1, 64))
	return r
}

func (n Number) isFinite() bool { return n.exact != nil || isFinite(n.nearest) }

func (n Number) isSmallWhole() bool {
	return n.exact == nil && math.Abs(n.nearest) < exactBelow && n.nearest == math.Trunc(n.nearest)
}

// String is what the function string gives.
func (n Number) String() string {
	if n.isSmallWhole() || n.exact != nil && n.exact.IsInt() {
		return n.fraction().RatString()
	}
	return fmt.Sprint(n.nearest)
}

// difference has the sign of a − b, and is NaN if either is.
func difference(a, b Number) float64 {
	switch {
	case a.nearest != b.nearest: // rounding never reverses an order
		return a.nearest - b.nearest
	case a.exact == nil && b.exact == nil:
		return 0
	case !a.isFinite():
		return a.nearest
	case !b.isFinite():
		return -b.nearest
	}
	return float64(a.fraction().Cmp(b.fraction()))
}

// calculate returns the rounded result of an operation where that is good enough, and else works it out exactly.
func calculate(a, b Number, rounded float64, exactly func(result, a, b *big.Rat) *big.Rat) (Number, error) {
	small := a.exact == nil && b.exact == nil && math.Abs(rounded) < exactBelow
	if small || !a.isFinite() || !b.isFinite() {
		return Real(rounded), nil
	}
	return fromFraction(exactly(new(big.Rat), a.fraction(), b.fraction()))
}

func add(a, b Number) (Number, error) { return calculate(a, b, a.nearest+b.nearest, (*big.Rat).Add) }

func subtract(a, b Number) (Number, error) { return add(a, negate(b)) }

func multiply(a, b Number) (Number, error) {
	return calculate(a, b, a.nearest*b.nearest, (*big.Rat).Mul)
}

func divide(a, b Number) (Number, error) {
	if b == Real(0) {
		return Real(a.nearest / b.nearest), nil
	}
	return calculate(a, b, a.nearest/b.nearest, (*big.Rat).Quo)
}

// remainder has the sign of a, as in Go and SQL.
func remainder(a, b Number) (Number, error) {
	switch {
	case b == Real(0):
		return Number{}, errModuloZero
	case a.isSmallWhole() && b.isSmallWhole():
		return Real(float64(int64(a.nearest) % int64(b.nearest))), nil
	case !a.isFinite() || !b.isFinite():
		return Real(math.Mod(a.nearest, b.nearest)), nil
	}
	x, y := a.fraction(), b.fraction()
	rest := new(big.Int).Mul(x.Num(), y.Denom())
	rest.Rem(rest, new(big.Int).Mul(y.Num(), x.Denom()))
	return fromFraction(new(big.Rat).SetFrac(rest, new(big.Int).Mul(x.Denom(), y.Denom())))
}

// power is exact for whole numbers, and infinite past maxDigits.
func power(a, b Number) (Number, error) {
	rounded := Real(math.Pow(a.nearest, b.nearest))
	if math.Abs(rounded.nearest) < exactBelow || !a.isFinite() || !a.fraction().IsInt() || !b.isSmallWhole() || b.nearest < 0 {
		return rounded, nil
	}
	base := a.fraction().Num()
	if float64(base.BitLen()-1)*b.nearest > maxBits {
		return rounded, nil
	}
	exact, err := fromFraction(new(big.Rat).SetInt(new(big.Int).Exp(base, big.NewInt(int64(b.nearest)), nil)))
	if errors.Is(err, errTooLong) {
		return rounded, nil
	}
	return exact, err
}

func negate(n Number) Number {
	if n.exact == nil {
		return Real(-n.nearest)
	}
	return Number{-n.nearest, new(big.Rat).Neg(n.exact)}
}

func absolute(n Number) Number {
	if math.Signbit(n.nearest) {
		return negate(n)
	}
	return n
}

// toWhole rounds a number as round, such as math.Floor, does a float64.
func toWhole(n Number, round func(float64) float64) (Number, error) {
	if n.exact == nil {
		return Real(round(n.nearest)), nil
	}
	whole, rest := new(big.Int).QuoRem(n.exact.Num(), n.exact.Denom(), new(big.Int))
	// A quarter, a half or three quarters rounds as any rest below, at or above a half does.
	quarters := rest.Sign() * (2 + new(big.Int).Lsh(rest, 1).CmpAbs(n.exact.Denom()))
	step := big.NewInt(int64(round(float64(quarters) / 4)))
	return fromFraction(new(big.Rat).SetInt(whole.Add(whole, step)))
}
