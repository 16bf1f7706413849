package main

import (
	"slices"
	"testing"

	"github.com/bgq/bgq/internal/message"
)

func TestOnlyBlanksQuotesAndBackslashesAreSpecial(t *testing.T) {
	t.Setenv("x", "expanded")
	for line, want := range map[string][]string{
		"a \t b\rc":                    {"a", "b\rc"},
		`$HOME "$x" ${x} $(echo a) $`:  {"$HOME", "$x", "${x}", "$(echo", "a)", "$"},
		"`echo a` ` ~ ~/a * {a,b}":     {"`echo", "a`", "`", "~", "~/a", "*", "{a,b}"},
		"a #b c#d":                     {"a", "#b", "c#d"},
		"--where degree>2 2>1 <a |b":   {"--where", "degree>2", "2>1", "<a", "|b"},
		"a;b & c&&d ( e)":              {"a;b", "&", "c&&d", "(", "e)"},
		`'a b' "c d" e\ f '' "" g''h`:  {"a b", "c d", "e f", "", "", "gh"},
		`'"' "'" \' \" 'a'\''b'`:       {`"`, "'", "'", `"`, "a'b"},
		`\t \n \\n '\t' "\t" "\\t"`:    {"t", "n", `\n`, `\t`, `\t`, `\t`},
		`"left matches '\d+'" "C:\a"`:  {`left matches '\d+'`, `C:\a`},
		"\"\\$ \\` \\\"\" é caf\xe9.é": {"$ ` \"", "é", "caf\xe9.é"},
	} {
		got, err := splitWords(line)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s splits into %q, %v; want %q", line, got, err, want)
		}
	}
	for _, line := range []string{`a 'b`, `a "b`, `a "b\"`, `a\`} {
		_, err := splitWords(line)
		if exitCodeFor(err) != exitUsage {
			t.Errorf("%s gives %v", line, err)
		}
	}
}

func TestCompletedAndSuggestedWordsCanBeTyped(t *testing.T) {
	for _, word := range []string{"plain", "a b", `it's "x"`, `C:\new\table`, "$(a)>b", "é"} {
		line := escapeWord(word) + " " + asTyped(message.Sheet.Set(word))
		got, err := splitWords(line)
		if err != nil || !slices.Equal(got, []string{word, "--sheet", word}) {
			t.Errorf("%s splits into %q, %v", line, got, err)
		}
	}
}
