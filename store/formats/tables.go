package formats

import (
	"cmp"
	"maps"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// readTable reads rows from any kind of file, which kind describes, as a list of
// edges or as a matrix. The caller sets the options that depend on that kind.
func (s *sourceFile) readTable(rows text.Rows, kind string, options table.Options) error {
	t, err := s.openTable(rows, options)
	if err != nil {
		return err
	}
	return s.readRows(t, kind, options.Separator)
}

// openTable is the first half of readTable, which decides the layout.
func (s *sourceFile) openTable(rows text.Rows, options table.Options) (_ *table.Table, err error) {
	o := s.options
	options.Header = o.Header == WithHeader
	options.NoHeader = o.Header == NoHeader && !options.NamesFirst
	options.Columns = [2]string{o.Left, o.Right}
	options.HeaderRows, options.Split, options.Ignore, options.Missing = o.HeaderRows, o.Split, o.Ignore, o.Missing
	options.Undirected = o.Undirected
	options.Shape = cmp.Or(map[string]table.Shape{edgesShape: table.Edges, matrixShape: table.Matrix}[o.Format], options.Shape)
	for _, side := range store.Sides() {
		if !o.Undirected {
			options.Sides[side] = cmp.Or(o.SideNames[side], s.graph.Labels(side).Name())
		}
	}
	s.table, err = table.Open(rows, options)
	return s.table, err
}

func (s *sourceFile) readRows(t *table.Table, kind, separator string) (err error) {
	before := s.graph.Added()
	if t.Shape == table.Matrix {
		err = s.readMatrix(t, kind)
	} else {
		err = s.readEdges(t, kind, separator)
	}
	if err != nil && t.Warning != nil && s.ctx.Err() == nil {
		return message.Errorf("%w. Or %v", err, t.Warning)
	}
	maps.Copy(s.ignored, t.Ignored)
	s.noteCount(t.Titles, "row", "skipped %s above the table")
	s.notices = append(s.notices, t.Notices...)
	s.noteRows(t.Comments, "comment", "skipped %s among the rows, the first on %s; a label that starts with # or %% needs quotes")
	s.noteRows(t.MarkedRows, "row", "read %s starting with # or %% as data, the first on %s; a comment needs a space after its mark")
	s.noteRows(t.RepeatedHeaders, "repeated header", "skipped %s, the first on %s")
	if t.Warning != nil {
		s.warnf("%v", t.Warning)
	}
	if t.SwallowingRows.Count > 0 {
		s.warnf("quotes join several lines into one row %s, the first on %s; if they are ordinary characters, use %v",
			text.Count(t.SwallowingRows.Count, "time"), t.Place(t.SwallowingRows.FirstLine), message.NoQuotes)
	}
	if s.graph.Added() == before && (s.filtered > 0 || t.Shape == table.Matrix) {
		s.warnf("it gives no edge")
	}
	return err
}
