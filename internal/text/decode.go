// Package text turns a file in any usual encoding into lines of UTF-8, and those
// into rows: delimited, or in JSON.
package text

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"unicode"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"

	"github.com/bgq/bgq/internal/message"
)

// detectionBytes is how much text, from the first byte beyond ASCII, decides between
// UTF-8 and a code page.
const detectionBytes = 64 << 10

// A decoder yields valid UTF-8 and stops with an error where the input is not
// in its encoding. While it has seen only ASCII, its encoding stays open.
type decoder struct {
	in          *bufio.Reader
	encoding    Encoding
	exampleWord string // a word that shows a guess at the code page
}

func newDecoder(in *bufio.Reader, chosen Encoding) *decoder {
	d := &decoder{in: in}
	head, _ := in.Peek(256)
	marked, size := byteOrderMark(head)
	_, _ = in.Discard(size) // they were just peeked at
	switch {
	case size > 0:
		d.use(marked)
	case chosen.name != "":
		d.use(chosen)
	default:
		d.use(encodingOfHead(head))
	}
	return d
}

// Decode returns text whose meaning lies in its ASCII, such as a table of numbers.
// It guesses no code page and refuses nothing: a byte that it cannot read becomes U+FFFD.
func Decode(data []byte) string {
	unicodeText := newDecoder(bufio.NewReader(bytes.NewReader(data)), Encoding{}).in
	decoded, _ := io.ReadAll(utf16.UTF8.NewDecoder().Reader(unicodeText)) // it is all in memory
	return string(decoded)
}

func (d *decoder) use(e Encoding) {
	d.encoding = e
	if e.codec != nil {
		d.in = bufio.NewReader(e.codec.NewDecoder().Reader(d.in))
	}
}

// Read needs room for more than one character.
func (d *decoder) Read(p []byte) (int, error) {
	n, err := d.in.Read(p[:len(p)-utf8.UTFMax])
	if d.encoding.name == "" {
		ascii := asciiPrefix(p[:n])
		if ascii == n {
			return n, err
		}
		word := bytes.LastIndexFunc(p[:ascii], func(r rune) bool { return !unicode.IsLetter(r) }) + 1
		d.in = bufio.NewReaderSize(io.MultiReader(bytes.NewReader(slices.Clone(p[word:n])), d.in), detectionBytes)
		return word, d.detect()
	}
	for err == nil && partialRuneBytes(p[:n]) > 0 && n < len(p) {
		p[n], err = d.in.ReadByte()
		if err == nil {
			n++
		}
	}
	valid := d.validPrefix(p[:n])
	if valid < n && (err == nil || errors.Is(err, io.EOF)) {
		return valid, errNotEncodedAs(d.encoding.name)
	}
	return n, err
}

// detect chooses the encoding at the first word that is not ASCII.
func (d *decoder) detect() error {
	head, _ := d.in.Peek(detectionBytes)
	if len(head) == detectionBytes {
		head = head[:len(head)-partialRuneBytes(head)]
	}
	var valid, invalid int
	for rest := head; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if size > 1 {
			valid++
		} else if r == utf8.RuneError {
			invalid++
		}
		rest = rest[size:]
	}
	switch {
	case valid > 0 && 20*valid >= invalid || invalid == 0:
		d.use(Encoding{name: "UTF-8"})
	case looksWestern(head):
		word, _ := charmap.Windows1252.NewDecoder().Bytes(head[:min(len(head), 40)]) // it takes any byte
		end := bytes.IndexAny(word, ",;\t\r\n \"|")
		if end > 0 {
			word = word[:end]
		}
		d.exampleWord = string(word)
		d.use(Encoding{"Windows-1252", charmap.Windows1252})
	default:
		return errNotEncodedAs("UTF-8")
	}
	return nil
}

func (d *decoder) validPrefix(data []byte) int {
	if d.encoding.codec != nil {
		// A codec puts this in place of what it cannot read, which could merge labels.
		i := bytes.Index(data, []byte("\ufffd"))
		if i >= 0 {
			return i
		}
	}
	if utf8.Valid(data) {
		return len(data)
	}
	for i := 0; ; {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size <= 1 {
			return i
		}
		i += size
	}
}

// partialRuneBytes returns how many bytes at the end are the start of a character.
func partialRuneBytes(data []byte) int {
	for n := 1; n < utf8.UTFMax && n <= len(data); n++ {
		tail := data[len(data)-n:]
		if utf8.RuneStart(tail[0]) {
			if utf8.FullRune(tail) {
				return 0
			}
			return n
		}
	}
	return 0
}

// IsASCII reports whether a text has no other characters.
func IsASCII(text string) bool {
	return asciiPrefix(unsafe.Slice(unsafe.StringData(text), len(text))) == len(text)
}

func asciiPrefix(data []byte) int {
	const highs = 0x8080808080808080
	rest := data
	word := func(at int) uint64 { return binary.LittleEndian.Uint64(rest[at:]) }
	for len(rest) >= 32 && (word(0)|word(8)|word(16)|word(24))&highs == 0 {
		rest = rest[32:]
	}
	for len(rest) >= 8 && word(0)&highs == 0 {
		rest = rest[8:]
	}
	for len(rest) > 0 && rest[0] < utf8.RuneSelf {
		rest = rest[1:]
	}
	return len(data) - len(rest)
}

func errNotEncodedAs(name string) error {
	return message.Errorf("the text is not %s; name its encoding with %v, such as windows-1252, windows-1251 or shift-jis", name, message.Encoding)
}
