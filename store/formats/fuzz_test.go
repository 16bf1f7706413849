package formats_test

import (
	"archive/tar"
	"bytes"
	"context"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/internal/labels"
)

// fuzzReader holds a reader to this: whatever the bytes, it gives one line of
// error that is safe on a terminal, or a graph whose labels are clean and distinct.
func fuzzReader(f *testing.F, from string, wrap func(testing.TB, string) string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	for _, r := range sampleWriters(f) {
		if r.name == from {
			var content bytes.Buffer
			r.render(&content, withoutIsolated(3, 4))
			f.Add(content.String())
		}
	}
	f.Fuzz(func(t *testing.T, content string) {
		if wrap != nil {
			content = wrap(t, content)
		}
		// A header may rightly declare millions of nodes; the deadline ends that early.
		ctx, recorded := record()
		ctx, cancel := context.WithTimeout(ctx, 50*time.Millisecond)
		defer cancel()
		g, err := formats.Read(ctx, options{Format: from}, formats.Input{Reader: strings.NewReader(content)})
		if err != nil {
			recorded.Notice(err.Error())
		}
		for _, message := range recorded.All() {
			if strings.ContainsFunc(message, unicode.IsControl) {
				t.Errorf("the message %q holds a control character", message)
			}
		}
		for s := store.Left; err == nil && s <= store.Right; s++ {
			for node := range uint32(min(g.NumNodes(s), 1000)) {
				label := g.Labels(s).Label(node)
				found, _ := g.Labels(s).Find(label)
				if labels.Check(label) != nil || labels.Clean(label) != label || found != node {
					t.Errorf("the label %q is unclean or not distinct", label)
				}
			}
		}
	})
}

func FuzzRecognition(f *testing.F) {
	fuzzReader(f, "", nil, "sep=;\nTitle\n\n,person;place\n0;Zo\xeb;\"a\nb\"\n", "\xff\xfea\x00,\x00b\x00", "# user item\n1 2 0.5\n#3 4\n",
		",x,y,Total\na,1,0,1\nb,0,2,2\n", "x y\na 1 0\n", "# Directed graph\n# Nodes: 2\n1\t2\n", "<graphml/>", "dl nr=1", "graph [ ]", "[[1,2]]")
}

func FuzzEdges(f *testing.F)  { fuzzReader(f, "edges", nil, "a x {}\nb y\n", "1::2::3\n") }
func FuzzMatrix(f *testing.F) { fuzzReader(f, "matrix", nil, ",x,y\na,1,x\n") }
func FuzzKONECT(f *testing.F) { fuzzReader(f, "konect", nil, "% bip positive\n1 1 2 3\n") }
func FuzzHMETIS(f *testing.F) {
	fuzzReader(f, "hmetis", nil, "1 2 11\n9 2\n5\n5\n", "99999999999999999999\x1b 1\n")
}
func FuzzHyperedges(f *testing.F) { fuzzReader(f, "hyperedges", nil, "a,\"b\"\n,c\n") }
func FuzzAdjacency(f *testing.F)  { fuzzReader(f, "adjacency", nil, "a: x, y\nb : z\n") }
func FuzzGraphML(f *testing.F)    { fuzzReader(f, "graphml", nil) }
func FuzzGEXF(f *testing.F)       { fuzzReader(f, "gexf", nil) }
func FuzzGML(f *testing.F)        { fuzzReader(f, "gml", nil) }
func FuzzHIF(f *testing.F)        { fuzzReader(f, "hif", nil) }
func FuzzJSON(f *testing.F)       { fuzzReader(f, "json", nil, `[["a", 1], [null, {}]]`) }

func FuzzMatrixMarket(f *testing.F) {
	fuzzReader(f, "mtx", nil, "%%MatrixMarket matrix array real skew-symmetric\n2 2\n1\n", "%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 0 1\n")
}

func FuzzPajek(f *testing.F) {
	fuzzReader(f, "pajek", nil, "*Network n\n*Vertices 3 1\n1 \"&#34;\"\n*Matrix\n1 0\n*Arcslist\n2 1\n*Vertices 1\n")
}

func FuzzDL(f *testing.F) {
	fuzzReader(f, "dl", nil, "dl nr=1 nc=2 nm=2\nlabels embedded\ndata:\nx y\na 1 0\n!\n", "dl nr=1 nc=1 format=el2\nrow labels:\na\ndata:\n1 1 2\n")
}

func FuzzParquet(f *testing.F) {
	var seeds []string
	for _, variant := range parquetVariants(f, 5) {
		seeds = append(seeds, variant)
	}
	slices.Sort(seeds)
	fuzzReader(f, "parquet", nil, seeds...)
}

// FuzzXLSX varies a workbook's parts, as a changed archive fails its checksum.
func FuzzXLSX(f *testing.F) {
	fuzzReader(f, "", func(t testing.TB, parts string) string {
		rows, rest, _ := strings.Cut(parts, "|")
		shared, styles, _ := strings.Cut(rest, "|")
		return workbook(t, rows, shared, styles)
	}, typedRows+`<mergeCell ref="B4:B5"/>|`+typedStrings+"|"+typedStyles)
}

func FuzzArchives(f *testing.F) {
	fuzzReader(f, "", nil, tarred(f, tar.FormatPAX, "é/a", visitRows)[:2600], zipped(f, "a", visitRows), gzipped(f, visitRows))
}

// FuzzFastPath compares the fast path with the general one, which a filter forces.
func FuzzFastPath(f *testing.F) {
	f.Add("1 2\n30 400000000 \r\n007 1\n", byte(' '))
	f.Add("1,2\n12345678,0\n", byte(','))
	for _, id := range []string{"", "0", "00", "07", "12345678", "123456789", "1:", "/1", "1\r", "1\t2"} {
		f.Add("1,"+id+"\r\n7,0\n", byte(','))
		f.Add(id+",1\n0,7\n", byte(','))
		f.Add(id+"\n", byte(','))
	}
	all := func([]string) (func([]string) (bool, error), error) {
		return func([]string) (bool, error) { return true, nil }, nil
	}
	f.Fuzz(func(t *testing.T, lines string, separator byte) {
		plain := "5" + string(rune(separator)) + "6\n"
		content := strings.Repeat(plain, 1001) + lines + strings.Repeat(plain, 9)
		fast, _, fastErr := read("", content, options{})
		general, _, err := read("", content, options{Where: all})
		if (err == nil) != (fastErr == nil) || err != nil && err.Error() != fastErr.Error() {
			t.Fatalf("got %v, want %v", fastErr, err)
		}
		if err == nil {
			sameGraphAndOrder(t, fast, general)
		}
	})
}

func FuzzRoundTrip(f *testing.F) {
	f.Add("user", "item", "#", "1", byte(0))
	f.Fuzz(func(t *testing.T, a, x, b, y string, format byte) {
		g, err := store.GraphOf([2]string{a, x}, [2]string{b, y})
		if err == nil && len(a+x+b+y) < 10_000 {
			roundTrip(t, g, formats.Writable()[int(format)%len(formats.Writable())])
		}
	})
}
