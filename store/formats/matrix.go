package formats

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// readMatrix reads an incidence matrix: rows are left nodes and columns right ones.
func (s *sourceFile) readMatrix(t *table.Table, kind string) error {
	form := "bare"
	if t.HasHeader || t.Label >= 0 {
		form = "labelled"
	}
	if err := s.startEdges(fmt.Sprintf("a %s incidence matrix %s: rows are left, columns are right", form, kind)); err != nil {
		return err
	}
	if t.Label >= 0 {
		s.graph.NameSide(store.Left, t.Names[t.Label])
	}
	values := t.Values
	columns := make([]uint32, len(values))
	for i, c := range values {
		var err error
		columns[i], err = s.declare(store.Right, t.Names[c], strconv.Itoa(i+1))
		if err != nil {
			return err
		}
	}
	sums, cells := make([]float64, len(values)), make([]float64, len(values))
	sampled := len(t.Sample()) // the checks have seen those rows
	for number := 1; ; number++ {
		row, err := t.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		label := ""
		if t.Label >= 0 {
			label = row.Cells[t.Label]
		}
		for i, c := range values {
			cells[i] = numberOrZero(row.Cells[c])
		}
		if number > 2 && table.IsTotal(label) && slices.EqualFunc(cells, sums, table.NearlyEqual) {
			s.notef("skipped the row of totals on %s", t.Place(row.Line))
			continue
		}
		if number > sampled && table.IsTotal(label) {
			s.warnf("the row %.40q may hold totals; if so, use %v", label, message.Ignore.Set(label))
		}
		if t.Label >= 0 && label == "" {
			return t.At(row.Line, errors.New("a row of the matrix has no label; give it one, or remove it"))
		}
		renamed := s.renamed
		left, err := s.declare(store.Left, label, strconv.Itoa(number))
		if err == nil && s.renamed > renamed && t.Names[t.Label] != "" && s.options.Format != matrixShape {
			err = message.Errorf("%.40q labels a second row, so this may be no matrix; use %v or %v", label, asFormat(matrixShape), asFormat(edgesShape))
		}
		for i := 0; i < len(values) && err == nil; i++ {
			sums[i] += cells[i]
			err = s.addCell(left, columns[i], table.TickAsNumber(row.Cells[values[i]]))
		}
		if err != nil {
			return t.At(row.Line, err)
		}
	}
}

func numberOrZero(cell string) float64 {
	if value, ok := text.Number(cell); ok {
		return value
	}
	return 0
}
