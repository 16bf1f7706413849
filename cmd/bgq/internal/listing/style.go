package listing

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/internal/textwriter"
)

// delimitedStyle is CSV or TSV.
func delimitedStyle(out Output, names []string, delimiter string) textwriter.Style {
	header := strings.Join(names, delimiter) + "\n"
	style := textwriter.Style{Head: header, Empty: header, Ending: "\n", AppendReal: appendExact}
	style.Before = slices.Repeat([]string{delimiter}, len(names))
	style.Before[0] = ""
	quoted := delimiter + "\"\r\n"
	style.Special = textwriter.Holding(quoted).OrStarting(formulaStarts + `#%\`)
	style.AppendSpecial = func(line []byte, text string) []byte {
		if out.EscapeFormulas && isFormula(text) {
			text = "'" + text
		}
		// Bare, the first two would start a comment and the third is a missing value.
		if text[0] == '#' || text[0] == '%' || text == `\N` || strings.ContainsAny(text, quoted) {
			return textwriter.AppendQuoted(line, text)
		}
		return append(line, text...)
	}
	if out.Format == CSV && !out.EscapeFormulas {
		style.Suspect = isFormula
		style.Report = func(text string) {
			out.Notice(fmt.Sprintf("a spreadsheet would run the label %.40q as a formula; --escape-formulas prevents that", text))
		}
	}
	return style
}

const formulaStarts = "=+-@"

// isFormula reports whether a spreadsheet would run a text, which is not empty.
func isFormula(text string) bool {
	if !strings.Contains(formulaStarts, text[:1]) {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err != nil
}

// jsonLinesStyle is one object a line.
func jsonLinesStyle(names []string) textwriter.Style {
	style := textwriter.Style{Ending: "}\n", Null: "null", AppendReal: appendExact, Quote: `"`, AppendSpecial: appendJSON}
	style.Special = textwriter.Holding(`"\`).OrUnprintable()
	opening := "{"
	for _, name := range names {
		style.Before = append(style.Before, opening+`"`+name+`":`)
		opening = ","
	}
	return style
}

// jsonArrayStyle is an array of objects.
func jsonArrayStyle(names []string) textwriter.Style {
	style := jsonLinesStyle(names)
	style.Head, style.Separator, style.Tail = "[\n", ",\n", "\n]\n"
	style.Ending, style.Empty = "}", "[]\n"
	return style
}

// appendJSON escapes more than JSON requires: all that could steer a terminal.
func appendJSON(line []byte, text string) []byte {
	line = append(line, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			line = append(line, '\\', byte(r))
		case console.IsControl(r):
			line = fmt.Appendf(line, `\u%04x`, r)
		default:
			line = utf8.AppendRune(line, r)
		}
	}
	return append(line, '"')
}

// appendExact appends all the digits of a real, for programs.
func appendExact(line []byte, x float64) []byte {
	switch {
	case x == 0 && !math.Signbit(x): // most edges of a sparse graph have no butterfly
		return append(line, '0')
	case x != 0 && math.Abs(x) < 1e-6:
		return strconv.AppendFloat(line, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(line, x, 'f', -1, 64)
}
