package formats_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/bgq/bgq/store/storetest"
)

// numericLines returns lines of two ids and what ends them, with now and then one
// that the fast path must leave alone.
func numericLines(count int, separator, end string) (content string, pairs [][2]string) {
	random := rand.New(rand.NewPCG(3, 0))
	id := func() string {
		switch random.IntN(20_000) {
		case 0:
			return "007"
		case 1:
			return "12345678901"
		case 2:
			return "x7"
		}
		return fmt.Sprint(random.IntN([]int{10, 5000, 5000, 3_000_000, 1_000_000_000}[random.IntN(5)]))
	}
	var lines strings.Builder
	for range count {
		pair := [2]string{id(), id()}
		pairs = append(pairs, pair)
		lines.WriteString(pair[0] + separator + pair[1] + end)
		if random.IntN(30_000) == 0 {
			lines.WriteString("\n# a note\n")
		}
	}
	return lines.String(), pairs
}

func TestNumericListsOnAnyThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for i, form := range [][2]string{{"\t", "\n"}, {" ", " \r\n"}, {",", ",2.5,99\n"}, {"::", "::0\n"}} {
		runtime.GOMAXPROCS(1 + 2*i)
		content, pairs := numericLines(90_000, form[0], form[1])
		g, notices, err := read("", content, options{})
		storetest.Check(t, err)
		sameGraphAndOrder(t, g, storetest.GraphOf(pairs))
		zeros := strings.Contains(notices, "kept 90000 rows with weight 0")
		if zeros != (form[0] == "::") {
			t.Errorf("%q: got the notices %q", form, notices)
		}
	}
}

func TestFaultsFarDownNameTheirLine(t *testing.T) {
	lines := strings.Repeat("1 2\n", 200_000)
	checkReads(t, []readCase{
		{about: "short", content: lines + "1\n" + lines, refusal: "line 200001 has 1 field"},
		{about: "long", content: lines + "1 2 3\n" + lines, refusal: "line 200001 has 3 fields"},
		{about: "past the header's size", content: "% bip\n% 9 1 2\n" + lines + "1 3\n" + lines, refusal: "line 200003"},
		{about: "before the first node", content: "%%MatrixMarket matrix coordinate pattern general\n1 2 999999\n" + lines + "0 1\n" + lines, refusal: "line 200003"},
	})
}
