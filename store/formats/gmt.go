package formats

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// GMT has a line for each gene set: its name, a description, then its genes, with
// tabs between them. It has no quoting. Enrichr may write a gene as GENE,WEIGHT.

type gmtReader struct {
	*sourceFile
	sets int
	// descriptions are those that could be genes.
	descriptions []string
	// The first set with genes decides whether they have weights.
	decided, hasWeights bool
}

func readGMT(s *sourceFile) error {
	if err := s.startEdges("GMT gene sets: sets are left, genes are right"); err != nil {
		return err
	}
	r := &gmtReader{sourceFile: s}
	comments, isHeader := 0, s.options.Header == WithHeader
	for {
		line, err := s.lines.Next()
		line = strings.TrimPrefix(line, "\ufeff") // where files were joined
		switch {
		case errors.Is(err, io.EOF) && r.sets == 0:
			return table.ErrNoRows
		case errors.Is(err, io.EOF):
			s.noteCount(comments, "comment", "skipped %s")
			r.warnOfGenesAsDescriptions()
			return nil
		case err != nil:
			return err
		case strings.TrimSpace(line) == "":
		case line[0] == '#':
			comments++
		case isHeader:
			isHeader = false
		default:
			if err := r.readSet(gmtFields(line, cmp.Or(s.options.Separator, "\t"))); err != nil {
				return text.AtLine(s.lines.Number(), err)
			}
		}
	}
}

// gmtFields splits a line, and drops the quotes that a spreadsheet puts around a field.
func gmtFields(line, separator string) []string {
	fields := strings.Split(line, separator)
	for i, field := range fields {
		field = strings.TrimSpace(field)
		if len(field) > 1 && field[0] == '"' && field[len(field)-1] == '"' {
			field = strings.TrimSpace(strings.ReplaceAll(field[1:len(field)-1], `""`, `"`))
		}
		fields[i] = field
	}
	return fields
}

func (r *gmtReader) readSet(fields []string) error {
	if len(fields) < 2 || fields[0] == "" {
		return errors.New("a gene set needs a name, a description and its genes, with tabs between them")
	}
	r.sets++
	r.hasListedLabels = true
	if slices.Contains(r.options.Missing, fields[0]) {
		return nil
	}
	set, err := r.declare(store.Left, fields[0], strconv.Itoa(r.sets))
	if err != nil {
		return err
	}
	if !text.Missing(fields[1]) && fields[1] != fields[0] {
		r.descriptions = append(r.descriptions, strings.Clone(fields[1]))
	}
	genes := slices.DeleteFunc(fields[2:], isEmpty)
	if !r.decided && len(genes) > 0 {
		r.decided = true
		r.hasWeights = !slices.ContainsFunc(genes, func(gene string) bool {
			_, weight := cutWeight(gene, ',')
			return weight == ""
		})
	}
	for _, gene := range genes {
		var weight string
		if r.hasWeights {
			gene, weight = cutWeight(gene, ',')
		}
		if err := r.addWeighted(set, gene, weight); err != nil {
			return err
		}
	}
	return nil
}

func isEmpty(cell string) bool { return cell == "" }

// cutWeight takes a number off the end of an item, if the mark stands before it.
func cutWeight(item string, mark byte) (label, weight string) {
	at := strings.LastIndexByte(item, mark)
	if _, ok := text.Number(item[at+1:]); !ok || at < 1 {
		return item, ""
	}
	return item[:at], item[at+1:]
}

// addWeighted joins a left node to the right node with a label.
func (s *sourceFile) addWeighted(left uint32, label, weight string) error {
	if slices.Contains(s.options.Missing, label) {
		return nil
	}
	right, err := s.graph.Node(store.Right, label)
	if err != nil {
		return err
	}
	return s.addEdge(left, right, weight)
}

// warnOfGenesAsDescriptions finds files that leave the description out, and so lose a gene of each set.
func (r *gmtReader) warnOfGenesAsDescriptions() {
	found := slices.DeleteFunc(r.descriptions, func(description string) bool {
		return !r.graph.Has(store.Right, description) || isWholeNumber(description) && len(description) < 4 // may be the size of the set
	})
	if len(found) > 0 && 4*len(found) >= r.sets {
		message.Warnf(r.ctx, "%s: the description of %s is also a gene, such as %.40q; if the lines have no descriptions, use %v",
			r.file.Title, text.Count(len(found), "set"), found[0], asFormat("adjacency"))
	}
}

// resemblesGMT reports whether every line has genes after a description. One that is no
// web address or "na" counts only among lines of differing lengths.
func resemblesGMT(head string) bool {
	lines, lengths := text.LinesOf(head), map[int]bool{}
	count, usual := 0, true
	for ; count < table.SampleRows; count++ {
		line, err := lines.NextContent("#")
		if err != nil {
			break
		}
		fields := gmtFields(line, "\t")
		if len(fields) < 3 || slices.Contains(fields[2:], "") {
			return false
		}
		description := strings.ToLower(fields[1])
		isUsual := description == "na" || strings.HasPrefix(description, "http://") || strings.HasPrefix(description, "https://")
		isProse := description == "" || fields[1] == fields[0] || strings.ContainsAny(description, " :")
		if !isUsual && !isProse || strings.Contains(strings.Join(fields[2:], ""), " ") {
			return false
		}
		usual, lengths[len(fields)] = usual && isUsual, true
	}
	return len(lengths) > 1 || usual && count > 0 && !lengths[3]
}
