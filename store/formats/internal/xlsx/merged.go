package xlsx

import (
	"cmp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A mergedRange is cells that show the value of the first. Rows and columns count from 1.
type mergedRange struct{ left, top, right, bottom int }

// parseRange reads a reference such as A2:B4.
func parseRange(reference string) (m mergedRange, ok bool) {
	first, last, _ := strings.Cut(reference, ":")
	m.left, m.top, _ = excelize.CellNameToCoordinates(first) // an error gives -1
	m.right, m.bottom, _ = excelize.CellNameToCoordinates(last)
	return m, 0 < m.left && m.left <= m.right && 0 < m.top && m.top <= m.bottom
}

// A mergeFiller copies the label of each merged range to the range's other cells.
type mergeFiller struct {
	// ahead is sorted by the top row.
	ahead []mergedRange
	// columns has the latest range in each column.
	columns []mergedLabel
}

type mergedLabel struct {
	label  string
	bottom int
}

// fill takes every row in turn. It leaves empty rows empty, and a title that is alone in its row in one cell.
func (f *mergeFiller) fill(cells []string, row int) []string {
	filled := func(cell string) bool { return cell != "" }
	first := slices.IndexFunc(cells, filled)
	alone := !slices.ContainsFunc(cells[first+1:], filled)
	for ; len(f.ahead) > 0 && f.ahead[0].top == row; f.ahead = f.ahead[1:] {
		m := f.ahead[0]
		if m.left > len(cells) || cells[m.left-1] == "" || alone && m.right > m.left {
			continue
		}
		f.columns = append(f.columns, make([]mergedLabel, max(0, m.right-len(f.columns)))...)
		for c := m.left - 1; c < m.right && f.columns[c].bottom < row; c++ { // no sound ranges overlap
			f.columns[c] = mergedLabel{cells[m.left-1], m.bottom}
		}
	}
	if first < 0 {
		return cells
	}
	for c, merged := range f.columns {
		if row <= merged.bottom {
			cells = append(cells, make([]string, max(0, c+1-len(cells)))...)
			cells[c] = cmp.Or(cells[c], merged.label)
		}
	}
	return cells
}
