package formats

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// A dictionary is a JSON object whose keys are nodes. Each value gives the node's
// neighbours: an array of them, just one, or an object with a weight for each.

// readArrays reads an object of arrays, which are lists of neighbours or else the columns of a table.
func (s *sourceFile) readArrays(object jsonValue) error {
	var names []string
	var columns [][]string
	for name, array := range object.children() {
		names, columns = append(names, name), append(columns, array.cells(nil))
	}
	length := len(columns[0])
	if len(columns) == 1 || length == 0 || slices.ContainsFunc(columns, func(cells []string) bool { return len(cells) != length }) {
		if s.choosesColumns() || s.choosesShape() {
			return message.Errorf("its arrays are not columns of one length; to read each key as a left node, leave out %v, %v and %v",
				message.Left, message.Right, message.ReadFormat)
		}
		return s.readDictionary(object)
	}
	// A column usually repeats its own values, and a list of neighbours those of other lists.
	repeating, shared := countRepeats(columns)
	switch {
	case s.choosesColumns() || s.choosesShape() || 2*repeating >= len(columns) || !object.all(isLabels):
		return s.readColumns(names, columns)
	case repeating > 0 || !shared:
		return message.Errorf("its arrays are equally long, so its keys may name columns or left nodes; say which with %v or %v",
			asFormat(edgesShape), asFormat("adjacency"))
	case len(columns) <= max(2, length):
		message.Warnf(s.ctx, "%s: its keys were taken for left nodes, but its arrays are equally long; if they are columns, use %v", s.file.Title, asFormat(edgesShape))
	}
	return s.readDictionary(object)
}

// countRepeats returns how many lists hold some value twice, and whether any value is in two lists.
func countRepeats(lists [][]string) (repeating int, shared bool) {
	lastList := map[string]int{}
	for i, list := range lists {
		repeats := false
		for _, value := range list {
			last, seen := lastList[value]
			lastList[value] = i
			shared = shared || seen && last != i
			repeats = seen && last == i
			if repeats {
				repeating++
				break
			}
		}
	}
	return repeating, shared
}

func (s *sourceFile) readDictionary(object jsonValue) error {
	keySide := store.Left
	if s.options.Format == "hyperedges" {
		keySide = store.Right
	}
	const rowBytes = 96
	if err := memory.Reserve(rowBytes*int64(strings.Count(object.source, ",")), 0); err != nil {
		return err
	}
	edges := &frame{names: []string{"left", "right", "weight"}}
	var alone []string
	for key, value := range object.children() {
		before := len(edges.rows)
		if err := edges.addNeighbors(keySide, key, value); err != nil {
			return err
		}
		if len(edges.rows) == before && !slices.Contains(s.options.Missing, key) {
			alone = append(alone, key)
		}
	}
	if s.options.Where == nil && !slices.ContainsFunc(edges.rows, func(row []string) bool { return row[2] != "1" }) {
		edges.dropColumn(2)
	}
	symmetric := s.isUnaided() && !s.options.Undirected && isSymmetric(edges.rows)
	hadPairs := s.hasPairs
	if len(edges.rows) > 0 {
		if err := s.readFrame(edges, "in JSON"); err != nil {
			return err
		}
	}
	if symmetric {
		s.warnSymmetric()
		s.hasPairs = hadPairs // or checkMixedSides would say the same
	}
	s.description = message.Errorf("a JSON dictionary: keys are %s, what they list is %s", keySide, keySide.Other())
	for _, key := range alone {
		if _, err := s.graph.Node(keySide, key); err != nil {
			return err
		}
	}
	return nil
}

func (s *sourceFile) warnSymmetric() {
	if s.graph.Sharing().TwoSided {
		s.warnf("it lists every edge from both ends, so it is one-mode or its keys mix the two sides; if they do, use %v", message.Undirected)
	} else {
		s.warnf("it lists every edge from both ends, so it may be a one-mode graph; each key became two nodes. If that is meant, use %v", asFormat("adjacency"))
	}
}

// addNeighbors adds a row of left, right and weight for each neighbour that a value gives.
func (f *frame) addNeighbors(side store.Side, key string, value jsonValue) error {
	add := func(neighbor, weight string) {
		if neighbor != "" {
			row := []string{2: cmp.Or(weight, "1")}
			row[side], row[side.Other()] = key, neighbor
			f.rows = append(f.rows, row)
		}
	}
	switch {
	case value.isArray():
		neighbors, err := labelsOf(value)
		if err != nil {
			return err
		}
		for _, neighbor := range neighbors {
			add(neighbor, "")
		}
	case value.isObject():
		for neighbor, weight := range value.children() {
			number, isNumber := text.Number(weight.cell())
			switch {
			case weight.isObject(): // NetworkX's attributes of the edge
				add(neighbor, weight.get("weight").cell())
			case !isNumber && !weight.isNull():
				return text.AtLine(weight.line, errors.New("a neighbour's weight is not a number"))
			case isNumber && number != 0:
				add(neighbor, weight.cell())
			}
		}
	default:
		neighbor, _ := value.label() // it is not nested
		add(neighbor, "")
	}
	return nil
}

// isSymmetric reports whether each pair also comes reversed, as when NetworkX lists the neighbours of all nodes.
func isSymmetric(rows [][]string) bool {
	if len(rows) == 0 || !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[0] == rows[0][1] && row[1] == rows[0][0] }) {
		return false
	}
	pairs := map[[2]string]bool{}
	for _, row := range rows {
		pairs[[2]string(row)] = true
	}
	return !slices.ContainsFunc(rows, func(row []string) bool { return !pairs[[2]string{row[1], row[0]}] })
}
