package formats_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

type options = formats.ReadOptions

func record() (context.Context, *storetest.Notices) {
	recorded := new(storetest.Notices)
	return store.WithObserver(context.Background(), recorded), recorded
}

// piped hides all but Read, as a pipe does.
func piped(data []byte) io.Reader { return struct{ io.Reader }{bytes.NewReader(data)} }

func read(name, content string, o options) (*store.Graph, string, error) {
	ctx, recorded := record()
	g, err := formats.Read(ctx, o, formats.Input{Name: name, Reader: strings.NewReader(content)})
	return g, recorded.String(), err
}

func write(t storetest.Failer, g *store.Graph, o formats.WriteOptions) (content []byte, notices string) {
	t.Helper()
	ctx, recorded := record()
	var out bytes.Buffer
	storetest.Check(t, formats.Write(ctx, &out, g, o))
	namesNoFlag(t, recorded.String(), nil)
	return out.Bytes(), recorded.String()
}

var commandFlag = regexp.MustCompile(`--[a-z]`)

// namesNoFlag checks that the library speaks of its own options, not of a command's flags.
func namesNoFlag(t storetest.Failer, notices string, err error) {
	t.Helper()
	said := fmt.Sprintln(notices, err)
	if commandFlag.MatchString(said) {
		t.Fatal("a flag is named in: ", said)
	}
}

// outline lists a graph in its own order: "a>x" is an edge, and "a>" and ">x" are isolated nodes.
func outline(g *store.Graph) string {
	var parts []string
	left, right := g.Labels(store.Left), g.Labels(store.Right)
	for node := range uint32(left.Len()) {
		if len(g.Neighbors(store.Left, node)) == 0 {
			parts = append(parts, left.Label(node)+">")
		}
		for _, other := range g.Neighbors(store.Left, node) {
			parts = append(parts, left.Label(node)+">"+right.Label(other))
		}
	}
	for node, degree := range g.Degrees(store.Right) {
		if degree == 0 {
			parts = append(parts, ">"+right.Label(uint32(node)))
		}
	}
	return strings.Join(parts, " ")
}

func sameGraph(t storetest.Failer, g, wanted *store.Graph, context ...any) {
	t.Helper()
	got, want := storetest.Describe(g), storetest.Describe(wanted)
	if !slices.Equal(got, want) {
		t.Fatal(append(context, "\ngot  ", got[:min(len(got), 40)], "\nwant ", want[:min(len(want), 40)])...)
	}
}

// A readCase is a file and what must come of it.
type readCase struct {
	about, file, content string
	options              options
	// graph is an outline. If refusal is not "", the error must hold that instead.
	graph, notice, refusal string
	// advised, unless "", is the outline that the first suggestion gives, and quiet says that
	// there is no warning. With either, an empty graph is not compared.
	advised string
	quiet   bool
}

func checkReads(t *testing.T, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.about, func(t *testing.T) {
			g, notices, err := read(c.file, c.content, c.options)
			namesNoFlag(t, notices, err)
			switch {
			case c.refusal != "" && err == nil:
				t.Fatalf("got %q (%s), want an error with %q", outline(g), notices, c.refusal)
			case c.refusal != "" && !strings.Contains(err.Error(), c.refusal), c.refusal == "" && err != nil:
				t.Fatalf("got the error %q, want %q", err, c.refusal+c.graph)
			case err == nil && outline(g) != c.graph && (c.graph != "" || c.advised == "" && !c.quiet):
				t.Fatalf("got %q (%s), want %q", outline(g), notices, c.graph)
			case !strings.Contains(notices, c.notice):
				t.Fatalf("the notices %q lack %q", notices, c.notice)
			}
			checkAdvice(t, c)
		})
	}
}

// sameGraphAndOrder also compares the numbers of the nodes.
func sameGraphAndOrder(t *testing.T, g, wanted *store.Graph) {
	t.Helper()
	got, want := outline(g), outline(wanted)
	if got != want {
		t.Fatalf("got %.300q, want %.300q", got, want)
	}
}

// keepPositive is the filter that keeps the rows with a number above 0 in a column.
func keepPositive(name string) func([]string) (func([]string) (bool, error), error) {
	return func(columns []string) (func([]string) (bool, error), error) {
		for c, column := range columns {
			if column == name {
				return func(row []string) (bool, error) {
					value, err := strconv.ParseFloat(row[c], 64)
					return value > 0, err
				}, nil
			}
		}
		return nil, fmt.Errorf("no column %q", name)
	}
}
