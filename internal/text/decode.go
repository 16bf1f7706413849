// Package text turns a file in any usual encoding into lines of UTF-8, and those
// into rows: delimited, or in JSON.
package text

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/bgq/bgq/internal/message"
)

// evidence is how much text, from the first byte beyond ASCII, decides between
// UTF-8 and a code page.
const evidence = 64 << 10

// An Encoding is a named way to store text. The zero value asks for detection.
type Encoding struct {
	name  string
	codec encoding.Encoding // nil for UTF-8
}

// Lookup returns the encoding with one of the names that browsers, Windows or
// Python give it, or the zero Encoding for "".
func Lookup(name string) (Encoding, error) {
	key := strings.ReplaceAll(strings.ToLower(name), "_", "-")
	switch key {
	case "":
		return Encoding{}, nil
	case "utf-8", "utf8", "utf-8-sig":
		return Encoding{name: "UTF-8"}, nil
	case "cp437":
		return Encoding{key, charmap.CodePage437}, nil
	case "cp850":
		return Encoding{key, charmap.CodePage850}, nil
	}
	aliases := map[string]string{
		"cp932": "sjis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874",
		"latin-1": "latin1", "mac-roman": "mac", "macroman": "mac",
		"utf16": "utf-16", "utf-16-le": "utf-16le", "utf-16-be": "utf-16be",
	}
	if alias, ok := aliases[key]; ok {
		key = alias
	}
	codec, err := htmlindex.Get(key)
	if err != nil {
		return Encoding{}, fmt.Errorf("no encoding is called %q; some are utf-8, utf-16, windows-1252, windows-1251, shift-jis and gbk", name)
	}
	return Encoding{key, codec}, nil
}

// A decoder yields valid UTF-8 and stops with an error where the input is not
// in its encoding. While it has seen only ASCII, its encoding stays open.
type decoder struct {
	in       *bufio.Reader
	encoding Encoding
	guessed  string // a word that shows a guess at the code page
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
		d.use(announced(head))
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

func byteOrderMark(head []byte) (Encoding, int) {
	for _, known := range []struct {
		mark string
		Encoding
	}{
		{"\xef\xbb\xbf", Encoding{name: "UTF-8"}},
		{"\xff\xfe\x00\x00", Encoding{"UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}},
		{"\x00\x00\xfe\xff", Encoding{"UTF-32", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)}},
		{"\xff\xfe", wide(utf16.LittleEndian)},
		{"\xfe\xff", wide(utf16.BigEndian)},
	} {
		if bytes.HasPrefix(head, []byte(known.mark)) {
			return known.Encoding, len(known.mark)
		}
	}
	return Encoding{}, 0
}

func wide(order utf16.Endianness) Encoding {
	return Encoding{"UTF-16", utf16.UTF16(order, utf16.IgnoreBOM)}
}

// announced returns the encoding that the start of a file shows without a
// byte-order mark: UTF-16 by its zero bytes, or that of an XML declaration.
func announced(head []byte) Encoding {
	if len(head) >= 6 {
		switch even, odd := head[0]|head[2]|head[4], head[1]|head[3]|head[5]; {
		case even != 0 && odd == 0:
			return wide(utf16.LittleEndian)
		case even == 0 && odd != 0:
			return wide(utf16.BigEndian)
		}
	}
	declaration, _, _ := strings.Cut(string(head), "?>")
	if _, rest, ok := strings.Cut(declaration, "encoding"); ok && strings.HasPrefix(declaration, "<?xml") {
		words := strings.FieldsFunc(rest, func(r rune) bool { return strings.ContainsRune(`="' `, r) })
		// A declaration that is legible as ASCII is wrong if it says UTF-16.
		if len(words) > 0 && !strings.HasPrefix(strings.ToLower(words[0]), "utf") {
			declared, _ := Lookup(words[0]) // an unknown one is left to detection
			return declared
		}
	}
	return Encoding{}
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
		d.in = bufio.NewReaderSize(io.MultiReader(bytes.NewReader(slices.Clone(p[word:n])), d.in), evidence)
		return word, d.settle()
	}
	for err == nil && cutRune(p[:n]) > 0 && n < len(p) {
		if p[n], err = d.in.ReadByte(); err == nil {
			n++
		}
	}
	if valid := d.validPrefix(p[:n]); valid < n && (err == nil || errors.Is(err, io.EOF)) {
		return valid, notIn(d.encoding.name)
	}
	return n, err
}

// settle chooses the encoding at the first word that is not ASCII.
func (d *decoder) settle() error {
	head, _ := d.in.Peek(evidence)
	if len(head) == evidence {
		head = head[:len(head)-cutRune(head)]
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
	case western(head):
		word, _ := charmap.Windows1252.NewDecoder().Bytes(head[:min(len(head), 40)]) // it takes any byte
		if end := bytes.IndexAny(word, ",;\t\r\n \"|"); end > 0 {
			word = word[:end]
		}
		d.guessed = string(word)
		d.use(Encoding{"Windows-1252", charmap.Windows1252})
	default:
		return notIn("UTF-8")
	}
	return nil
}

// western reports whether bytes make sense in Windows-1252, where accented
// letters stand among plain ones. Other scripts come out of it as long runs of
// accents, or with symbols inside words.
func western(data []byte) bool {
	letter := func(i int) bool {
		return i >= 0 && i < len(data) && unicode.IsLetter(charmap.Windows1252.DecodeByte(data[i]))
	}
	var high, odd, run int
	for i, b := range data {
		if b < utf8.RuneSelf {
			run = 0
			continue
		}
		high++
		run++
		r := charmap.Windows1252.DecodeByte(b)
		symbol := !letter(i) && !strings.ContainsRune("’‘“”´–—…·°®™×«»\u00a0\u00ad", r)
		if run > 2 || r == utf8.RuneError || r == 'ƒ' || symbol && letter(i+1) && (letter(i-1) || r != '¿' && r != '¡') {
			odd++
		}
	}
	return 10*odd < high
}

func (d *decoder) validPrefix(data []byte) int {
	if d.encoding.codec != nil {
		// A codec puts this in place of what it cannot read, which could merge labels.
		if i := bytes.Index(data, []byte("\ufffd")); i >= 0 {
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

// cutRune returns how many bytes at the end are the start of a character.
func cutRune(data []byte) int {
	for n := 1; n < utf8.UTFMax && n <= len(data); n++ {
		if tail := data[len(data)-n:]; utf8.RuneStart(tail[0]) {
			if utf8.FullRune(tail) {
				return 0
			}
			return n
		}
	}
	return 0
}

func asciiPrefix(data []byte) int {
	i := 0
	for ; i+16 <= len(data); i += 16 {
		if (binary.LittleEndian.Uint64(data[i:])|binary.LittleEndian.Uint64(data[i+8:]))&0x8080808080808080 != 0 {
			break
		}
	}
	for i < len(data) && data[i] < utf8.RuneSelf {
		i++
	}
	return i
}

func notIn(name string) error {
	return message.Errorf("the text is not %s; name its encoding with %v, such as windows-1252, windows-1251 or shift-jis", name, message.Encoding)
}
