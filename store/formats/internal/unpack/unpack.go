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

	"github.com/bgq/bgq/internal/tempfile"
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
	// LeftOut names the companions of a pair of simplices in its archive.
	LeftOut []string
	// Workbook is set if the file is an xlsx workbook, which is a zip archive.
	Workbook *zip.Reader

	meter    *inputMeter
	random   *io.SectionReader
	tempFile tempfile.File
}

// Each calls visit with the data in an input: once, or for each member of an
// archive that the pattern matches. Its errors name the file. If ctx is
// cancelled, one Read of a pipe may still be waiting when it returns.
func Each(ctx context.Context, name string, r io.Reader, pattern string, visit func(*File) error) error {
	f := &File{Name: name, Title: text.Printable(name), meter: &inputMeter{ctx: ctx}}
	if name == "" || name == "-" {
		f.Title = "standard input"
	}
	whole := restOfFile(r)
	if whole != nil {
		f.meter.size = whole.Size()
		f.random = io.NewSectionReader(meteredFile{f.meter, whole}, 0, whole.Size())
		r = f.random
	} else {
		r = &meteredPipe{inputMeter: f.meter, in: r, buffer: make([]byte, 256<<10)}
	}
	f.Reader = bufio.NewReader(r)
	return f.open(pattern, visit)
}

// RandomAccess returns a file that has not been read yet for reading in any order.
// A stream is copied to a temporary file, which lasts until visit returns.
func (f *File) RandomAccess() (*io.SectionReader, error) {
	if f.random != nil {
		return f.random, nil
	}
	var err error
	f.tempFile, err = tempfile.Create()
	if err != nil {
		return nil, err
	}
	size, err := io.Copy(f.tempFile, f.Reader)
	f.random = io.NewSectionReader(f.tempFile, 0, size)
	return f.random, err
}

// Metered returns a reader of something of that kind that is unpacked from the
// file, which counts against the limit on expansion.
func (f *File) Metered(kind string, r io.Reader) io.Reader {
	return &unpackedReader{inputMeter: f.meter, kind: kind, in: r}
}

// CountUnpacked counts bytes that are about to be unpacked against the limit.
func (f *File) CountUnpacked(bytes int64) error { return f.meter.countUnpacked(bytes) }

func (f *File) open(pattern string, visit func(*File) error) error {
	defer func() { f.tempFile.Close() }()
	head, err := f.Peek(tarBlock)
	if err != nil && !errors.Is(err, io.EOF) {
		return f.withTitle(err)
	}
	f.Head = string(head)
	if f.Head == "" {
		return f.withTitle(errors.New("the file is empty"))
	}
	inner, err := f.contents(pattern)
	if err != nil {
		return f.withTitle(err)
	}
	if inner == nil {
		return f.withTitle(f.readToEnd(visit(f)))
	}
	for _, next := range inner {
		file, err := next()
		if err != nil {
			return f.withTitle(err)
		}
		if len(file.Layers) > MaxLayers {
			return f.withTitle(fmt.Errorf("%w: it is packed more than %d times over", store.ErrLimit, MaxLayers))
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
		if codec.recognises(f.Head) {
			_, name := CodecOf(f.Name)
			return []func() (*File, error){func() (*File, error) {
				r, err := codec.reader(f.Reader)
				if errors.Is(err, io.EOF) {
					err = io.ErrUnexpectedEOF
				}
				return f.innerFile(codec.name, name, f.Title, f.Metered(codec.name, r)), asDamage(codec.name, err)
			}}, nil
		}
	}
	switch {
	case startsWith("PK\x03\x04", "PK\x05\x06")(f.Head):
		return f.archive("zip", f.zipMembers, pattern)
	case isTar(f.Head):
		return f.archive("tar", f.tarMembers, pattern)
	}
	return nil, nil
}

func (f *File) innerFile(layer, name, title string, r io.Reader) *File {
	layers := append(f.Layers[:len(f.Layers):len(f.Layers)], layer)
	return &File{Reader: bufio.NewReader(r), Name: name, Title: title, Layers: layers, LeftOut: f.LeftOut, meter: f.meter}
}

// readToEnd reads packed data to its end, where the checksum is. Damage explains
// a parser's complaint better than the complaint does, so it comes first.
func (f *File) readToEnd(err error) error {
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

func (f *File) withTitle(err error) error {
	if err == nil {
		return nil
	}
	stop := f.meter.ctx.Err()
	if stop != nil {
		return stop
	}
	return fmt.Errorf("%s: %w", f.Title, err)
}
