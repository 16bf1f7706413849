package formats_test

import (
	"archive/tar"
	"fmt"
	"strings"
	"testing"

	"github.com/bgq/bgq/store/formats"
)

func TestGMT(t *testing.T) {
	const sets = "s\tna\tA\tB\tC\nt\tna\tB\tC\tD\n"
	checkReads(t, []readCase{
		{about: "descriptions", file: "a.gmt", content: "s\t\tA\tB\t\t\r\n\nt\t\"5' end\tB\nu\tna\n", graph: "s>A s>B t>B u>"},
		{about: "compressed", file: "a.GMT.gz", content: gzipped(t, "s\tna\tA\n"), graph: "s>A"},
		{about: "weights", file: "a.gmt", content: "s\t\tA,1.0\tB,0\n", options: options{Where: keepPositive("weight")}, graph: "s>A >B"},
		{about: "commas in names", file: "a.gmt", content: "s\t\tPI3,4\t1,2-diol\n", graph: "s>PI3,4 s>1,2-diol"},
		{about: "a name twice", file: "a.gmt", content: "s\t\tA\ns\t\tB\n", graph: "s>A s (2)>B"},
		{about: "no descriptions", file: "a.gmt", content: "s\tA\tB\nt\tB\tA\n", graph: "s>B t>A", notice: "is also a gene"},
		{about: "no tabs", file: "a.gmt", content: "s na A\n", refusal: "line 1: a gene set needs"},
	})
	checkWarns(t, "gmt", map[string]bool{
		sets: true, "s\tcell growth\tA\nt\tcell death\tA\tB\n": true, "a\tx\t1\nb\ty\t2\n": false, "a\tNew York\t1\t2\nb\tSan Jose\t2\t3\n": false,
	}, options{})
}

// checkWarns checks which files draw a warning that ends in a format.
func checkWarns(t *testing.T, format string, files map[string]bool, o options) {
	t.Helper()
	for content, want := range files {
		_, notices, _ := read("", content, o)
		warning, _, _ := strings.Cut(notices, "\n")
		if got := strings.HasPrefix(warning, "warning") && strings.Contains(warning, fmt.Sprintf("%q", format)); got != want {
			t.Errorf("%.60q gave %q", content, notices)
		}
	}
}

func TestCountedLines(t *testing.T) {
	const lines, pairs = "2 a b\n0\n1 b\n1 a\n2 b c\n", "2 1 2\n2 1 3\n2 2 3\n2 3 4\n2 4 5\n"
	counted := options{Format: "counted"}
	checkReads(t, []readCase{
		{about: "unaided", content: lines, graph: "1>a 1>b 2> 3>b 4>a 5>b 5>c"},
		{about: "LDA-C", content: "2 0:1 7:3\n1 7:2\n", options: counted, graph: "1>0 1>7 2>7", notice: "ignored 3 weights"},
		{about: "colons in labels", content: "1,GO:1\n", options: counted, graph: "1>GO:1"},
		{about: "a wrong count", content: "1 a\n3 a b\n", options: counted, refusal: `line 2: it starts with "3"`},
		{about: "equally long", content: pairs, graph: "2>1 2>2 2>3 2>4", notice: "warning"},
	})
	checkWarns(t, "counted", map[string]bool{pairs: true, "1 a\n2 a b\n": true, "1 2\n1 3\n": false, pairs + "3 1 1\n": false}, options{})
	for _, format := range []string{"adjacency", "hyperedges"} {
		checkWarns(t, "counted", map[string]bool{lines: true, "1 a\n2 a b\n": false}, options{Format: format})
	}
}

func TestSimplices(t *testing.T) {
	const sizes, nodes, graph = "2\n1\n", "7\n8\n7\n", "7>1 7>2 8>1"
	for _, c := range []struct {
		format string
		files  []string // names and contents
		want   string
	}{
		{"", []string{"m-nverts.txt", sizes, "m-simplices.txt", nodes}, graph},
		{"", []string{"d/m-simplices.TXT.gz", gzipped(t, nodes), "m-nverts.txt", sizes, "m-times.txt", "5\n6\n"}, graph},
		{"", []string{"m-nverts.txt", sizes, "n-nverts.txt", "1\n", "m-simplices.txt", nodes, "n-simplices.txt", "8\n"}, graph + " 8>3"},
		{"", []string{"m.tar", tarred(t, tar.FormatPAX, "m/m-simplices.txt", nodes, "m/m-node-labels.txt", "7 Ann\n", "m/m-nverts.txt", sizes)}, `left out "m-node-labels.txt"`},
		{"", []string{"m-simplices.txt", "a x\na y\n"}, "a>x a>y"},
		{"", []string{"m-nverts.txt", sizes}, "give m-simplices.txt with it"},
		{"", []string{"m-simplices.txt", nodes, "n-nverts.txt", sizes}, "give m-nverts.txt with it"},
		{"", []string{"m-nverts.txt", sizes, "m-nverts.txt", sizes, "m-simplices.txt", nodes}, "one of a pair"},
		{"", []string{"m-nverts.txt", "2\n2\n", "m-simplices.txt", nodes}, "add up to 4, but m-simplices.txt lists 3 nodes"},
		{"", []string{"m-nverts.txt", "2\n-1\n"}, `line 2: "-1" is not the size`},
		{"", []string{"m-node-labels.txt", "7 Ann\n8 Bo\n", "m-nverts.txt", sizes}, "holds no edges"},
		{"simplices", []string{"m-node-labels.txt", "7 Ann\n", "m-nverts.txt", sizes, "m-simplices.txt", nodes}, graph},
		{"simplices", []string{"a", sizes, "b", nodes}, graph},
	} {
		var inputs []formats.Input
		for i := 0; i < len(c.files); i += 2 {
			inputs = append(inputs, formats.Input{Name: c.files[i], Reader: strings.NewReader(c.files[i+1])})
		}
		ctx, recorded := record()
		g, err := formats.Read(ctx, options{Format: c.format}, inputs...)
		if !strings.Contains(fmt.Sprint(recorded, err), c.want) && (err != nil || outline(g) != c.want) {
			t.Errorf("%.30q: got %v (%v), want %q", c.files, err, recorded, c.want)
		}
	}
}

func FuzzGMT(f *testing.F)     { fuzzReader(f, "gmt", nil, "s\t\"d\"\tA,1\t\n#\n") }
func FuzzCounted(f *testing.F) { fuzzReader(f, "counted", nil, "2 0:1 a\n0\n") }
