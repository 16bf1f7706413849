package textwriter

import (
	"encoding/binary"
	"math"
	"strconv"

	"github.com/bgq/bgq/internal/batch"
)

// maxText bounds the text that an encoder holds, however long the labels are.
const maxText = 1 << 20

// An encoder turns the rows of a batch into text.
type encoder struct {
	*Style
	text    []byte
	lead    string // what the next row starts with
	plain   []bool // by column, whether its last text was not special
	suspect string
}

// encode adds the rows of a part from one on, until it has maxText, and returns the next.
func (e *encoder) encode(part batch.Part, row int) int {
	text, lead, before := e.text, e.lead, e.Before[:len(part.Columns)]
	for ; row < part.Rows && len(text) < maxText; row++ {
		text = appendShort(text, lead)
		lead = e.Separator
		for i := range part.Columns {
			text = appendShort(text, before[i])
			switch c := &part.Columns[i]; {
			case c.Counts != nil && c.Counts[row] < uint64(len(decimals)):
				text = appendSmall(text, c.Counts[row])
			case c.Counts != nil:
				text = strconv.AppendUint(text, c.Counts[row], 10)
			case c.Texts != nil && c.Texts[row] != "":
				e.plain[i] = e.plain[i] && c.Repeats(row) || !e.Special.has(c.Texts[row])
				if e.plain[i] {
					text = appendShort(append(appendShort(text, e.Quote), c.Texts[row]...), e.Quote)
				} else {
					text = e.appendSpecial(text, c.Texts[row])
				}
			case c.Reals != nil && math.Abs(c.Reals[row]) <= math.MaxFloat64:
				text = e.AppendReal(text, c.Reals[row])
			case c.Bools != nil:
				text = strconv.AppendBool(text, c.Bools[row])
			default:
				text = append(text, e.Null...)
			}
		}
		text = appendShort(text, e.Ending)
	}
	e.text, e.lead = text, lead
	return row
}

func (e *encoder) appendSpecial(line []byte, text string) []byte {
	if e.suspect == "" && e.Suspect != nil && e.Suspect(text) {
		e.suspect = text
	}
	return e.AppendSpecial(line, text)
}

// appendShort spares a text of one byte or none the call that copying takes.
func appendShort(line []byte, text string) []byte {
	switch len(text) {
	case 0:
		return line
	case 1:
		return append(line, text[0])
	}
	return append(line, text...)
}

// decimals holds the digits of each small number from its lowest byte up, and their count in its highest.
var decimals = func() (table [1000]uint32) {
	for n := range uint32(len(table)) {
		if n >= 10 {
			table[n] = table[n/10]
		}
		length := table[n] >> 24
		table[n] += 1<<24 | ('0'+n%10)<<(8*length)
	}
	return table
}()

// appendSmall appends a number that is in decimals. It takes no branch on the number
// of digits, which a processor could not predict.
func appendSmall(line []byte, n uint64) []byte {
	digits := decimals[n]
	return binary.LittleEndian.AppendUint32(line, digits)[:len(line)+int(digits>>24)]
}
