// Package unpack finds the data inside compressed files and archives, within
// limits on how far they expand.
package unpack

import (
	"archive/zip"
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// MaxLayers is how many compressions and archives may lie around the data.
const MaxLayers = 4

// A File is data with no compression or archive left around it.
type File struct {
	*bufio.Reader
	// Name is the name of the data itself, and Title how messages speak of it.
	Name, Title string
	// Head is its first bytes, which Reader gives too.
	Head string
	// Layers names what it was packed in, from the outside in.
	Layers []string
	// Workbook is set if the file is an xlsx workbook, which is a zip archive.
	Workbook *zip.Reader

	meter  *meter
	random *io.SectionReader
	spool  *os.File
}

// Each calls visit with the data in an input: once, or for each member of an
// archive that the pattern matches. Its errors name the file. If ctx is
// cancelled, one Read of a pipe may still be waiting when it returns.
func Each(ctx context.Context, name string, r io.Reader, pattern string, visit func(*File) error) error {
	f := &File{Name: name, Title: text.Plain(name), meter: &meter{ctx: ctx}}
	if name == "" || name == "-" {
		f.Title = "standard input"
	}
	if whole := section(r); whole != nil {
		f.meter.size = whole.Size()
		f.random = io.NewSectionReader(seekable{f.meter, whole}, 0, whole.Size())
		r = f.random
	} else {
		r = &pipe{meter: f.meter, in: r, buffer: make([]byte, 256<<10)}
	}
	f.Reader = bufio.NewReader(r)
	return f.open(pattern, visit)
}

// Random returns a file that has not been read yet for reading in any order.
// A stream is copied to a temporary file, which lasts until visit returns.
func (f *File) Random() (*io.SectionReader, error) {
	if f.random != nil {
		return f.random, nil
	}
	var err error
	if f.spool, err = os.CreateTemp("", "bgq-"); err != nil {
		return nil, err
	}
	_ = os.Remove(f.spool.Name()) // at once where the system allows it, so that a kill leaves nothing
	size, err := io.Copy(f.spool, f.Reader)
	f.random = io.NewSectionReader(f.spool, 0, size)
	return f.random, err
}

// Expand returns a reader of something of that kind that is unpacked from the
// file, which counts against the limit on expansion.
func (f *File) Expand(kind string, r io.Reader) io.Reader {
	return &expansion{meter: f.meter, kind: kind, in: r}
}

// Charge counts bytes that are about to be unpacked against the limit.
func (f *File) Charge(bytes int64) error { return f.meter.charge(bytes) }

func (f *File) open(pattern string, visit func(*File) error) error {
	defer f.dropSpool()
	head, err := f.Peek(tarBlock)
	if err != nil && !errors.Is(err, io.EOF) {
		return f.named(err)
	}
	if f.Head = string(head); f.Head == "" {
		return f.named(errors.New("the file is empty"))
	}
	inner, err := f.contents(pattern)
	if err != nil {
		return f.named(err)
	}
	if inner == nil {
		return f.named(f.finish(visit(f)))
	}
	for _, next := range inner {
		file, err := next()
		if err != nil {
			return f.named(err)
		}
		if len(file.Layers) > MaxLayers {
			return f.named(fmt.Errorf("%w: it is packed more than %d times over", store.ErrLimit, MaxLayers))
		}
		if err := file.open(pattern, visit); err != nil {
			return err
		}
	}
	return nil
}

// contents returns openers for what is packed in the file, or nil if it is data.
func (f *File) contents(pattern string) ([]func() (*File, error), error) {
	for _, codec := range codecs {
		if codec.starts(f.Head) {
			_, name := CodecOf(f.Name)
			return []func() (*File, error){func() (*File, error) {
				r, err := codec.reader(f.Reader)
				if errors.Is(err, io.EOF) {
					err = io.ErrUnexpectedEOF
				}
				return f.within(codec.name, name, f.Title, f.Expand(codec.name, r)), damaged(codec.name, err)
			}}, nil
		}
	}
	switch {
	case magic("PK\x03\x04", "PK\x05\x06")(f.Head):
		return f.archive("zip", f.zipMembers, pattern)
	case isTar(f.Head):
		return f.archive("tar", tarMembers, pattern)
	}
	return nil, nil
}

func (f *File) within(layer, name, title string, r io.Reader) *File {
	layers := append(f.Layers[:len(f.Layers):len(f.Layers)], layer)
	return &File{Reader: bufio.NewReader(r), Name: name, Title: title, Layers: layers, meter: f.meter}
}

// finish reads packed data to its end, where the checksum is. Damage explains
// a parser's complaint better than the complaint does, so it comes first.
func (f *File) finish(err error) error {
	if len(f.Layers) == 0 {
		return err
	}
	if err == nil {
		_, err = io.Copy(io.Discard, f.Reader)
		return err
	}
	_, after := io.CopyN(io.Discard, f.Reader, 4<<20)
	if damage, ok := errors.AsType[*DamageError](after); ok {
		return damage
	}
	return err
}

func (f *File) named(err error) error {
	if err == nil {
		return nil
	}
	if stop := f.meter.ctx.Err(); stop != nil {
		return stop
	}
	return fmt.Errorf("%s: %w", f.Title, err)
}

func (f *File) dropSpool() {
	if f.spool != nil {
		_ = f.spool.Close()
		_ = os.Remove(f.spool.Name())
	}
}
