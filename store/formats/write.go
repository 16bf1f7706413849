package formats

import (
	"archive/zip"
	"bufio"
	"cmp"
	"context"
	"io"
	"iter"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/unpack"
)

// WriteOptions choose what [Write] writes. The zero value gives lines of
// left<TAB>right, with a header only if they would not read back without one.
type WriteOptions struct {
	// Format is one of [Writable]. If it is "", Name's extension decides.
	Format string
	// Name is the name of the file. One that ends in .gz, .bz2, .xz, .zst or .zip is compressed.
	Name string
	// EscapeFormulas puts a ' before each label in CSV or
	// TSV that a spreadsheet would run, such as =1+1.
	EscapeFormulas bool
}

// Write writes a graph so that [Read] gives it back with no options, as far as
// the format can hold it. The context's [store.Observer] hears what it cannot:
// labels, or nodes with no edge. Write does not close w.
func Write(ctx context.Context, w io.Writer, g *store.Graph, options WriteOptions) error {
	out := &sink{ctx: ctx, graph: g, options: options, labels: [2]*store.Labels{g.Labels(store.Left), g.Labels(store.Right)}}
	compress, name := compression(options.Name)
	f, err := out.choose(name)
	if err != nil {
		return err
	}
	out.format = f.name
	packed, err := compress(w)
	if err != nil {
		return err
	}
	out.buffer = bufio.NewWriterSize(packed, 128<<10)
	err = cmp.Or(f.write(out), out.err, ctx.Err())
	if err == nil {
		err = out.buffer.Flush()
	}
	if err != nil {
		return err // unfinished, so that no reader takes it for whole
	}
	return packed.Close()
}

func (out *sink) choose(name string) (format, error) {
	writable := strings.Join(Writable(), ", ")
	if out.options.Format != "" {
		f, _ := called(out.options.Format)
		if f.write == nil {
			return f, badOption("%v %q is none of %s", message.WriteFormat, out.options.Format, writable)
		}
		return f, nil
	}
	f, known := ofFile(name)
	switch extension := strings.ToLower(path.Ext(filepath.Base(name))); {
	case f.write != nil:
		return f, nil
	case known || extension == ".tar" || extension == ".tgz" || extension == ".xls":
		return f, badOption("%s files cannot be written; choose another extension, or one of %s with %v", extension, writable, message.WriteFormat)
	case strings.HasPrefix(filepath.Base(name), "out."):
		f, _ = called("konect")
		out.notef("out.NAME is how KONECT names a network, so this is in its format; choose another with %v", message.WriteFormat)
		return f, nil
	case extension != "" && name != "":
		out.notef("%q names no format, so this is TSV; choose another with %v", extension, message.WriteFormat)
	}
	f, _ = called("tsv")
	return f, nil
}

// compression returns what a file's name asks for, and the name of what goes inside.
func compression(name string) (func(io.Writer) (io.WriteCloser, error), string) {
	if codec, inner := unpack.CodecOf(name); codec != nil {
		return codec.Writer, inner
	}
	if extension := path.Ext(name); strings.EqualFold(extension, ".zip") {
		inner := strings.TrimSuffix(name, extension)
		return func(w io.Writer) (io.WriteCloser, error) {
			archive := zip.NewWriter(w)
			member, err := archive.Create("graph" + path.Ext(filepath.Base(inner)))
			return closer{member, archive.Close}, err
		}, inner
	}
	return func(w io.Writer) (io.WriteCloser, error) { return closer{w, func() error { return nil }}, nil }, name
}

type closer struct {
	io.Writer
	close func() error
}

func (c closer) Close() error { return c.close() }

// A sink is one file being written. It keeps the first error, after which its
// iterators end, so a format's writer need not check each write.
type sink struct {
	ctx     context.Context
	graph   *store.Graph
	labels  [2]*store.Labels
	options WriteOptions
	format  string
	buffer  *bufio.Writer
	err     error
}

func (out *sink) Write(p []byte) (int, error) {
	out.put(p)
	if out.err != nil {
		return 0, out.err
	}
	return len(p), nil
}

// line returns an empty slice to append to and give to put.
func (out *sink) line() []byte { return out.buffer.AvailableBuffer() }

func (out *sink) put(line []byte) {
	if out.err == nil {
		_, out.err = out.buffer.Write(line)
	}
}

func (out *sink) print(parts ...string) {
	line := out.line()
	for _, part := range parts {
		line = append(line, part...)
	}
	out.put(line)
}

func (out *sink) notef(format string, args ...any) {
	message.Noticef(out.ctx, format, args...)
}

// going reports whether to go on after that many steps.
func (out *sink) going(steps int) bool {
	if steps%4096 == 0 && out.err == nil {
		out.err = out.ctx.Err()
	}
	return out.err == nil
}

func (out *sink) edges() iter.Seq[store.Edge] {
	return func(yield func(store.Edge) bool) {
		observer, done, total := store.ObserverFrom(out.ctx), 0, int64(out.graph.NumEdges())
		for e := range out.graph.Edges() {
			if !out.going(done) || !yield(e) {
				return
			}
			if done++; done%(1<<16) == 0 || int64(done) == total {
				observer.Progress("writing", int64(done), total)
			}
		}
	}
}

// nodes yields the nodes of a side with their labels.
func (out *sink) nodes(s store.Side) iter.Seq2[uint32, string] {
	return func(yield func(uint32, string) bool) {
		for node := range uint32(out.labels[s].Len()) {
			if !out.going(int(node)) || !yield(node, out.labels[s].Label(node)) {
				return
			}
		}
	}
}

func (out *sink) ends(e store.Edge) (left, right string) {
	return out.labels[store.Left].Label(e.Left), out.labels[store.Right].Label(e.Right)
}

// countLabels returns how many labels pass a test, and the first.
func (out *sink) countLabels(test func(string) bool) (count int, first string) {
	for _, s := range store.Sides() {
		for _, label := range out.nodes(s) {
			if test(label) {
				count, first = count+1, cmp.Or(first, label)
			}
		}
	}
	return count, first
}

// noteIsolated is for formats that list only edges.
func (out *sink) noteIsolated() {
	isolated := 0
	for _, s := range store.Sides() {
		for _, degree := range out.graph.Degrees(s) {
			if degree == 0 {
				isolated++
			}
		}
	}
	if isolated > 0 {
		out.notef("%s cannot hold isolated nodes, so it leaves out %s with no edge; pajek, graphml and hif keep them", out.format, text.Count(isolated, "node"))
	}
}

// writeNumbered writes the edges as pairs of numbers from 1, for formats that
// hold no labels. A side labelled 1 to n, in any order, keeps those numbers.
func (out *sink) writeNumbered(separator byte) {
	var numbers [2][]uint32
	lost := false
	for _, s := range store.Sides() {
		numbers[s] = make([]uint32, out.labels[s].Len())
		own := true
		for node, label := range out.nodes(s) {
			i, err := position(len(numbers[s]), label, "")
			if own = err == nil && label[0] > '0'; !own {
				break
			}
			numbers[s][node] = uint32(i) + 1
		}
		for node := 0; !own && node < len(numbers[s]); node++ {
			numbers[s][node], lost = uint32(node)+1, true
		}
	}
	if lost {
		out.notef("%s cannot hold labels, so nodes are numbered from 1 in the graph's order; pajek, graphml and hif keep them", out.format)
	}
	for e := range out.edges() {
		out.pair(uint64(numbers[store.Left][e.Left]), separator, uint64(numbers[store.Right][e.Right]))
	}
}

func (out *sink) pair(a uint64, separator byte, b uint64) {
	out.put(append(strconv.AppendUint(append(strconv.AppendUint(out.line(), a, 10), separator), b, 10), '\n'))
}

// pairs yields the labels of each edge.
func (out *sink) pairs() iter.Seq[[2]string] {
	return func(yield func([2]string) bool) {
		for e := range out.edges() {
			if left, right := out.ends(e); !yield([2]string{left, right}) {
				return
			}
		}
	}
}
