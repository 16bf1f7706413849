package formats

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
	"github.com/bgq/bgq/store/internal/labels"
)

// UCINET DL: "DL NR=2 NC=3", more keywords and lists of labels, then "DATA:" and
// a full matrix, pairs (EDGELIST2) or lists (NODELIST2). Labels may instead be
// embedded in the data. Words are parted by spaces and commas.

func looksLikeDL(head string) bool {
	words, _ := text.Words(nil, strings.ToLower(head[:min(len(head), 256)]), " \t\r\n,=")
	_, err := strconv.Atoi(wordAt(words, 2))
	return wordAt(words, 0) == "dl" && (wordAt(words, 1) == "format" || err == nil && slices.Contains([]string{"n", "nr", "nc", "nm"}, wordAt(words, 1)))
}

type dlReader struct {
	*sourceFile
	size     [2]int64
	layout   string
	matrices int64
	embedded [2]bool
	listed   [2][]string
	// list is where the words of a list of labels go.
	list *[]string

	inData bool
	nodes  [2][]uint32
	// byLabel finds the nodes of embedded labels.
	byLabel [2]map[string]uint32
	// row and column are the place in a full matrix; column -1 is the row's label.
	row, column int
	words       []string
}

func readDL(s *sourceFile) error {
	d := &dlReader{sourceFile: s, size: [2]int64{-1, -1}, layout: "fullmatrix", matrices: 1}
	err := s.eachContent("", func(line string) error {
		if !d.inData {
			return d.readHeader(line)
		}
		return d.readData(line)
	})
	switch {
	case err != nil:
		return err
	case !d.inData:
		return errors.New("the file ends before DATA:; it was cut short")
	case d.layout == "fullmatrix" && d.size[store.Right] > 0 && int64(d.row) < d.size[store.Left]:
		return errCutShort(d.size[store.Left], int64(d.row), "rows")
	}
	if d.matrices > 1 {
		s.notef("read the first of its %d matrices only", d.matrices)
	}
	// Declared nodes that embedded labels never named.
	for _, side := range store.Sides() {
		if err := d.declareUpTo(side, int(d.size[side])); err != nil {
			return err
		}
	}
	return nil
}

func (d *dlReader) readHeader(line string) error {
	before, after, colon := strings.Cut(line, ":")
	words, _ := text.Words(nil, strings.ToLower(before), " \t,=")
	last := wordAt(words, max(0, len(words)-1))
	opens := colon && (last == "labels" || last == "data" || last == "embedded") && !strings.Contains(before, `"`)
	isSetting := last == "embedded" && slices.Contains(words, "labels") || wordAt(words, 0) == "format" && strings.Contains(line, "=")
	if d.list != nil && !opens && !isSetting {
		return d.readLabels(line)
	}
	d.list = nil
	for i := 0; i < len(words); i++ {
		used, err := d.readKeyword(words[i:])
		if err != nil {
			return err
		}
		i += used
	}
	switch {
	case d.inData:
		return d.readData(after)
	case d.list != nil:
		return d.readLabels(after)
	}
	return nil
}

func (d *dlReader) readLabels(line string) error {
	var closed bool
	*d.list, closed = text.Words(*d.list, line, " \t,")
	if !closed {
		return errOpenQuote
	}
	return nil
}

// readKeyword returns how many more words belong to the keyword.
func (d *dlReader) readKeyword(words []string) (used int, err error) {
	next := wordAt(words, 1)
	keyword := words[0]
	switch keyword {
	case "dl", "diagonal", "present":
		return 0, nil
	case "n":
		return 0, errors.New("the keyword N= marks a one-mode network; a two-mode one gives NR= and NC=")
	case "nr", "nc", "nm":
		size, err := parseSizes([]string{next})
		if err == nil {
			fields := map[string]*int64{"nr": &d.size[store.Left], "nc": &d.size[store.Right], "nm": &d.matrices}
			*fields[keyword] = size[0]
		}
		return 1, err
	case "format":
		d.layout = map[string]string{
			"fullmatrix": "fullmatrix", "fm": "fullmatrix", "edgelist2": "edgelist2", "el2": "edgelist2", "nodelist2": "nodelist2", "nl2": "nodelist2",
		}[next]
		if d.layout == "" {
			return 0, fmt.Errorf("the format %.40q is not FULLMATRIX, EDGELIST2 or NODELIST2, so it is taken for a one-mode network", next)
		}
		return 1, nil
	case "row", "column", "col", "matrix", "level":
		side, isSide := map[string]store.Side{"row": store.Left, "column": store.Right, "col": store.Right}[keyword]
		switch {
		case next != "labels":
		case wordAt(words, 2) == "embedded":
			d.embedded[side] = d.embedded[side] || isSide
			return 2, nil
		case isSide:
			d.list = &d.listed[side]
			return 1, nil
		default:
			d.list = new([]string)
			return 1, nil
		}
	case "labels":
		if next == "embedded" {
			d.embedded = [2]bool{true, true}
			return 1, nil
		}
	case "data":
		return 0, d.startData()
	}
	return 0, fmt.Errorf("%.40q is not understood in the header of a two-mode DL file", strings.Join(words, " "))
}

func (d *dlReader) startData() error {
	if min(d.size[0], d.size[1]) < 0 {
		return errors.New("the header lacks NR= or NC=, the sizes of the two sides")
	}
	if err := build.CheckSizes(d.size[0], d.size[1], 0); err != nil {
		return err
	}
	for _, side := range store.Sides() {
		d.byLabel[side] = map[string]uint32{}
		have := len(d.listed[side])
		if have > 0 && int64(have) != d.size[side] {
			return fmt.Errorf("the %s side has %d nodes but %s; put labels that hold spaces in quotes", side, d.size[side], text.Count(have, "label"))
		}
		if len(d.listed[side]) > 0 || !d.embedded[side] {
			if err := d.declareUpTo(side, int(d.size[side])); err != nil {
				return err
			}
		}
	}
	d.inData = true
	if d.layout == "fullmatrix" && d.embedded[store.Right] {
		d.row = -1 // the labels of the columns
	} else if d.embedded[store.Left] {
		d.column = -1
	}
	return d.startEdges("a two-mode UCINET DL file, " + strings.ToUpper(d.layout))
}

func (d *dlReader) declareUpTo(side store.Side, count int) error {
	for i := len(d.nodes[side]); i < count; i++ {
		if err := d.add(side, wordAt(d.listed[side], i)); err != nil {
			return err
		}
	}
	return nil
}

func (d *dlReader) add(side store.Side, label string) error {
	if int64(len(d.nodes[side])) == d.size[side] {
		return errTooMany(d.size[side], side.String()+" nodes")
	}
	node, err := d.declare(side, label, strconv.Itoa(len(d.nodes[side])+1))
	d.nodes[side] = append(d.nodes[side], node)
	if label != "" && d.embedded[side] {
		d.byLabel[side][strings.Clone(labels.Clean(label))] = node
	}
	return err
}

// node returns the node that a word of a list refers to.
func (d *dlReader) node(side store.Side, name string) (uint32, error) {
	if !d.embedded[side] {
		return nodeByNumber(d.nodes[side], name, side.String()+" node")
	}
	if node, ok := d.byLabel[side][labels.Clean(name)]; ok {
		return node, nil
	}
	if err := d.add(side, name); err != nil {
		return 0, err
	}
	return d.nodes[side][len(d.nodes[side])-1], nil
}

func (d *dlReader) readData(line string) error {
	var closed bool
	d.words, closed = text.Words(d.words[:0], line, " \t,")
	switch {
	case !closed:
		return errOpenQuote
	case len(d.words) == 0:
		return nil
	case d.words[0] == "!" && d.matrices > 1:
		return errStop
	case d.words[0] == "!":
		return nil
	case d.layout == "fullmatrix":
		return d.readCells()
	}
	left, err := d.node(store.Left, d.words[0])
	others, weight := d.words[1:], ""
	if d.layout == "edgelist2" && len(others) > 1 {
		_, ok := text.Number(others[1])
		if len(others) > 2 || !ok && !text.Missing(others[1]) {
			return errors.New("an edge is two nodes and perhaps a number; put labels that hold spaces in double quotes")
		}
		others, weight = others[:1], others[1]
	}
	for i := 0; i < len(others) && err == nil; i++ {
		var right uint32
		right, err = d.node(store.Right, others[i])
		if err == nil {
			err = d.addEdge(left, right, weight)
		}
	}
	return err
}

func (d *dlReader) readCells() (err error) {
	for _, cell := range d.words {
		switch {
		case int64(d.row) == d.size[store.Left] && d.matrices > 1:
			return errStop
		case int64(d.row) == d.size[store.Left] || d.size[store.Right] == 0:
			return errTooMany(d.size[store.Left]*d.size[store.Right], "cells")
		case d.row < 0:
			if d.column == len(d.nodes[store.Right]) {
				err = d.add(store.Right, cell)
			}
		case d.column < 0:
			if d.row == len(d.nodes[store.Left]) {
				err = d.add(store.Left, cell)
			}
		default:
			err = d.addCell(d.nodes[store.Left][d.row], d.nodes[store.Right][d.column], cell)
		}
		if err != nil {
			return err
		}
		d.column++
		if int64(d.column) == d.size[store.Right] {
			d.row, d.column = d.row+1, 0
			if d.embedded[store.Left] {
				d.column = -1
			}
		}
	}
	return nil
}
