package formats

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// Counted lines have a count, then that many right nodes; the left node is the
// number of the line among such lines. In LDA-C an item is TERM:COUNT.

func readCounted(s *sourceFile) error {
	number := 0
	return s.eachList("counted lines", "lines are left, the items after each count are right", func(cells []string) error {
		if !startsWithCount(cells) {
			return fmt.Errorf("it starts with %.40q, which is not the count of the %s after it", cells[0], text.Count(len(cells)-1, "item"))
		}
		number++
		left, err := s.graph.NumberedNode(store.Left, number)
		if err != nil {
			return err
		}
		for _, item := range cells[1:] {
			term, weight := cutWeight(item, ':')
			if !isWholeNumber(term) {
				term, weight = item, ""
			}
			if err := s.addWeighted(left, term, weight); err != nil {
				return err
			}
		}
		return nil
	})
}

func startsWithCount(cells []string) bool { return cells[0] == strconv.Itoa(len(cells)-1) }

// leadingCounts returns the counts with which the first lines start, or nil if one starts otherwise.
func leadingCounts(head, separator string) (counts []int) {
	first, _ := text.LinesOf(head).NextContent("#%")
	if strings.IndexAny(first, `"0123456789`) != 0 {
		return nil
	}
	if separator == "" {
		separator, _ = table.ListSeparator(text.LinesOf(head), false) // a head is too short to be refused
	}
	rows := text.NewDelimited(text.LinesOf(head), separator)
	for len(counts) < table.SampleRows {
		row, err := rows.Next()
		if err != nil {
			break
		}
		cells := slices.DeleteFunc(row.Cells, isEmpty)
		if row.Comment != "" || len(cells) == 0 {
			continue
		}
		if !startsWithCount(cells) {
			return nil
		}
		counts = append(counts, len(cells)-1)
	}
	return counts
}
