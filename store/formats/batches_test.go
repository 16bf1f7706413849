package formats_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/formats/internal/build"
	"github.com/bgq/bgq/store/formats/internal/table"
	"github.com/bgq/bgq/store/storetest"
)

// chunking says how the work of reading is cut up.
type chunking struct{ pieceBytes, jobLabels, threads int }

// use applies it until the returned function is called.
func (c chunking) use() (restore func()) {
	before := chunking{text.PieceBytes, build.JobLabels, runtime.GOMAXPROCS(c.threads)}
	text.PieceBytes, build.JobLabels = c.pieceBytes, c.jobLabels
	return func() { before.use() }
}

// outcome returns all that comes of reading: the error, or the messages and the graph with its numbers.
func outcome(content string, o options) string {
	g, notices, err := read("", content, o)
	if err != nil {
		return err.Error()
	}
	var all strings.Builder
	all.WriteString(notices)
	for _, side := range store.Sides() {
		for node := range uint32(g.NumNodes(side)) {
			fmt.Fprintf(&all, "\n%q %v", g.Labels(side).Label(node), g.Neighbors(side, node))
		}
	}
	return all.String()
}

func sameOutcome(t *testing.T, got, want string, context ...any) {
	t.Helper()
	gotLines, wantLines := strings.Split(got+"\nthe end", "\n"), strings.Split(want+"\nthe end", "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Fatalf("%+v: got %.300s, want %.300s", context, gotLines[i], wantLines[i])
		}
	}
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// untidyTable returns a table that is tidy in the rows which decide its layout, and then is not.
func untidyTable(random *rand.Rand) (string, options) {
	separator := pick(random, ",", ",", ";", "\t", " ", "::")
	ends := pick(random, []string{"\n"}, []string{"\r\n"}, []string{"\r"}, []string{"\n", "\r\n", "\r"})
	names := pick(random, []string{"person", "place"}, []string{"person", "place", "weight"}, []string{"year", "source", "target"})
	prefixes := pick(random, [2]string{"p", "q"}, [2]string{"", ""}, [2]string{"p", ""})
	var content strings.Builder
	addLine := func(cells ...string) {
		content.WriteString(strings.ReplaceAll(strings.Join(cells, "|"), "|", separator) + pick(random, ends...))
	}
	tidyRow := func() []string {
		cells := []string{fmt.Sprint(prefixes[0], random.IntN(60)), fmt.Sprint(prefixes[1], 100+random.IntN(60))}
		switch names[len(names)-1] {
		case "weight":
			return append(cells, pick(random, "0", "1", "2.5"))
		case "target":
			return append([]string{"2020"}, cells...)
		}
		return cells
	}
	addLine(names...)
	for range table.SampleRows {
		addLine(tidyRow()...)
	}
	for range 300 {
		cells := tidyRow()
		odd := &cells[random.IntN(len(cells))]
		switch chance := random.IntN(1500); {
		case chance < 300:
			*odd = pick(random, `""`, "NA", `"NA"`, `\N`, `"\N"`, "none", "Total", "007", "987654321", "e\u0301", "é", "#7", "P1",
				" x\u00a0", `"a|b"`, `"say ""a"""`, `"a\"b"`, `"Big"Joe`, `a"b`, "\"a\nb\"", "\"a\r\np1|q1\r\n# b\n\"", "\"\np2|q2|3\n\"")
		case chance < 360:
			cells = pick(random, nil, names, []string{"# a note"}, []string{`% "open`}, []string{"", ""}, append(cells, ""))
		case chance < 370:
			cells[0] = "\ufeff" + cells[0]
		case chance == 370:
			*odd = pick(random, `"open`, "a|b|c", `"\xff\""`, strings.Repeat("long", 20_000))
		}
		addLine(cells...)
	}
	if random.IntN(3) == 0 {
		addLine(append([]string{"Total", ""}, names[2:]...)...)
	}
	o := pick(random, options{}, options{}, options{}, options{Missing: []string{"none"}}, options{NoQuotes: true}, options{Undirected: true})
	return strings.TrimSuffix(content.String(), pick(random, "", "\n")), o
}

func TestChunksChangeNothing(t *testing.T) {
	const tables = 120
	accepted := 0
	for seed := range uint64(tables) {
		random := rand.New(rand.NewPCG(seed, 0))
		content, o := untidyTable(random)
		readIn := func(c chunking) string {
			defer c.use()()
			return outcome(content, o)
		}
		rowByRow := readIn(chunking{0, 1 << 20, 1})
		sameOutcome(t, readIn(chunking{len(content), 1 << 20, 1}), rowByRow, "one chunk", seed)
		tiny := chunking{8 + random.IntN(100), 1 + random.IntN(40), 1 + random.IntN(6)}
		sameOutcome(t, readIn(tiny), rowByRow, tiny, seed)
		if strings.HasPrefix(rowByRow, "read ") {
			accepted++
		}
	}
	if accepted < tables/3 || accepted == tables {
		t.Errorf("%d of %d tables were accepted, which tests too little", accepted, tables)
	}
}

func TestLongCSVFromAnotherWriter(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var content bytes.Buffer
	writer := csv.NewWriter(&content)
	storetest.Check(t, writer.Write([]string{"left", "right"}))
	pairs := make([][2]string, 100_000)
	for i := range pairs {
		pairs[i] = [2]string{fmt.Sprint("person ", random.IntN(20_000)), fmt.Sprint(random.IntN(1 << (i % 31)))}
		if i > table.SampleRows && i%50 == 0 {
			pairs[i][1] += pick(random, ", a", `"a"`, "\na,b\nc", "é")
		}
		storetest.Check(t, writer.Write(pairs[i][:]))
	}
	writer.Flush()
	for _, c := range []chunking{{500, 100, 4}, {text.PieceBytes, build.JobLabels, 2}} {
		restore := c.use()
		g, err := formats.Read(t.Context(), options{}, formats.Input{Reader: piped(content.Bytes())})
		restore()
		storetest.Check(t, err)
		sameGraphAndOrder(t, g, storetest.GraphOf(pairs))
	}
}

func TestTheFirstFaultIsTheOneReported(t *testing.T) {
	lines, long := strings.Repeat("a,x\nb,y\n", 10_000), strings.Repeat("z", 70_000)
	start := "left,right\n" + lines
	checkReads(t, []readCase{
		{about: "a label before a width", content: start + "a," + long + "\nb\n", refusal: "line 20002: past a limit"},
		{about: "a width before a label", content: start + "b\na," + long + "\n", refusal: "line 20002 has 1 field"},
		{about: "right before left", content: start + "a,R" + long + "\nL" + long + ",x\n", refusal: `line 20002: past a limit: the label "R`},
		{about: "both in a row", content: start + "L" + long + ",R" + long + "\n", refusal: `line 20002: past a limit: the label "L`},
		{about: "in a list", content: start + "a,x;" + long + "\n", options: split("right=;"), refusal: "line 20002: past a limit"},
	})
}

// keepAll is a filter that leaves nothing out, under which rows are read one at a time.
func keepAll([]string) (func([]string) (bool, error), error) {
	return func([]string) (bool, error) { return true, nil }, nil
}

func TestParquetBatchesChangeNothing(t *testing.T) {
	type visit struct {
		Left  string `parquet:"left,dict,optional"`
		Right string `parquet:"right,plain"`
		Count int    `parquet:"count"`
	}
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		visits := make([]visit, 3000)
		var pairs [][2]string
		for i := range visits {
			v := visit{fmt.Sprint("p", random.IntN(300)), fmt.Sprintf(" place %d ", random.IntN(3000)), 1 + i}
			if random.IntN(40) == 0 {
				v.Left = pick(random, "", "NA")
			}
			if v.Left != "" {
				pairs = append(pairs, [2]string{v.Left, strings.TrimSpace(v.Right)})
			}
			visits[i] = v
		}
		var out bytes.Buffer
		storetest.Check(t, parquet.Write(&out, visits, parquet.PageBufferSize(200+random.IntN(5000)),
			parquet.MaxRowsPerRowGroup(50+random.Int64N(1500)), parquet.DataPageVersion(1+random.IntN(2))))
		g, _, err := read("", out.String(), options{})
		storetest.Check(t, err)
		sameGraphAndOrder(t, g, storetest.GraphOf(pairs))
		for range 4 {
			sameOutcome(t, outcome(out.String(), options{}), outcome(out.String(), options{Where: keepAll}), seed)
			out.Bytes()[out.Len()/3+random.IntN(out.Len()/3)] ^= 1 << random.IntN(8)
		}
	}
}

func TestParquetPageTooLargeToDecodeEarly(t *testing.T) {
	type edge struct {
		Left  string `parquet:"left,dict"`
		Right string `parquet:"right,dict"`
	}
	edges, pairs := make([]edge, 3000), make([][2]string, 3000)
	for i := range edges {
		pairs[i] = [2]string{fmt.Sprint("p", i%7), fmt.Sprint("q", i)}
		edges[i] = edge{pairs[i][0], pairs[i][1]}
		if i >= 2000 {
			edges[i].Right += strings.Repeat(" ", 35_000)
		}
	}
	var out bytes.Buffer
	storetest.Check(t, parquet.Write(&out, edges, parquet.MaxRowsPerRowGroup(1000), parquet.PageBufferSize(500), parquet.Compression(&parquet.Snappy)))
	g, _, err := read("", out.String(), options{})
	storetest.Check(t, err)
	sameGraphAndOrder(t, g, storetest.GraphOf(pairs))
}
