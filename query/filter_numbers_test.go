package query

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// outcome is "=true", "=false" or the text of an error.
func outcome(holds bool, err error) string {
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint("=", holds)
}

func onCells(expression string, header []string, cells ...string) string {
	bind, err := CellFilter(expression)
	if err != nil {
		return outcome(false, err)
	}
	keep, err := bind(header)
	if err != nil {
		return outcome(false, err)
	}
	return outcome(keep(cells))
}

func onCounts(expression string, a, b uint64) string {
	keep, err := Filter(expression, []Column[int]{
		{Name: "a", Count: func(int) uint64 { return a }},
		{Name: "b", Count: func(int) uint64 { return b }},
	})
	if err != nil {
		return outcome(false, err)
	}
	return outcome(keep(0))
}

func TestNumbersInCells(t *testing.T) {
	header := []string{"id", "next", "n", "half", "blank", "día", "date", "end", "padded", "float", "huge"}
	cells := []string{"1500000000000000003", "1500000000000000004", "3", "2.5", "", "-7", "2020-03-01", "2021-01-01",
		"0100000000000000000000001", "1500000000000000003.0", strings.Repeat("9", 1001)}
	for want, expressions := range map[string][]string{
		"=true": {
			`id < next`, `id + 1 == next`, `id == float + 0`, `id > 1.5e18`, `id in [1, next - 1]`, `next - 1 in [1, id]`, `id not in [1500000000000000004]`,
			`id in 1500000000000000003..99999999999999999999`, `día < 0 && padded == 100_000_000_000_000_000_000_001`,
			`int(id) == 1500000000000000003`, `float(id) != float(next)`, `string(id + 0) == "1500000000000000003"`, `string(half * 1) == "2.5"`,
			`max(id, next) > min([id, next])`, `abs(-id) == id`, `(n > 0 ? id + 0 : 0) < next + 0`, `((n + 0) ?? 0) == 3`, `len(id) % 10 == 9`,
			`floor(id / 10) == 150000000000000000`, `ceil(id / 10) == 150000000000000001`, `round(-id / 2) == -750000000000000002`,
			`n / 2 == 1.5`, `n / 10 == 0.3`, `id / 1e19 > 0.15`, `n / 0 > id`, `n ** 40 == 12157665459056928801`, `n ** 99999 > id`, `n ** -1 < 1`,
			`half % 2 == 0.5`, `half % 0.1 == 0`, `día % 2 == -1`, `blank % 2 != 0`, `blank != id + 0`, `int(half * 1) == 2`,
			`1 < n < 4`, `4 > n >= 3 > half > 2`, `1 < n + 1 <= 4`, `1 < len(id) < 20`, `half < n < id`, `"2020" < date < end`, `0x10 > +n`,
		},
		"=false":                   {`id == next`, `id == 1500000000000000004`, `1 < n < 3`, `3 < n < 9`, `blank % 2 == 0`, `blank in [0, 1]`, `blank < id`, `blank >= id`},
		"divide by zero":           {`id % 0 == 1`, `half % 0 == 1`},
		"not plainly one":          {`huge > 0`, `date % 2 == 0`},
		"more than 1000 digits":    {`id ** 50 * id ** 50 > 0`},
		"is not a whole number":    {`int(half) == 2`},
		"is not a number":          {`float(date) > 2`},
		"to number and string":     {`n + 1 == "4"`},
		"type number) to call abs": {`abs("a") > 0`},
		"too many arguments":       {`abs(1, 2) > 0`},
	} {
		for _, expression := range expressions {
			if got := onCells(expression, header, cells...); !strings.Contains(got, want) {
				t.Errorf("%s: got %s, want %s", expression, got, want)
			}
		}
	}
}

func TestNestedChainsAreRefusedAtOnce(t *testing.T) {
	expression := strings.Repeat("0 < (", 100) + "true" + strings.Repeat(" ? 1 : 0) < 2", 100)
	if _, err := CellFilter(expression); !errors.Is(err, ErrCondition) || !strings.Contains(err.Error(), "too many terms") {
		t.Errorf("got %v", err)
	}
}

// claimsAbout returns conditions on the columns a and b, with math/big's answers.
func claimsAbout(a, b *big.Int) map[string]bool {
	order := a.Cmp(b)
	claims := map[string]bool{
		"a < b": order < 0, "a >= b": order >= 0, "a - b == 0": order == 0,
		fmt.Sprintf("a == %v", b):              order == 0,
		fmt.Sprintf("%v != b", a):              order != 0,
		fmt.Sprintf("a in [0.5, %v]", b):       order == 0,
		fmt.Sprintf("%v <= a <= %[1]v + 1", b): order == 0 || new(big.Int).Sub(a, b).Cmp(big.NewInt(1)) == 0,
		fmt.Sprintf("a in %v..%[1]v", b):       order == 0,
	}
	results := map[string]*big.Int{
		"a + b": new(big.Int).Add(a, b), "a - b": new(big.Int).Sub(a, b), "a * b": new(big.Int).Mul(a, b),
		"a % 7": new(big.Int).Rem(a, big.NewInt(7)), "a ** 3": new(big.Int).Exp(a, big.NewInt(3), nil),
	}
	if b.Sign() != 0 {
		results["a % b"] = new(big.Int).Rem(a, b)
		results["a * b / b"] = a
		results["int(a / b)"] = new(big.Int).Quo(a, b)
	}
	for expression, result := range results {
		claims[fmt.Sprintf("%s == %v", expression, result)] = true
		claims[fmt.Sprintf("%s == %v", expression, new(big.Int).Add(result, big.NewInt(1)))] = false
	}
	return claims
}

func TestWholeNumbersAgreeWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	near := func(n *big.Int) *big.Int { return new(big.Int).Add(n, big.NewInt(random.Int64N(5)-2)) }
	draw := func() *big.Int {
		n := big.NewInt(1)
		if random.IntN(2) == 0 {
			n.SetUint64(random.Uint64N(math.MaxUint64) >> random.IntN(64))
		}
		n.Lsh(n, []uint{0, 0, 0, 26, 53, 63, 64, 200}[random.IntN(8)])
		if random.IntN(4) == 0 {
			n.Neg(n)
		}
		return near(n)
	}
	for range 150 {
		a := draw()
		b := []*big.Int{near(a), draw()}[random.IntN(2)]
		for expression, want := range claimsAbout(a, b) {
			got := []string{onCells(expression, []string{"a", "b"}, a.String(), b.String())}
			if a.IsUint64() && b.IsUint64() {
				got = append(got, onCounts(expression, a.Uint64(), b.Uint64()))
			}
			if slices.ContainsFunc(got, func(answer string) bool { return answer != outcome(want, nil) }) {
				t.Fatalf("%s with a = %v and b = %v: got %v, want %v", expression, a, b, got, want)
			}
		}
	}
}
