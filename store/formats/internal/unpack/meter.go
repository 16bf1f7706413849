package unpack

import (
	"context"
	"fmt"
	"io"
	"io/fs"

	"github.com/bgq/bgq/store"
)

// An input may unpack to FreeExpansion bytes, and MaxRatio more for each byte
// of it that has been read.
const (
	FreeExpansion = 256 << 20
	MaxRatio      = 200
)

// An inputMeter watches one input: it reports progress, notices cancellation and
// holds all that is unpacked from the input to one limit.
type inputMeter struct {
	ctx                  context.Context
	read, size, unpacked int64
}

func (m *inputMeter) count(n int, err error) (int, error) {
	m.read += int64(n)
	done := m.read
	if m.size > 0 {
		done = min(done, m.size) // parts of an archive are read twice
	}
	store.ObserverFrom(m.ctx).Progress("reading", done, m.size)
	stop := m.ctx.Err()
	if stop != nil {
		return 0, stop
	}
	return n, err
}

func (m *inputMeter) countUnpacked(bytes int64) error {
	m.unpacked += bytes
	if m.unpacked > FreeExpansion+MaxRatio*m.read {
		return fmt.Errorf("%w: it unpacks to more than %d MiB and %d times its size; if it is sound, unpack it first",
			store.ErrLimit, FreeExpansion>>20, MaxRatio)
	}
	return m.ctx.Err()
}

// meteredFile is a metered input that can be read in any order.
type meteredFile struct {
	*inputMeter
	in io.ReaderAt
}

func (s meteredFile) ReadAt(p []byte, at int64) (int, error) { return s.count(s.in.ReadAt(p, at)) }

// restOfFile returns what is left of a regular file, or nil for anything else.
func restOfFile(r io.Reader) *io.SectionReader {
	if file, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		info, err := file.Stat()
		if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
			return nil
		}
	}
	file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	end, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return nil
	}
	return io.NewSectionReader(file, start, end-start)
}

// A meteredPipe is a metered input that may block for ever. It reads in a goroutine,
// into its own buffer, so that a cancelled call need not wait for it.
type meteredPipe struct {
	*inputMeter
	in     io.Reader
	buffer []byte
	err    error // kept, as a terminal would go on after its end
}

func (p *meteredPipe) Read(out []byte) (int, error) {
	if p.err != nil {
		return 0, p.err
	}
	var (
		n    int
		err  error
		done = make(chan struct{})
	)
	buffer := p.buffer[:min(len(out), len(p.buffer))]
	go func() {
		defer close(done)
		n, err = p.in.Read(buffer)
	}()
	select {
	case <-done:
		n, p.err = p.count(copy(out, buffer[:n]), err)
		return n, p.err
	case <-p.ctx.Done():
		p.err = p.ctx.Err()
		return 0, p.err
	}
}

// An unpackedReader reads unpacked data against the input's limit.
type unpackedReader struct {
	*inputMeter
	kind string
	in   io.Reader
	err  error
}

func (e *unpackedReader) Read(p []byte) (int, error) {
	if e.err != nil {
		return 0, e.err
	}
	n, err := e.in.Read(p)
	e.err = e.countUnpacked(int64(n))
	if e.err == nil {
		e.err = asDamage(e.kind, err)
	}
	return n, e.err
}
