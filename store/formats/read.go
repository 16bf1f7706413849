package formats

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
	"github.com/bgq/bgq/store/formats/internal/unpack"
)

// An Input is one file to read.
type Input struct {
	// Name gives the extension and stands in messages. "" and "-" are standard input.
	Name string
	// Reader is read from where it stands, and may be a pipe. Archives, xlsx and
	// Parquet go through a temporary file unless it is an io.ReaderAt and io.Seeker.
	Reader io.Reader
}

// ReadFiles is [Read] on the files at these paths.
func ReadFiles(ctx context.Context, options ReadOptions, paths ...string) (*store.Graph, error) {
	r, err := newGraphReader(ctx, options, len(paths))
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		if err := errors.Join(r.add(Input{path, file}), file.Close()); err != nil {
			return nil, err
		}
	}
	return r.finish()
}

// Read returns the one graph that the inputs hold together: a label on one side
// is the same node in all of them. Nodes are numbered as they are declared or
// first appear, and a header names the sides. Anything past a stated limit is a
// [store.ErrLimit]. If ctx is cancelled while a pipe is silent, Read returns
// and leaves one call of the pipe's Read waiting.
func Read(ctx context.Context, options ReadOptions, inputs ...Input) (*store.Graph, error) {
	r, err := newGraphReader(ctx, options, len(inputs))
	if err != nil {
		return nil, err
	}
	for _, in := range inputs {
		if err := r.add(in); err != nil {
			return nil, err
		}
	}
	return r.finish()
}

// A graphReader is what all the files of one graph share.
type graphReader struct {
	ctx      context.Context
	options  ReadOptions // with Format and Separator in their plain forms
	encoding text.Encoding
	graph    *build.Builder
	// hyperedges counts those with no label, which are numbered through all files.
	hyperedges int
	simplices  simplexSets
	// hasPairs says that a file listed pairs of labels, and hasListedLabels that one had
	// labels which ReadOptions.Missing applies to.
	hasPairs, hasListedLabels bool
	// ignored has the entries of ReadOptions.Ignore that have matched.
	ignored map[string]bool
}

func newGraphReader(ctx context.Context, options ReadOptions, inputs int) (*graphReader, error) {
	if err := options.normalise(); err != nil {
		return nil, err
	}
	encoding, err := text.LookupEncoding(options.Encoding)
	if err != nil {
		return nil, badOption("%v", err)
	}
	if inputs == 0 {
		return nil, badOption("there is no file to read")
	}
	return &graphReader{ctx: ctx, options: options, encoding: encoding, graph: build.New(ctx, options.Undirected), ignored: map[string]bool{}, simplices: simplexSets{}}, nil
}

func (r *graphReader) add(in Input) error {
	var done []*sourceFile
	err := unpack.Each(r.ctx, in.Name, in.Reader, r.options.Member, func(file *unpack.File) error {
		s := &sourceFile{graphReader: r, file: file}
		done = append(done, s)
		return s.read()
	})
	for i, s := range done {
		s.preview(err != nil && i == len(done)-1)
		if err == nil {
			s.report()
		}
	}
	return err
}

func (r *graphReader) finish() (*store.Graph, error) {
	if err := r.simplices.checkPaired(); err != nil {
		return nil, err
	}
	for _, name := range r.options.Ignore {
		if !r.ignored[name] {
			return nil, message.Errorf("%v %q names no column or row of a matrix", message.Ignore, name)
		}
	}
	warnings := make([]error, len(labelChecks))
	parallel.All(len(warnings), func(i int) { warnings[i] = labelChecks[i].find(r) })
	for _, warning := range warnings {
		if warning != nil {
			message.Warnf(r.ctx, "%v", warning)
		}
	}
	added := r.graph.Added()
	g, err := r.graph.Graph()
	if err == nil && r.options.Fold {
		g, err = r.fold(g)
	}
	if err == nil && r.options.Undirected {
		g, err = build.TwoColour(g, r.options.Known)
	}
	if err != nil {
		return nil, err
	}
	repeats := added - g.NumEdges()
	if repeats > 0 {
		message.Noticef(r.ctx, "merged %s", text.Count(repeats, "repeated edge"))
	}
	return g, nil
}

func (r *graphReader) fold(g *store.Graph) (*store.Graph, error) {
	all := r.options.Known
	known, copies := [2][]*store.Labels{{all[store.Left]}, {all[store.Right]}}, 1
	if r.options.Undirected {
		known, copies = [2][]*store.Labels{all[:], all[:]}, 2
	}
	g, merged, err := build.Fold(g, known)
	if merged > 0 {
		message.Noticef(r.ctx, "merged %s into another spelling", text.Count(merged/copies, "label"))
	}
	return g, err
}
