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

// A meter watches one input: it reports progress, notices cancellation and
// holds all that is unpacked from the input to one limit.
type meter struct {
	ctx                  context.Context
	read, size, expanded int64
}

func (m *meter) count(n int, err error) (int, error) {
	m.read += int64(n)
	done := m.read
	if m.size > 0 {
		done = min(done, m.size) // parts of an archive are read twice
	}
	store.ObserverFrom(m.ctx).Progress("reading", done, m.size)
	if stop := m.ctx.Err(); stop != nil {
		return 0, stop
	}
	return n, err
}

func (m *meter) charge(bytes int64) error {
	if m.expanded += bytes; m.expanded > FreeExpansion+MaxRatio*m.read {
		return fmt.Errorf("%w: it unpacks to more than %d MiB and %d times its size; if it is sound, unpack it first",
			store.ErrLimit, FreeExpansion>>20, MaxRatio)
	}
	return m.ctx.Err()
}

// seekable is a metered input that can be read in any order.
type seekable struct {
	*meter
	in io.ReaderAt
}

func (s seekable) ReadAt(p []byte, at int64) (int, error) { return s.count(s.in.ReadAt(p, at)) }

// section returns what is left of a regular file, or nil for anything else.
func section(r io.Reader) *io.SectionReader {
	if file, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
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

// A pipe is a metered input that may block for ever. It reads in a goroutine,
// into its own buffer, so that a cancelled call need not wait for it.
type pipe struct {
	*meter
	in     io.Reader
	buffer []byte
	err    error // kept, as a terminal would go on after its end
}

func (p *pipe) Read(out []byte) (int, error) {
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
