package formats

import (
	"archive/zip"
	"bufio"
	"cmp"
	"context"
	"io"
	"path"
	"path/filepath"
	"strings"

	"github.com/bgq/bgq/internal/message"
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
// labels, or nodes with no edge. Write may call w on any goroutine, but never
// on two at once, and does not close it.
func Write(ctx context.Context, w io.Writer, g *store.Graph, options WriteOptions) error {
	out := &outputFile{ctx: ctx, graph: g, options: options, labels: [2]*store.Labels{g.Labels(store.Left), g.Labels(store.Right)}}
	compress, name := compression(options.Name)
	f, err := out.chooseFormat(name)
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

func (out *outputFile) chooseFormat(name string) (format, error) {
	writable := strings.Join(Writable(), ", ")
	if out.options.Format != "" {
		f, _ := formatNamed(out.options.Format)
		if f.write == nil {
			return f, badOption("%v %q is none of %s", message.WriteFormat, out.options.Format, writable)
		}
		return f, nil
	}
	f, known := formatOfFile(name)
	extension := strings.ToLower(path.Ext(filepath.Base(name)))
	switch {
	case f.write != nil:
		return f, nil
	case known || extension == ".tar" || extension == ".tgz" || extension == ".xls":
		return f, badOption("%s files cannot be written; choose another extension, or one of %s with %v", extension, writable, message.WriteFormat)
	case strings.HasPrefix(filepath.Base(name), "out."):
		f, _ = formatNamed("konect")
		out.notef("out.NAME is how KONECT names a network, so this is in its format; choose another with %v", message.WriteFormat)
		return f, nil
	case extension != "" && name != "":
		out.notef("%q names no format, so this is TSV; choose another with %v", extension, message.WriteFormat)
	}
	f, _ = formatNamed("tsv")
	return f, nil
}

// compression returns what a file's name asks for, and the name of what goes inside.
func compression(name string) (func(io.Writer) (io.WriteCloser, error), string) {
	codec, inner := unpack.CodecOf(name)
	if codec != nil {
		return codec.Writer, inner
	}
	extension := path.Ext(name)
	if strings.EqualFold(extension, ".zip") {
		inner := strings.TrimSuffix(name, extension)
		return func(w io.Writer) (io.WriteCloser, error) {
			archive := zip.NewWriter(w)
			member, err := archive.Create("graph" + path.Ext(filepath.Base(inner)))
			return writeCloser{member, archive.Close}, err
		}, inner
	}
	return func(w io.Writer) (io.WriteCloser, error) { return writeCloser{w, func() error { return nil }}, nil }, name
}

type writeCloser struct {
	io.Writer
	close func() error
}

func (c writeCloser) Close() error { return c.close() }
