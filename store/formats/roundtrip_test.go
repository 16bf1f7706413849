package formats_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/internal/labels"
	"github.com/bgq/bgq/store/storetest"
)

// awkwardPieces are pieces of labels that some reader could take for something else.
var awkwardPieces = []string{
	"0", "1", "2", "007", "1.5", "-1", "a", "b", "Ann", "Zoë", "日本", "😀", " ", ",", ";", "|", "::", "\t", "\n", "\r", "\r\n", `"`, `""`, "'", `\`,
	"#", "%", "left", "right", "source", "target", "person", "place", "id", "NA", "null", "Total", "*Vertices", "DL", "nr=1", "graph [", "% bip",
	"%%MatrixMarket", "{", "{}", "[", "[1]", "<a>", "<html>", "</a>", "<?xml", "&amp;", "&#34;", "_x0041_", "_x0041", "\ufeff", "\ufffd", "\uffff", "\x00", "\x1b", "=1+1",
	"sep=;", "PK\x03\x04", "PAR1", "\x15", "BZh91AY&SY", "%PDF-", "\u00a0", "\u0085", "\u2028",
}

func awkwardGraph(t *rapid.T) *store.Graph {
	label := rapid.Custom(func(t *rapid.T) string {
		return labels.Clean(strings.Join(rapid.SliceOfN(rapid.SampledFrom(awkwardPieces), 1, rapid.SampledFrom([]int{1, 3}).Draw(t, "most")).Draw(t, "pieces"), ""))
	})
	var nodes [2]*store.Labels
	for s := range nodes {
		all := rapid.SliceOfNDistinct(label, 0, 6, rapid.ID).Draw(t, "labels")
		var err error
		nodes[s], err = store.NewLabels(label.Draw(t, "name"), slices.DeleteFunc(all, func(label string) bool { return label == "" }))
		storetest.Check(t, err)
	}
	var edges []store.Edge
	for i := range nodes[0].Len() * nodes[1].Len() {
		if rapid.Bool().Draw(t, "joined") {
			edges = append(edges, store.Edge{Left: uint32(i / nodes[1].Len()), Right: uint32(i % nodes[1].Len())})
		}
	}
	g, err := store.NewGraph(nodes[0], nodes[1], edges)
	storetest.Check(t, err)
	return g
}

// asKeptBy returns as much of a graph as a format can hold.
func asKeptBy(g *store.Graph, format string) *store.Graph {
	switch format {
	case "pajek", "graphml", "hif":
		return g
	case "mtx", "konect":
		var numbers [2][]uint32
		for s := range numbers {
			side := g.Labels(store.Side(s))
			order, own := make([]uint32, side.Len()), true
			for i := range order {
				node, ok := side.Find(fmt.Sprint(i + 1))
				order[node], own = uint32(i), own && ok
			}
			for i := 0; !own && i < len(order); i++ {
				order[i] = uint32(i)
			}
			numbers[s] = order
		}
		var edges []store.Edge
		for e := range g.Edges() {
			edges = append(edges, store.Edge{Left: numbers[0][e.Left], Right: numbers[1][e.Right]})
		}
		return storetest.Numbered(len(numbers[0]), len(numbers[1]), edges)
	}
	return storetest.GraphOf(storetest.Pairs(g))
}

func roundTrip(t storetest.Failer, g *store.Graph, format string) {
	t.Helper()
	content, _ := write(t, g, formats.WriteOptions{Format: format})
	got, err := formats.Read(context.Background(), options{}, formats.Input{Reader: piped(content)})
	if err != nil {
		t.Fatal(err, fmt.Sprintf(" in %.500q", content))
	}
	sameGraph(t, got, asKeptBy(g, format), fmt.Sprintf("%.500q", content))
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	for _, format := range formats.Writable() {
		t.Run(format, func(t *testing.T) {
			rapid.Check(t, func(t *rapid.T) { roundTrip(t, awkwardGraph(t), format) })
			roundTrip(t, storetest.GraphOf(nil), format)
			roundTrip(t, storetest.Random(1, 500, 700, 5000), format)
		})
	}
}

func TestEveryAwkwardLabelMayComeFirst(t *testing.T) {
	for _, label := range awkwardPieces {
		if labels.Clean(label) != "" {
			for _, format := range formats.Writable() {
				roundTrip(t, storetest.GraphOf([][2]string{{label, label}, {"a", label}}), format)
			}
		}
	}
}

func TestExtensionsChooseFormatAndCompression(t *testing.T) {
	g := storetest.GraphOf([][2]string{{"a", "x"}})
	for name, want := range map[string]string{
		"g.csv.gz": "(gzip) as a table of edges separated by commas", "g.NET.bz2": "(bzip2) as a two-mode Pajek", "g.json.xz": "(xz) as a HIF",
		"g.parquet.zst": "(zstd) as a table of edges in Parquet", "g.xlsx.zip": "(zip) as a table of edges in the sheet", "g.mtx": "Matrix Market",
		"dir.csv/g": "tabs", "g.gz": "(gzip) as a table of edges separated by tabs", "out.crime": "KONECT", "out.csv": "commas",
	} {
		content, _ := write(t, g, formats.WriteOptions{Name: name})
		_, notices, err := read("", string(content), options{})
		if err != nil || !strings.Contains(notices, want) {
			t.Errorf("%s: got %q and %v, want %q", name, notices, err, want)
		}
	}
}

func TestWhatIsWritten(t *testing.T) {
	named := func(left, right string) *store.Graph {
		g, _, err := read("", left+","+right+"\na,x\n", options{Left: "1", Right: "2", Header: formats.WithHeader})
		storetest.Check(t, err)
		return g
	}
	formulas := storetest.GraphOf([][2]string{{"=1+1", "-2"}, {"=1+1", "@x"}})
	for _, c := range []struct {
		graph           *store.Graph
		options         formats.WriteOptions
		content, notice string
	}{
		{graph: storetest.GraphOf([][2]string{{"a b", "x,y"}, {"#c", `"`}, {"a b", `"`}}), content: "a b\tx,y\na b\t\"\"\"\"\n\"#c\"\t\"\"\"\"\n"},
		{graph: storetest.GraphOf(nil), content: "left\tright\n"},
		{graph: storetest.GraphOf([][2]string{{"user", "item"}}), content: "left\tright\nuser\titem\n"},
		{graph: named("person", "place"), content: "a\tx\n"},
		{graph: named("person", "place"), options: formats.WriteOptions{Format: "csv"}, content: "person,place\na,x\n"},
		{graph: named("target", "source"), options: formats.WriteOptions{Format: "csv"}, content: "left,right\na,x\n"},
		{graph: storetest.Numbered(2, 1, []store.Edge{{}}), content: "1\t1\n", notice: "leaves out 1 node with no edge"},
		{graph: formulas, options: formats.WriteOptions{Format: "csv"}, content: "left,right\n=1+1,-2\n=1+1,@x\n", notice: `2 labels as a formula, such as "=1+1"; use WriteOptions.EscapeFormulas`},
		{graph: formulas, options: formats.WriteOptions{Format: "csv", EscapeFormulas: true}, content: "left,right\n'=1+1,-2\n'=1+1,'@x\n", notice: "put a '"},
		{graph: formulas, options: formats.WriteOptions{Format: "konect"}, content: "% bip unweighted\n% 2 1 2\n1\t1\n1\t2\n", notice: "cannot hold labels"},
		{graph: storetest.GraphOf([][2]string{{"2", "1"}, {"1", "2"}}), options: formats.WriteOptions{Format: "konect"}, content: "% bip unweighted\n% 2 2 2\n2\t1\n1\t2\n"},
	} {
		content, notices := write(t, c.graph, c.options)
		if string(content) != c.content || !strings.Contains(notices, c.notice) || c.notice == "" && notices != "" {
			t.Errorf("got %q and %q, want %q and %q", content, notices, c.content, c.notice)
		}
	}
}

var errFull = errors.New("disk full")

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWritingStops(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	g := storetest.Complete(10, 10)
	for _, format := range formats.Writable() {
		if err := formats.Write(t.Context(), fullDisk{}, g, formats.WriteOptions{Format: format}); !errors.Is(err, errFull) {
			t.Errorf("%s on a full disk: got %v", format, err)
		}
		if err := formats.Write(cancelled, io.Discard, g, formats.WriteOptions{Format: format}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s when cancelled: got %v", format, err)
		}
	}
	if err := formats.Write(t.Context(), io.Discard, storetest.Complete(1024, 1024), formats.WriteOptions{Format: "xlsx"}); !errors.Is(err, store.ErrLimit) {
		t.Errorf("more rows than a sheet holds: got %v", err)
	}
}

func TestBadOptionsTouchNothing(t *testing.T) {
	for _, o := range []options{{Format: "dot"}, {Encoding: "klingon"}, {Left: "0"}, {Separator: `"`}, {Member: "["}, {Header: 9}} {
		_, err := formats.ReadFiles(t.Context(), o, "missing")
		namesNoFlag(t, "", err)
		if !errors.Is(err, formats.ErrOption) {
			t.Errorf("%+v: got %v", o, err)
		}
	}
	for _, o := range []formats.WriteOptions{{Format: "dot"}, {Format: "gexf"}, {Name: "g.gml.gz"}, {Name: "g.tar.gz"}} {
		var out bytes.Buffer
		err := formats.Write(t.Context(), &out, storetest.GraphOf(nil), o)
		namesNoFlag(t, "", err)
		if !errors.Is(err, formats.ErrOption) || out.Len() > 0 {
			t.Errorf("%+v: got %v and %q", o, err, out.String())
		}
	}
}
