package xlsx

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var elapsedPattern = regexp.MustCompile(`^[^"]*\[(h+|m+|s+)\]`)

// kindOfFormat returns what a number format, built in or given by its code, shows.
func kindOfFormat(id, code string) cellKind {
	builtIn, _ := strconv.Atoi(id)
	switch {
	case code != "":
	case 14 <= builtIn && builtIn <= 17 || builtIn == 22:
		return date
	case 18 <= builtIn && builtIn <= 21 || builtIn == 45 || builtIn == 47:
		return timeOfDay
	case builtIn == 46:
		return duration
	}
	kind := number
	code = strings.ToLower(code)
	var closing rune
	for _, r := range code {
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
		case r == 'h' || r == 's':
			kind = timeOfDay
		}
	}
	if elapsedPattern.MatchString(code) {
		return duration
	}
	return kind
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

// formatNumber returns a stored number in its shortest plain form, or as an ISO date or time.
func formatNumber(stored string, kind cellKind, from1904 bool) string {
	const lastDay, secondsADay = 2958465, 86400
	value, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil:
		return stored
	case value >= 0 && (kind == timeOfDay && value < 1 || kind == duration && value <= lastDay):
		seconds := int64(math.Round(value * secondsADay))
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	case kind != number && value >= 1 && value <= lastDay:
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
