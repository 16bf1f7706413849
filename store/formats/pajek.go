package formats

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
)

// Pajek: "*Vertices n m" numbers all nodes from 1, the first m of them on the
// left. Sections of edges follow, as pairs, lists or an m by n-m matrix.

func looksLikePajek(head string) bool {
	words := strings.Fields(firstContent(head, "%#"))
	keyword := wordAt(words, 0)
	return keyword == "*vertices" || keyword == "*network"
}

type pajekReader struct {
	*sourceFile
	section string
	lefts   int
	labels  []string // while the vertices are being read
	nodes   []uint32 // afterwards
	cells   int      // of the matrix being read
	words   []string
	// others counts the further networks of a project file.
	others   int
	finished bool
}

func readPajek(s *sourceFile) error {
	if err := s.startEdges("a two-mode Pajek network"); err != nil {
		return err
	}
	p := &pajekReader{sourceFile: s}
	if err := s.eachContent("%#", p.readLine); err != nil {
		return err
	}
	if p.labels == nil && p.nodes == nil {
		return errors.New("it has no *Vertices line, so it is no Pajek network")
	}
	s.noteCount(p.others, "other network", "read the first network only; the file holds %s")
	return text.AtLine(s.lines.Number(), p.endSection())
}

func (p *pajekReader) readLine(line string) error {
	p.words, _ = text.Words(p.words[:0], line, " \t")
	if line[0] == '*' {
		if err := p.endSection(); err != nil {
			return err
		}
		return p.startSection(strings.ToLower(p.words[0]))
	}
	if p.finished {
		return nil
	}
	switch p.section {
	case "*vertices":
		return p.readVertex(line)
	case "*edges", "*arcs":
		weight := wordAt(p.words, 2)
		if weight != "" && unicode.IsLetter(rune(weight[0])) {
			weight = "" // a drawing parameter
		}
		return p.addVertexPair(p.words[0], wordAt(p.words, 1), weight)
	case "*edgeslist", "*arcslist":
		for _, other := range p.words[1:] {
			if err := p.addVertexPair(p.words[0], other, ""); err != nil {
				return err
			}
		}
		return nil
	case "*matrix":
		return p.readCells()
	}
	return errors.New("data comes before *Vertices")
}

func (p *pajekReader) readVertex(line string) error {
	i, err := parseIndex(len(p.labels), p.words[0], "vertex")
	if err != nil {
		return err
	}
	if p.labels[i] != "" {
		return fmt.Errorf("vertex %d is listed twice", i+1)
	}
	label, next := wordAt(p.words, 1), wordAt(p.words, 2)
	rest := strings.TrimSpace(strings.TrimPrefix(line, p.words[0]))
	if strings.HasPrefix(rest, `"`) {
		label, err = quotedPajek(rest)
	} else if strings.ContainsFunc(next, unicode.IsLetter) && !isPajekParameter(next) {
		err = fmt.Errorf("%.40q follows the label %.40q; put labels that hold spaces in double quotes", next, label)
	}
	p.labels[i] = strings.Clone(unescapePajek(label))
	return err
}

// quotedPajek returns the label that a line starts with. It may hold quotes:
// after a backslash, as igraph writes them, or in bare pairs, as NetworkX does.
func quotedPajek(line string) (string, error) {
	ends := func(rest string) bool { return rest == "" || rest[0] == ' ' || rest[0] == '\t' }
	label, rest, ok := text.CutEscaped(line)
	if ok && ends(rest) {
		return label, nil
	}
	end, quotes := 1+strings.IndexByte(line[1:], '"'), 0
	for i := 1; i < len(line); i++ {
		if line[i] != '"' {
			continue
		}
		quotes++
		if ends(line[i+1:]) {
			end = i
			if quotes%2 == 1 {
				break
			}
		}
	}
	if end == 0 {
		return "", errOpenQuote
	}
	return line[1:end], nil
}

// isPajekParameter reports whether a word may follow a label: a coordinate, a shape or a way to draw it.
func isPajekParameter(word string) bool {
	const keywords = " ellipse box diamond triangle cross empty house man woman s_size x_fact y_fact phi r q ic bc bw lc la lr lphi fos font url "
	_, err := strconv.ParseFloat(word, 64)
	return err == nil || strings.Contains(keywords, " "+strings.ToLower(word)+" ")
}

func (p *pajekReader) startSection(keyword string) error {
	declared := p.nodes != nil
	switch keyword {
	case "*network":
		if declared {
			p.others++
		}
		p.finished = declared
	case "*vertices":
		if declared && !p.finished {
			p.others++
		}
		p.finished = p.finished || declared
		if !p.finished {
			p.section = keyword
			return p.readSizes()
		}
	case "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix":
		if !declared {
			return errors.New("edges come before *Vertices")
		}
		if !p.finished {
			p.section = keyword
		}
	case "*partition", "*vector", "*permutation", "*cluster", "*hierarchy":
		p.finished = true
	default:
		if !p.finished {
			return fmt.Errorf("%.40q is no section of a Pajek network", p.words[0])
		}
	}
	return nil
}

func (p *pajekReader) readSizes() error {
	if len(p.words) < 3 {
		return errors.New("*Vertices gives no size for the first side, so this is a one-mode network; a two-mode one starts with *Vertices TOTAL FIRST")
	}
	size, err := parseSizes(p.words[1:3])
	if err != nil {
		return err
	}
	if size[1] > size[0] {
		return fmt.Errorf("the first side has %d of only %d vertices", size[1], size[0])
	}
	if err := build.CheckSizes(size[1], size[0]-size[1], 0); err != nil {
		return err
	}
	p.lefts, p.labels = int(size[1]), make([]string, size[0])
	return nil
}

func (p *pajekReader) endSection() error {
	section := p.section
	p.section = ""
	cells := p.cells
	switch section {
	case "*matrix":
		p.cells = 0
		if cells < p.matrixSize() {
			return errCutShort(int64(p.matrixSize()), int64(cells), "cells")
		}
	case "*vertices":
		p.nodes = make([]uint32, len(p.labels))
		for i, label := range p.labels {
			side := store.Left
			if i >= p.lefts {
				side = store.Right
			}
			var err error
			p.nodes[i], err = p.declare(side, label, strconv.Itoa(i+1))
			if err != nil {
				return err
			}
		}
		p.labels = nil
	}
	return nil
}

func (p *pajekReader) matrixSize() int { return p.lefts * (len(p.nodes) - p.lefts) }

func (p *pajekReader) readCells() error {
	rights := p.nodes[p.lefts:]
	for _, cell := range p.words {
		if p.cells == p.matrixSize() {
			return errTooMany(int64(p.cells), "cells")
		}
		if err := p.addCell(p.nodes[p.cells/len(rights)], rights[p.cells%len(rights)], cell); err != nil {
			return err
		}
		p.cells++
	}
	return nil
}

func (p *pajekReader) addVertexPair(a, b, weight string) error {
	i, err := parseIndex(len(p.nodes), a, "vertex")
	if err != nil {
		return err
	}
	j, err := parseIndex(len(p.nodes), b, "vertex")
	if err != nil {
		return err
	}
	if (i < p.lefts) == (j < p.lefts) {
		return fmt.Errorf("vertices %d and %d are on the same side, so the network is not two-mode", i+1, j+1)
	}
	return p.addEdge(p.nodes[min(i, j)], p.nodes[max(i, j)], weight)
}

// unescapePajek decodes references such as &#34;, which is how Pajek spells a
// character that a label cannot hold.
func unescapePajek(label string) string {
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(label, "&#")
		if !found {
			return plain.String() + label
		}
		plain.WriteString(before)
		digits, _, closed := strings.Cut(after[:min(len(after), 8)], ";")
		code, err := strconv.ParseUint(digits, 10, 21)
		if closed && err == nil && utf8.ValidRune(rune(code)) {
			plain.WriteRune(rune(code))
			label = after[len(digits)+1:]
		} else {
			plain.WriteString("&#")
			label = after
		}
	}
}

func escapePajek(label string) string {
	var escaped strings.Builder
	for i, r := range label {
		if r == '"' || r == '\\' || r < ' ' || strings.HasPrefix(label[i:], "&#") {
			fmt.Fprintf(&escaped, "&#%d;", r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

func writePajek(out *outputFile) error {
	lefts := out.graph.NumNodes(store.Left)
	first := [2]int{1, lefts + 1}
	out.print("*Vertices ", fmt.Sprintln(lefts+out.graph.NumNodes(store.Right), lefts))
	for _, s := range store.Sides() {
		for node, label := range out.nodes(s) {
			out.print(strconv.Itoa(first[s]+int(node)), ` "`, escapePajek(label), "\"\n")
		}
	}
	out.print("*Edges\n")
	out.putPairs(' ',
		func(e store.Edge) uint64 { return uint64(first[store.Left]) + uint64(e.Left) },
		func(e store.Edge) uint64 { return uint64(first[store.Right]) + uint64(e.Right) })
	return nil
}
