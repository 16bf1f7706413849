package unpack

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	bzip2writer "github.com/dsnet/compress/bzip2"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store"
)

// maxWindow is the most history in bytes that compressed data may ask for.
const maxWindow = 256 << 20

// windowLimit lowers maxWindow to the budget, as a decoder takes all of the window at once.
func windowLimit() int {
	const usualWindow = 8 << 20
	return int(max(usualWindow, min(maxWindow, memory.MaxReservable())))
}

// explainWindow tells a window that is too large from damage.
func explainWindow(kind string, err error) error {
	_, ofXZ := errors.AsType[*lzma.ErrDictSize](err)
	if !ofXZ && !errors.Is(err, zstd.ErrWindowSizeExceeded) && !errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		return err
	}
	limit := "the limit"
	if windowLimit() < maxWindow {
		limit = "all that the budget for memory allows"
	}
	return fmt.Errorf("%w: the %s data asks for a window of more than %d MiB, which is %s; unpack it first", store.ErrLimit, kind, windowLimit()>>20, limit)
}

// A Codec is a kind of compression.
type Codec struct {
	name, extension string
	recognises      func(head string) bool
	reader          func(*bufio.Reader) (io.Reader, error)
	// Writer compresses; closing it leaves the underlying writer open.
	Writer func(io.Writer) (io.WriteCloser, error)
}

var codecs = []Codec{
	{
		"gzip", ".gz", startsWith("\x1f\x8b"),
		func(r *bufio.Reader) (io.Reader, error) { return gzip.NewReader(r) },
		func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
	},
	{
		"bzip2", ".bz2",
		func(head string) bool {
			return len(head) > 4 && head[:3] == "BZh" && startsWith("1AY&SY", "\x17rE8P\x90")(head[4:])
		},
		func(r *bufio.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil },
		// The standard library only reads bzip2, and no other writer in pure Go is as well tried as this old one.
		func(w io.Writer) (io.WriteCloser, error) { return bzip2writer.NewWriter(w, nil) },
	},
	{
		"xz", ".xz", startsWith("\xfd7zXZ\x00"),
		func(r *bufio.Reader) (io.Reader, error) { return xz.ReaderConfig{DictCap: windowLimit()}.NewReader(r) },
		writeXZ,
	},
	{
		"zstd", ".zst", startsWith("\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"),
		// With one decoder it starts no goroutine, and so needs no closing.
		func(r *bufio.Reader) (io.Reader, error) {
			return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(windowLimit())))
		},
		func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w, zstd.WithZeroFrames(true)) },
	},
}

// CodecOf returns the compression that a file's name asks for, or nil, and the
// name without its extension.
func CodecOf(name string) (*Codec, string) {
	extension := path.Ext(name)
	for i := range codecs {
		if strings.EqualFold(extension, codecs[i].extension) {
			return &codecs[i], strings.TrimSuffix(name, extension)
		}
	}
	return nil, name
}

func startsWith(recognises ...string) func(string) bool {
	return func(head string) bool {
		for _, start := range recognises {
			if strings.HasPrefix(head, start) {
				return true
			}
		}
		return false
	}
}

func writeXZ(w io.Writer) (io.WriteCloser, error) {
	const dictionaryBytes = 56 << 20 // with its index
	if err := memory.Reserve(dictionaryBytes, 0); err != nil {
		return nil, err
	}
	return xz.NewWriter(w)
}
