package formats

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// JSON rows are objects or arrays, either in one array or one after another, as
// in JSON Lines. The keys of the first objects are the columns.

// maxKeys bounds the columns of JSON rows, of which each row gets a cell.
const maxKeys = 1 << 12

func looksLikeJSON(head string) bool {
	head = strings.TrimSpace(head)
	if head == "" || head[0] != '{' && head[0] != '[' {
		return false
	}
	// A label such as [deleted] or {x} fails within its first two tokens.
	decoder := jsontext.NewDecoder(strings.NewReader(head))
	_, _ = decoder.ReadToken() // the bracket
	second, err := decoder.ReadToken()
	if err != nil {
		return errors.Is(err, io.ErrUnexpectedEOF)
	}
	if head[0] == '{' || second.Kind() == '{' || second.Kind() == '[' {
		return true
	}
	first, _ := text.LinesOf(head).NextContent("")
	return jsontext.Value(first).IsValid() || first == "["
}

// jsonRows yields the rows; if they are objects, their keys come first.
type jsonRows struct {
	*text.JSONReader
	kind    jsontext.Kind
	keys    []string
	columns map[string]int
	sampled [][]string
	number  int
	// sameLength asks for arrays of one length, which width then is.
	sameLength bool
	width      int
}

func (s *sourceFile) readJSONRows(lines *text.Lines) error {
	rows, kind, err := openJSONRows(lines)
	if err != nil {
		return err
	}
	rows.sameLength = rows.kind == '[' && s.options.Format != edgesShape && s.options.Left+s.options.Right == ""
	return s.readTable(rows, kind, table.Options{NamesFirst: rows.kind == '{'})
}

// openJSON returns the rows, and words for their kind.
func (s *sourceFile) openJSON() (*jsonRows, string, error) { return openJSONRows(s.lines) }

func openJSONRows(lines *text.Lines) (*jsonRows, string, error) {
	rows := &jsonRows{JSONReader: text.NewJSONReader(lines), columns: map[string]int{}}
	head, kind := strings.TrimSpace(lines.Peek(table.HeadBytes)), "in JSON Lines"
	inner := strings.TrimSpace(strings.TrimPrefix(head, "["))
	if inner != head && (inner == "" || strings.Contains("{[]", inner[:1])) {
		kind = "in JSON"
		if _, err := rows.ReadToken(); err != nil {
			return nil, "", rows.WithLine(err)
		}
	}
	return rows, kind, rows.readSample()
}

// readSample learns the columns from the first rows.
func (r *jsonRows) readSample() error {
	r.kind = r.PeekKind()
	for r.kind == '{' && len(r.sampled) < table.SampleRows {
		cells, err := r.read(true)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		r.sampled = append(r.sampled, cells)
	}
	if r.kind == '{' {
		r.sampled, r.number = slices.Insert(r.sampled, 0, r.keys), -1
	}
	return nil
}

// Next implements text.Rows.
func (r *jsonRows) Next() (row text.Row, err error) {
	if len(r.sampled) > 0 {
		row.Cells, r.sampled = r.sampled[0], r.sampled[1:]
	} else {
		row.Cells, err = r.read(false)
	}
	r.number++
	row.Line, r.width = r.number, cmp.Or(r.width, len(row.Cells))
	if r.sameLength && len(row.Cells) > 0 && len(row.Cells) != r.width {
		err = message.Errorf("row %d has %s where the first has %d; for arrays of any length use %v, %v or, to take two columns, %v",
			r.number, text.Count(len(row.Cells), "value"), r.width, asFormat("hyperedges"), asFormat("adjacency"), asFormat(edgesShape))
	}
	return row, err
}

func (r *jsonRows) read(learn bool) ([]string, error) {
	kind := r.PeekKind()
	switch {
	case kind == ']' || kind == 0:
		_, err := r.ReadToken()
		if err == nil {
			_, err = r.ReadToken()
			if err == nil {
				err = errors.New("more follows the array of rows")
			}
		}
		if err == io.EOF { //nolint:errorlint // only a bare EOF is a proper end
			return nil, err
		}
		return nil, r.WithLine(err)
	case kind != r.kind || kind != '{' && kind != '[':
		_ = r.Skip() // to reach its line
		return nil, r.WithLine(errors.New("the rows must be all objects or all arrays"))
	}
	cells := make([]string, len(r.keys))
	err := r.Each(func(key string) error {
		value, err := r.Cell()
		value = strings.TrimSpace(value)
		c, known := r.columns[key]
		switch {
		case r.kind == '[':
			cells = append(cells, value)
		case known:
			cells[c] = value
		case learn && len(r.keys) < maxKeys:
			r.columns[key], r.keys, cells = len(r.keys), append(r.keys, strings.TrimSpace(key)), append(cells, value)
		}
		return err
	})
	if err != nil {
		return nil, r.WithLine(err)
	}
	return cells, nil
}
