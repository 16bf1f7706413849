package xlsx

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// kindOfFormat returns what a number format, built in or given by its code, shows.
func kindOfFormat(id, code string) cellKind {
	builtIn, _ := strconv.Atoi(id)
	if code == "" && (14 <= builtIn && builtIn <= 17 || builtIn == 22) {
		return date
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
			return date
		}
	}
	return number
}

// label returns the text of a stored value.
func label(stored string, kind cellKind, from1904 bool) string {
	switch kind {
	case escapedText:
		return escapePattern.ReplaceAllStringFunc(stored, func(escape string) string {
			code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern has four digits
			return string(rune(code))
		})
	case boolean:
		return strings.ToUpper(strconv.FormatBool(stored != "0"))
	case errorValue:
		return ""
	}
	return formatNumber(stored, kind, from1904)
}

// formatNumber returns a stored number in its shortest plain form, or as an ISO date.
func formatNumber(stored string, kind cellKind, from1904 bool) string {
	const lastDay, secondsADay = 2958465, 86400
	value, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil:
		return stored
	case kind == date && value >= 1 && value <= lastDay:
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
var escapePattern = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)
