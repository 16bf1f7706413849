package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// BIOM 1.0 is a JSON object. Its "rows" are observations and its "columns" samples.
// "data" has an array for each row if "matrix_type" is dense, and arrays of a row,
// a column and a value if it is sparse. The classic table is a matrix with tabs.

func isBIOM(members map[string]jsonValue) bool {
	return members["rows"].isArray() && members["columns"].isArray() && (!members["matrix_type"].isAbsent() || members["shape"].isArray())
}

func readBIOM(s *sourceFile) error {
	if looksLikeJSON(s.lines.Peek(table.HeadBytes)) {
		return readJSON(s)
	}
	given := s.options
	defer func() { s.options = given }()
	s.options.Format, s.options.Separator = matrixShape, cmp.Or(given.Separator, "\t")
	return readDelimited(s)
}

func (s *sourceFile) readBIOMObject(members map[string]jsonValue) error {
	layout := unboxed(members["matrix_type"]).cell()
	if layout != "sparse" && layout != "dense" || !members["data"].isArray() {
		return errors.New(`BIOM needs an array of "data", and a "matrix_type" that is sparse or dense`)
	}
	if err := s.startEdges("a " + layout + " BIOM table: observations are left, samples are right"); err != nil {
		return err
	}
	nodes, err := s.declareBIOMNodes(members)
	if err != nil {
		return err
	}
	rows := 0
	var cells []string
	for _, entry := range members["data"].children() {
		cells = entry.cells(cells[:0])
		if !entry.isNested() { // R writes a row of one value so
			cells = append(cells, entry.cell())
		}
		if layout == "sparse" {
			err = s.addSparseEntry(nodes, cells)
		} else {
			err = s.addDenseRow(nodes, rows, cells)
		}
		if err != nil {
			return text.AtLine(entry.line, err)
		}
		rows++
	}
	if layout == "dense" && rows < len(nodes[store.Left]) && len(nodes[store.Right]) > 0 {
		return fmt.Errorf(`"data" has %s for %s`, text.Count(rows, "row"), text.Count(len(nodes[store.Left]), "observation"))
	}
	return nil
}

// declareBIOMNodes takes the sizes from the lists of nodes, and only compares "shape" with them.
func (s *sourceFile) declareBIOMNodes(members map[string]jsonValue) (nodes [2][]uint32, err error) {
	var sizes []string
	for side, list := range []string{"rows", "columns"} {
		for _, item := range members[list].children() {
			id, err := unboxed(item.get("id")).label()
			if err != nil || id == "" {
				return nodes, text.AtLine(item.line, fmt.Errorf(`an entry of %q has no "id"`, list))
			}
			node, err := s.declare(store.Side(side), id, strconv.Itoa(len(nodes[side])+1))
			if err != nil {
				return nodes, text.AtLine(item.line, err)
			}
			nodes[side] = append(nodes[side], node)
		}
		sizes = append(sizes, strconv.Itoa(len(nodes[side])))
	}
	shape, err := labelsOf(members["shape"])
	if err == nil && shape != nil && !slices.Equal(shape, sizes) {
		err = fmt.Errorf(`its "shape" is %s, but it lists %s "rows" and %s "columns"`, text.QuoteList(shape), sizes[0], sizes[1])
	}
	return nodes, err
}

// unboxed returns the item of an array of one, which is how R may write a single value.
func unboxed(v jsonValue) jsonValue {
	if v.isArray() && len(v.cells(nil)) == 1 {
		return v.first()
	}
	return v
}

func (s *sourceFile) addSparseEntry(nodes [2][]uint32, cells []string) error {
	if len(cells) == 0 { // as in a table of zeros
		return nil
	}
	if len(cells) != 3 {
		return errors.New("an entry of sparse data must be a row, a column and a value")
	}
	var ends [2]uint32
	for side, what := range []string{"row", "column"} {
		place, ok := text.Number(cells[side])
		if !ok || place < 0 || place >= float64(len(nodes[side])) || place != float64(int(place)) {
			return fmt.Errorf("%.40q is no %s: there are %d, counted from 0", cells[side], what, len(nodes[side]))
		}
		ends[side] = nodes[side][int(place)]
	}
	value, ok := text.Number(cells[2])
	if ok && value == 0 {
		s.storedZeros++
	}
	return s.addCell(ends[store.Left], ends[store.Right], cells[2])
}

func (s *sourceFile) addDenseRow(nodes [2][]uint32, row int, cells []string) error {
	switch {
	case row == len(nodes[store.Left]):
		return fmt.Errorf(`"data" has more rows than the %s`, text.Count(row, "observation"))
	case len(cells) != len(nodes[store.Right]):
		return fmt.Errorf(`row %d of "data" has %s for %s`, row+1, text.Count(len(cells), "value"), text.Count(len(nodes[store.Right]), "sample"))
	}
	for column, cell := range cells {
		if err := s.addCell(nodes[store.Left][row], nodes[store.Right][column], cell); err != nil {
			return err
		}
	}
	return nil
}
