package text

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// An Encoding is a named way to store text. The zero value asks for detection.
type Encoding struct {
	name  string
	codec encoding.Encoding // nil for UTF-8
}

// LookupEncoding returns the encoding with one of the names that browsers, Windows or
// Python give it, or the zero Encoding for "".
func LookupEncoding(name string) (Encoding, error) {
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

func byteOrderMark(head []byte) (Encoding, int) {
	for _, known := range []struct {
		mark string
		Encoding
	}{
		{"\xef\xbb\xbf", Encoding{name: "UTF-8"}},
		{"\xff\xfe\x00\x00", Encoding{"UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}},
		{"\x00\x00\xfe\xff", Encoding{"UTF-32", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)}},
		{"\xff\xfe", utf16Encoding(utf16.LittleEndian)},
		{"\xfe\xff", utf16Encoding(utf16.BigEndian)},
	} {
		if bytes.HasPrefix(head, []byte(known.mark)) {
			return known.Encoding, len(known.mark)
		}
	}
	return Encoding{}, 0
}

func utf16Encoding(order utf16.Endianness) Encoding {
	return Encoding{"UTF-16", utf16.UTF16(order, utf16.IgnoreBOM)}
}

// encodingOfHead returns the encoding that the start of a file shows without a
// byte-order mark: UTF-16 by its zero bytes, or that of an XML declaration.
func encodingOfHead(head []byte) Encoding {
	if len(head) >= 6 {
		even, odd := head[0]|head[2]|head[4], head[1]|head[3]|head[5]
		switch {
		case even != 0 && odd == 0:
			return utf16Encoding(utf16.LittleEndian)
		case even == 0 && odd != 0:
			return utf16Encoding(utf16.BigEndian)
		}
	}
	declaration, _, _ := strings.Cut(string(head), "?>")
	_, rest, ok := strings.Cut(declaration, "encoding")
	if ok && strings.HasPrefix(declaration, "<?xml") {
		words := strings.FieldsFunc(rest, func(r rune) bool { return strings.ContainsRune(`="' `, r) })
		// A declaration that is legible as ASCII is wrong if it says UTF-16.
		if len(words) > 0 && !strings.HasPrefix(strings.ToLower(words[0]), "utf") {
			declared, _ := LookupEncoding(words[0]) // an unknown one is left to detection
			return declared
		}
	}
	return Encoding{}
}

// looksWestern reports whether bytes make sense in Windows-1252, where accented
// letters stand among plain ones. Other scripts come out of it as long runs of
// accents, or with symbols inside words.
func looksWestern(data []byte) bool {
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
