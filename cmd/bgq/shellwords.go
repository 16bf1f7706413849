package main

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/mattn/go-shellwords"
	"golang.org/x/text/encoding/charmap"
)

// splitWords splits a line at blanks, heeding quotes and backslashes as sh does. All
// else is plain text: nothing is expanded, redirected or run.
func splitWords(line string) ([]string, error) {
	if !utf8.ValidString(line) {
		return splitBytes(line)
	}
	if strings.Contains(line, `\`) {
		line = quotedOrEscaped.ReplaceAllStringFunc(line, adaptBackslashes)
	}
	var parser shellwords.Parser
	parser.SetExcludeSeparators([]rune("<>|;&()`\r")...)
	words, err := parser.Parse(line)
	if err != nil {
		return nil, usagef("unterminated quoted string or backslash-escape")
	}
	return words, nil
}

// splitBytes keeps the bytes of a file's name that is not UTF-8, by passing each
// through the parser as a character. Latin-1 has one for every byte, so it cannot fail.
func splitBytes(line string) ([]string, error) {
	line, _ = charmap.ISO8859_1.NewDecoder().String(line)
	words, err := splitWords(line)
	for i, word := range words {
		words[i], _ = charmap.ISO8859_1.NewEncoder().String(word)
	}
	return words, err
}

var (
	quotedOrEscaped = regexp.MustCompile(`'[^']*'|"(\\.|[^"\\])*"|\\.`)
	keepBackslashes = strings.NewReplacer(`\\`, `\\`, `\"`, `\"`, `\$`, `\$`, "\\`", "\\`", `\`, `\\`)
)

// adaptBackslashes makes up for where go-shellwords differs from sh: it drops every
// backslash between double quotes, and reads \t and \n as C does.
func adaptBackslashes(part string) string {
	switch {
	case part[0] == '"':
		return keepBackslashes.Replace(part)
	case part == `\t`, part == `\n`:
		return part[1:]
	}
	return part
}

var specialInWords = regexp.MustCompile(`[ '"\\]`)

// escapeWord returns what splitWords reads as a word without control characters.
func escapeWord(word string) string { return specialInWords.ReplaceAllString(word, `\$0`) }
