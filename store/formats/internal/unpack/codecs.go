package unpack

import (
	"bufio"
	"compress/bzip2"
	"fmt"
	"io"
	"path"
	"strings"

	bzip2writer "github.com/dsnet/compress/bzip2"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store"
)

// MaxWindow is the most history in bytes that compressed data may ask for.
const MaxWindow = 256 << 20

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
		"xz", ".xz", startsWith("\xfd7zXZ\x00"), readXZ,
		writeXZ,
	},
	{
		"zstd", ".zst", startsWith("\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"),
		// With one decoder it starts no goroutine, and so needs no closing.
		func(r *bufio.Reader) (io.Reader, error) {
			return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(MaxWindow))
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

// readXZ looks at the dictionary size in the first block's header, because the
// library takes as much memory as that claims.
func readXZ(r *bufio.Reader) (io.Reader, error) {
	const streamHeader, lzma2Filter, largestCode = 12, "\x21\x01", 32 // the code of MaxWindow
	head, _ := r.Peek(streamHeader + 32)
	if len(head) > streamHeader && head[streamHeader] != 0 {
		_, code, _ := strings.Cut(string(head[streamHeader:]), lzma2Filter)
		if code != "" && code[0] > largestCode {
			return nil, fmt.Errorf("%w: its dictionary is larger than %d MiB; unpack it first", store.ErrLimit, MaxWindow>>20)
		}
	}
	return xz.NewReader(r)
}

func writeXZ(w io.Writer) (io.WriteCloser, error) {
	const dictionaryBytes = 56 << 20 // with its index
	if err := memory.Reserve(dictionaryBytes, 0); err != nil {
		return nil, err
	}
	return xz.NewWriter(w)
}
