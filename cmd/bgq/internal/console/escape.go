package console

import (
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsControl reports whether a character can steer a terminal or reorder its text.
func IsControl(r rune) bool {
	return unicode.IsControl(r) || r >= 0x202a && r <= 0x202e || r >= 0x2066 && r <= 0x2069
}

// Escape spells out the control characters of a text, except those in keep.
func Escape(text, keep string) string {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if !strings.ContainsFunc(text, IsControl) {
		return text
	}
	var escaped strings.Builder
	for _, r := range text {
		if IsControl(r) && !strings.ContainsRune(keep, r) {
			escaped.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

// An escaper writes text to a terminal with its control characters spelled out.
type escaper struct {
	io.Writer
	unfinished []byte // the start of a character that the next write ends
}

func (e *escaper) Write(p []byte) (int, error) {
	text := append(e.unfinished, p...)
	end := len(text)
	for start := max(0, end-utf8.UTFMax+1); start < end; start++ {
		if !utf8.FullRune(text[start:]) {
			end = start
		}
	}
	_, err := io.WriteString(e.Writer, Escape(strings.ReplaceAll(string(text[:end]), "\r\n", "\n"), "\t\n"))
	e.unfinished = append(text[:0], text[end:]...)
	return len(p), err
}
