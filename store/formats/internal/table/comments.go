package table

import (
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/text"
)

func (t *Table) isComment(row text.Row) bool {
	return row.Comment != "" && (!t.markedAreRows || row.Cells == nil)
}

func isUnmarked(row text.Row) bool { return row.Comment == "" }

// separateComments decides whether lines such as "#1 fan,Park" are rows, and returns
// the last comment above the table. They are rows where the file looks like a
// spreadsheet's, by a header or its separator, and its labels are not numbers.
func (t *Table) separateComments(comment string) string {
	lead := slices.IndexFunc(t.sample, isUnmarked)
	if lead < 0 {
		t.markedAreRows = true
		return comment
	}
	plain := slices.DeleteFunc(slices.Clone(t.sample), func(row text.Row) bool { return !isUnmarked(row) })
	headed := t.options.Header || t.readsAsNames(plain[0].Cells)
	t.markedAreRows = (headed || t.options.Separator != "\t") && !summarizeColumn(plain[1:], 0).all(number)
	if lead > 0 {
		last := t.sample[lead-1]
		if headed || t.namesInComment(last.Comment, plain) != nil {
			comment, t.sample = last.Comment, t.sample[lead:]
		}
	}
	t.sample = slices.DeleteFunc(t.sample, func(row text.Row) bool {
		if t.isComment(row) {
			t.Comments.Add(row.Line)
		}
		return t.isComment(row)
	})
	return comment
}

// namesInComment returns the names in a comment that is the header of rows, or nil.
func (t *Table) namesInComment(comment string, rows []text.Row) []string {
	if comment == "" || t.options.NoHeader || len(rows[0].Cells) < 2 {
		return nil
	}
	unmarked := strings.TrimLeft(comment, "#%")
	for _, separator := range []string{t.options.Separator, text.Blanks} {
		row, err := text.NewDelimited(text.LinesOf(unmarked), separator).Next()
		if err != nil || len(row.Cells) != len(rows[0].Cells) {
			continue
		}
		// As in "#OTU ID<tab>S1<tab>S2", names of any kind may stand over numbers.
		last := len(row.Cells) - 1
		overNumbers := separator != text.Blanks && last >= 2 && summarize(row.Cells).all(word) &&
			(summarizeColumn(rows, last).all(number) || hasWord(remarks, row.Cells[last]) && summarizeColumn(rows, 1).all(number))
		if overNumbers || t.readsAsNames(row.Cells) {
			return row.Cells
		}
	}
	return nil
}
