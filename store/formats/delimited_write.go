package formats

import (
	"bytes"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/internal/textwriter"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/table"
	"github.com/bgq/bgq/store/internal/labels"
)

// plainHeader is a header under which any rows read back as they were written.
var plainHeader = []string{"left", "right"}

// writeTSV writes a header only where the lines would not read back without one.
func writeTSV(out *outputFile) error {
	d := out.dialectFor('\t', out.options.Name != "" && out.options.Name != "-")
	if out.readsBack(d, nil) {
		return out.writeDelimited(d, nil)
	}
	return out.writeDelimited(d, plainHeader)
}

func writeCSV(out *outputFile) error {
	return out.writeDelimited(out.dialectFor(',', true), out.header())
}

// header returns the names of the sides if they read back as a header, else plainHeader.
func (out *outputFile) header() []string {
	names := []string{out.labels[store.Left].Name(), out.labels[store.Right].Name()}
	if slices.Contains(names, "") || slices.ContainsFunc(names, isFormula) ||
		out.hasLeftLabel(names[0]) && hasEdge(out.graph, [2]string(names)) || !out.readsBack(dialect{separator: ','}, names) {
		return plainHeader
	}
	return names
}

// hasLeftLabel takes less time than the index of all labels that one Find builds.
func (out *outputFile) hasLeftLabel(name string) bool {
	name = labels.Clean(name)
	for _, label := range out.nodes(store.Left) {
		if label == name {
			return true
		}
	}
	return false
}

// A dialect is a way to write labels as cells.
type dialect struct {
	separator byte
	// escape keeps formulas from running, and warn says that nothing does.
	escape, warn bool
}

func (out *outputFile) dialectFor(separator byte, forSpreadsheets bool) dialect {
	return dialect{separator, out.options.EscapeFormulas, forSpreadsheets && !out.options.EscapeFormulas}
}

func (d dialect) label(label string) string {
	if d.escape && isFormula(label) {
		return "'" + label
	}
	return label
}

// quoted returns the bytes that a cell holds only in quotes.
func (d dialect) quoted() string {
	if d.separator == ',' {
		return ",;\t\"\r\n" // spreadsheets in many countries split CSV at semicolons
	}
	return "\t\"\r\n"
}

const byteOrderMark = "\ufeff"

func (d dialect) style() textwriter.Style {
	return textwriter.Style{
		Before:        []string{"", string(d.separator)},
		Ending:        "\n",
		Special:       textwriter.Holding(d.quoted()).OrStarting(formulaStarts + `#%\` + byteOrderMark[:1]),
		AppendSpecial: d.appendCell,
	}
}

func (d dialect) appendCell(line []byte, label string) []byte {
	label = d.label(label)
	if label[0] == '#' || label[0] == '%' || strings.HasPrefix(label, byteOrderMark) || label == `\N` || strings.ContainsAny(label, d.quoted()) {
		return textwriter.AppendQuoted(line, label)
	}
	return append(line, label...)
}

func (d dialect) appendRow(line []byte, left, right string) []byte {
	return append(d.appendCell(append(d.appendCell(line, left), d.separator), right), '\n')
}

const formulaStarts = "=+-@"

// isFormula reports whether a spreadsheet would run a label.
func isFormula(label string) bool {
	if label == "" || !strings.Contains(formulaStarts, label[:1]) || label == "-" {
		return false
	}
	_, number := text.Number(label)
	return !number || label[0] == '+'
}

func (out *outputFile) writeDelimited(d dialect, header []string) error {
	out.noteIsolated()
	if d.escape || d.warn {
		count, example := out.countLabels(isFormula)
		if count > 0 && d.escape {
			out.notef("put a ' before %s that a spreadsheet would run, such as %.40q; the ' stays when the file is read again", text.Count(count, "label"), example)
		} else if count > 0 {
			out.notef("a spreadsheet would run %s as a formula, such as %.40q; use %v, or write xlsx",
				text.Count(count, "label"), example, message.EscapeFormulas)
		}
	}
	if header != nil {
		out.put(d.appendRow(out.emptyLine(), header[0], header[1]))
	}
	putRows(out, d.style(), out.labelColumns(), out.edges())
	return nil
}

// readsBack reports whether the start of the file, which is all that decides how
// it is recognised, reads as its header and edges. Asking the reader keeps
// the writer free of a second copy of its rules.
func (out *outputFile) readsBack(d dialect, header []string) bool {
	if out.endsLikeTotals() {
		return false
	}
	var head []byte
	if header != nil {
		head = d.appendRow(head, header[0], header[1])
	}
	var pairs [][2]string
	for e := range out.graph.Edges() {
		if len(pairs) > table.SampleRows && len(head) > 2*table.HeadBytes {
			break
		}
		left, right := out.edgeLabels(e)
		head, pairs = d.appendRow(head, left, right), append(pairs, [2]string{d.label(left), d.label(right)})
	}
	got, err := Read(store.WithObserver(out.ctx, nil), ReadOptions{}, Input{Reader: bytes.NewReader(head)})
	if err != nil || header != nil && (got.Labels(store.Left).Name() != header[0] || got.Labels(store.Right).Name() != header[1]) {
		return false
	}
	return got.NumEdges() == len(pairs) && !slices.ContainsFunc(pairs, func(pair [2]string) bool { return !hasEdge(got, pair) })
}

// endsLikeTotals reports whether the last edge could be taken for a footer.
func (out *outputFile) endsLikeTotals() bool {
	last := out.graph.NumNodes(store.Left) - 1
	for last >= 0 && out.graph.Degree(store.Left, uint32(last)) == 0 {
		last--
	}
	return last >= 0 && table.IsFooterLabel(out.labels[store.Left].Label(uint32(last)))
}

func hasEdge(g *store.Graph, pair [2]string) bool {
	left, hasLeft := g.Labels(store.Left).Find(pair[0])
	right, hasRight := g.Labels(store.Right).Find(pair[1])
	return hasLeft && hasRight && g.HasEdge(store.Edge{Left: left, Right: right})
}
