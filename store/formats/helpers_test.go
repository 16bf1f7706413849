package formats_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

type options = formats.ReadOptions

// A listener keeps what an observer hears.
type listener struct {
	mutex       sync.Mutex
	notices     []string
	done, total int64
}

func (l *listener) Notice(text string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.notices = append(l.notices, text)
}

func (l *listener) Progress(_ string, done, total int64) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.done, l.total = done, total
}

func (l *listener) String() string { return strings.Join(l.notices, "\n") }

func listen() (context.Context, *listener) {
	heard := new(listener)
	return store.WithObserver(context.Background(), heard), heard
}

// piped hides all but Read, as a pipe does.
func piped(data []byte) io.Reader { return struct{ io.Reader }{bytes.NewReader(data)} }

func read(name, content string, o options) (*store.Graph, string, error) {
	ctx, heard := listen()
	g, err := formats.Read(ctx, o, formats.Input{Name: name, Reader: strings.NewReader(content)})
	return g, heard.String(), err
}

func write(t storetest.Failer, g *store.Graph, o formats.WriteOptions) (content []byte, notices string) {
	t.Helper()
	ctx, heard := listen()
	var out bytes.Buffer
	storetest.Check(t, formats.Write(ctx, &out, g, o))
	namesNoFlag(t, heard.String(), nil)
	return out.Bytes(), heard.String()
}

var commandFlag = regexp.MustCompile(`--[a-z]`)

// namesNoFlag checks that the library speaks of its own options, not of a command's flags.
func namesNoFlag(t storetest.Failer, notices string, err error) {
	t.Helper()
	if said := fmt.Sprintln(notices, err); commandFlag.MatchString(said) {
		t.Fatal("a flag is named in: ", said)
	}
}

// sketch lists a graph in its own order: "a>x" is an edge, and "a>" and ">x" are isolated nodes.
func sketch(g *store.Graph) string {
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

func sameGraph(t storetest.Failer, got, want *store.Graph, context ...any) {
	t.Helper()
	if got, want := storetest.Describe(got), storetest.Describe(want); !slices.Equal(got, want) {
		t.Fatal(append(context, "\ngot  ", got[:min(len(got), 40)], "\nwant ", want[:min(len(want), 40)])...)
	}
}

// A reading is a file and what must come of it.
type reading struct {
	about, file, content string
	options              options
	// graph is a sketch. If refusal is not "", the error must hold that instead.
	graph, notice, refusal string
}

func check(t *testing.T, cases []reading) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.about, func(t *testing.T) {
			g, notices, err := read(c.file, c.content, c.options)
			namesNoFlag(t, notices, err)
			switch {
			case c.refusal != "" && err == nil:
				t.Fatalf("got %q (%s), want an error with %q", sketch(g), notices, c.refusal)
			case c.refusal != "" && !strings.Contains(err.Error(), c.refusal), c.refusal == "" && err != nil:
				t.Fatalf("got the error %q, want %q", err, c.refusal+c.graph)
			case err == nil && sketch(g) != c.graph:
				t.Fatalf("got %q (%s), want %q", sketch(g), notices, c.graph)
			case !strings.Contains(notices, c.notice):
				t.Fatalf("the notices %q lack %q", notices, c.notice)
			}
		})
	}
}
