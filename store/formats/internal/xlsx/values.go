package xlsx

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/bgq/bgq/store/formats/internal/markup"
)

// isDateFormat reports whether a number format, built in or given by its code, shows a date.
func isDateFormat(id, code string) bool {
	number, _ := strconv.Atoi(id)
	if code == "" {
		return 14 <= number && number <= 17 || number == 22
	}
	var closing rune
	for _, r := range strings.ToLower(code) {
		switch {
		case closing != 0:
			if r == closing || closing == '\\' {
				closing = 0
			}
		case r == '"' || r == '\\':
			closing = r
		case r == '[':
			closing = ']'
		case r == 'd' || r == 'y':
			return true
		}
	}
	return false
}

// formatNumber returns a stored number in its shortest plain form, or as an ISO date.
func formatNumber(stored string, isDate, from1904 bool) string {
	const lastDay, secondsADay = 2958465, 86400
	value, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil:
		return stored
	case isDate && value >= 1 && value <= lastDay:
		epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if from1904 {
			epoch = epoch.AddDate(0, 0, 1462)
		} else if value < 60 { // spreadsheets take 1900 for a leap year
			value++
		}
		moment := time.Unix(epoch.Unix()+int64(math.Round(value*secondsADay)), 0).UTC()
		return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
	case strings.ContainsAny(stored, ".eE"):
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return stored
}

// A workbook spells a character that XML cannot hold as _x001B_.
const escapeLength = len("_x001B_")

func parseEscape(content string) (rune, bool) {
	if len(content) < escapeLength || content[:2] != "_x" || content[escapeLength-1] != '_' {
		return 0, false
	}
	code, err := strconv.ParseUint(content[2:escapeLength-1], 16, 16)
	return rune(code), err == nil
}

func unescape(content string) string {
	if !strings.Contains(content, "_x") {
		return content
	}
	var plain strings.Builder
	for i := 0; i < len(content); i++ {
		if r, ok := parseEscape(content[i:]); ok {
			plain.WriteRune(r)
			i += escapeLength - 1
		} else {
			plain.WriteByte(content[i])
		}
	}
	return plain.String()
}

func escape(content string) string {
	var spelled strings.Builder
	for i, r := range content {
		// With the underscore of a following escape, _x0041 would be one too.
		_, lookalike := parseEscape(content[i:min(len(content), i+escapeLength-1)] + "_")
		if lookalike || !markup.Allowed(r) || r == '\r' {
			fmt.Fprintf(&spelled, "_x%04X_", r)
		} else {
			spelled.WriteRune(r)
		}
	}
	return markup.Escape(spelled.String())
}
