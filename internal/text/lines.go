package text

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unsafe"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/message"
)

const (
	// MaxLine is the length in bytes of the longest line.
	MaxLine = 64 << 20
	// longLine is the length from which a line must ask for its memory.
	longLine = 1 << 20
	// minRead is the least that is read at once.
	minRead = 64 << 10
	// runeRoom is the room that the decoder needs to finish a character.
	runeRoom = 16
)

// Lines reads text by lines, which end in LF, CRLF or CR. The strings that it
// returns stay valid for good: a buffer that they share is never written again.
type Lines struct {
	source *decoder
	buffer []byte
	at     int
	shared bool
	fills  int   // each ends the life of borrowed bytes
	err    error // what follows the buffer
	number int
	end    string
}

// NewLines reads in the encoding that a byte-order mark gives, else the chosen
// one, else the one that the text shows.
func NewLines(in *bufio.Reader, chosen Encoding) *Lines {
	return &Lines{source: newDecoder(in, chosen)}
}

// LinesOf returns the lines of UTF-8 text that is already in memory.
func LinesOf(text string) *Lines {
	return &Lines{buffer: unsafe.Slice(unsafe.StringData(text), len(text)), shared: true, err: io.EOF}
}

// Encoding returns the name of the encoding so far, or "" for ASCII and UTF-8.
// If it is a guess, example is a word that depends on it.
func (l *Lines) Encoding() (name, example string) {
	if l.source.encoding.codec == nil {
		return "", ""
	}
	return l.source.encoding.name, l.source.exampleWord
}

// Next returns the next line without its end, or io.EOF.
func (l *Lines) Next() (string, error) {
	for length := 0; ; {
		rest := l.buffer[l.at:]
		length += lineLength(rest[length:])
		if length >= longLine {
			if err := CheckLine(length); err != nil {
				return "", AtLine(l.number+1, err)
			}
		}
		switch {
		case length+1 >= len(rest) && l.err == nil: // a CR may yet be a CRLF
			l.fill(max(minRead, min(2*len(rest), MaxLine)+2))
			continue
		case length == len(rest) && (length == 0 || !errors.Is(l.err, io.EOF)):
			return "", l.failure()
		}
		whole := l.asString(rest[:length+endLength(rest[length:])])
		l.Skip(len(whole), 1)
		l.end = whole[length:]
		return whole[:length], nil
	}
}

// CheckLine returns an error if a line of some length is past the limit, or too long for the memory.
func CheckLine(length int) error {
	const copies = 16 // for a buffer twice as long, and for the cells
	if length > MaxLine {
		return fmt.Errorf("%w: a line holds at most %d MiB", memory.ErrLimit, MaxLine>>20)
	}
	if err := reserveLong(length, copies); err != nil {
		return fmt.Errorf("%w (that is for lines of %d MiB)", err, length>>20)
	}
	return nil
}

// reserveLong asks for the memory of so many copies of a text, if that is long.
func reserveLong(length, copies int) error {
	if length < longLine {
		return nil
	}
	return memory.Reserve(int64(length)*int64(copies), 0)
}

// lineLength returns the place of the first CR or LF, or else the length of the data.
func lineLength(data []byte) int {
	const window = 256 // so that a file with only one of the two is not searched far for the other
	for at := 0; at < len(data); at += window {
		part := data[at:min(len(data), at+window)]
		feed := bytes.IndexByte(part, '\n')
		if feed >= 0 {
			part = part[:feed]
		}
		if i := bytes.IndexByte(part, '\r'); i >= 0 {
			return at + i
		} else if feed >= 0 {
			return at + feed
		}
	}
	return len(data)
}

// endLength returns the length of the line end with which data starts, unless it is empty.
func endLength(data []byte) int {
	if len(data) > 1 && data[0] == '\r' && data[1] == '\n' {
		return 2
	}
	return min(1, len(data))
}

// NextContent returns the next line that is neither blank nor starts with one of
// the comment marks, trimmed of spaces.
func (l *Lines) NextContent(marks string) (string, error) {
	for {
		line, err := l.Next()
		line = strings.TrimSpace(line)
		if err != nil || line != "" && strings.IndexByte(marks, line[0]) < 0 {
			return line, err
		}
	}
}

// End returns the characters that ended the last line.
func (l *Lines) End() string { return l.end }

// Number returns the number of the last line read, counting from 1.
func (l *Lines) Number() int { return l.number }

// Peek returns the next n bytes, or all that are left, without reading past them.
func (l *Lines) Peek(n int) string { return l.asString(l.Borrow(n)) }

// Borrow is like Peek, but its bytes are valid only until the next call, so that
// the buffer can be used again.
func (l *Lines) Borrow(n int) []byte {
	if len(l.buffer)-l.at < n && l.err == nil {
		l.fill(n)
	}
	return l.buffer[l.at:min(len(l.buffer), l.at+n)]
}

// Skip passes over bytes from Peek or Borrow that hold that many lines.
func (l *Lines) Skip(bytes, lines int) {
	l.at += bytes
	l.number += lines
}

// Read serves parsers of formats that do not depend on lines. Number then
// counts the line feeds read.
func (l *Lines) Read(p []byte) (int, error) {
	n := copy(p, l.Borrow(min(len(p), minRead)))
	if n == 0 && len(p) > 0 {
		return 0, l.err
	}
	l.Skip(n, bytes.Count(p[:n], []byte{'\n'}))
	return n, nil
}

// Errorf returns an error about the last line read.
func (l *Lines) Errorf(format string, args ...any) error {
	return AtLine(l.number, message.Errorf(format, args...))
}

// AtLine adds the number of a line to an error, unless that is nil or a cancellation.
func AtLine(line int, err error) error {
	if err == nil || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return fmt.Errorf("line %d: %w", line, err)
}

func (l *Lines) failure() error {
	if errors.Is(l.err, io.EOF) {
		return io.EOF
	}
	return AtLine(l.number+1, l.err)
}

func (l *Lines) asString(data []byte) string {
	l.shared = true
	return View(data)
}

// View returns bytes as a string without copying them. It is valid until they change.
func View(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

// fill reads until n bytes are waiting or the input ends.
func (l *Lines) fill(n int) {
	l.fills++
	rest := l.buffer[l.at:]
	size := n + minRead + runeRoom
	if l.shared || cap(l.buffer) < size {
		l.buffer = make([]byte, 0, size)
	}
	l.buffer, l.at, l.shared = append(l.buffer[:0], rest...), 0, false
	for len(l.buffer) < n && l.err == nil {
		var got int
		got, l.err = l.source.Read(l.buffer[len(l.buffer):cap(l.buffer)])
		l.buffer = l.buffer[:len(l.buffer)+got]
	}
}
