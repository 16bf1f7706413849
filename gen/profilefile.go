package gen

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/bgq/bgq/gen/internal/table"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

const (
	profileVersion = 1
	// maxProfileBytes is twice what a graph at the limits can need.
	maxProfileBytes = 64 << 20
)

type profileJSON struct {
	Version      int          `json:"version"`
	Caterpillars uint64       `json:"caterpillars,omitempty"`
	Butterflies  uint64       `json:"butterflies,omitempty"`
	Degrees      []degreeJSON `json:"degrees"`
	Cells        []cellJSON   `json:"cells,omitempty"`
}

type degreeJSON struct {
	Side          string   `json:"side"`
	Degree        int      `json:"degree"`
	Nodes         int      `json:"nodes"`
	Metamorphosis *float64 `json:"metamorphosis"`
}

type cellJSON struct {
	LeftDegree    int     `json:"left_degree"`
	RightDegree   int     `json:"right_degree"`
	Edges         int     `json:"edges"`
	Caterpillars  uint64  `json:"caterpillars"`
	Butterflies   uint64  `json:"butterflies"`
	Metamorphosis float64 `json:"metamorphosis"`
}

// MarshalJSON writes the profile with the version of its format.
func (p *Profile) MarshalJSON() ([]byte, error) {
	file := profileJSON{profileVersion, p.caterpillars, p.butterflies, []degreeJSON{}, nil}
	for _, class := range p.rows() {
		row := degreeJSON{class.Side.String(), class.Degree, class.Nodes, nil}
		if !math.IsNaN(class.Metamorphosis) {
			row.Metamorphosis = &class.Metamorphosis
		}
		file.Degrees = append(file.Degrees, row)
	}
	for _, cell := range p.cells {
		file.Cells = append(file.Cells, cellJSON(cell))
	}
	return json.Marshal(file)
}

// UnmarshalJSON reads what MarshalJSON wrote, and refuses what ReadProfile does.
func (p *Profile) UnmarshalJSON(data []byte) error {
	var file profileJSON
	err := json.Unmarshal(data, &file)
	switch {
	case file.Version > profileVersion:
		return fmt.Errorf("the profile has version %d, and this bgq reads up to version %d; upgrade bgq", file.Version, profileVersion)
	case err != nil:
		return explainJSON(data, err)
	case file.Version < 1 || file.Degrees == nil:
		return errors.New(`the JSON is no profile: it lacks "version" or "degrees"`)
	}
	summary := query.Summary{Stats: query.Stats{Caterpillars: file.Caterpillars, Butterflies: file.Butterflies}}
	for i, row := range file.Degrees {
		class := query.Degree{Degree: row.Degree, Nodes: row.Nodes, Metamorphosis: math.NaN()}
		if class.Side, err = parseSide(row.Side); err != nil {
			return fmt.Errorf("row %d of the degrees: %w", i+1, err)
		}
		if row.Metamorphosis != nil {
			class.Metamorphosis = *row.Metamorphosis
		}
		summary.Degrees = append(summary.Degrees, class)
	}
	for _, cell := range file.Cells {
		summary.Cells = append(summary.Cells, query.Cell(cell))
	}
	read, err := ProfileOf(&summary)
	if err == nil {
		*p = *read
	}
	return err
}

func explainJSON(data []byte, err error) error {
	line := func(offset int64) int { return 1 + strings.Count(string(data[:offset]), "\n") }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", line(syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: %q cannot be a JSON %s", line(wrong.Offset), wrong.Field, wrong.Value)
	}
	return err
}

// ReadProfile reads the JSON of a Profile, or a table with the columns side,
// degree, nodes and, optionally, metamorphosis. The table may be delimited or
// aligned text or JSON rows, in UTF-8 or UTF-16, with its columns in any order.
//
// It refuses a profile that cannot be met, naming the row but not the file: a
// coefficient outside 0 to 1, a degree above the other side's size or given
// twice, and degrees that sum to more on one side than on the other.
func ReadProfile(ctx context.Context, r io.Reader) (*Profile, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxProfileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxProfileBytes {
		return nil, fmt.Errorf("%w: a profile has at most %d MiB; is this a graph?", store.ErrLimit, maxProfileBytes>>20)
	}
	text, err := table.Text(data)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(strings.TrimSpace(text), "{") && (strings.Contains(text, `"version"`) || strings.Contains(text, `"degrees"`)) {
		p := new(Profile)
		if err := p.UnmarshalJSON([]byte(text)); err != nil {
			return nil, err
		}
		return p, nil
	}
	return readTable(store.ObserverFrom(ctx), text)
}

var degreeColumns = table.Columns{
	Names:    []string{"side", "degree", "nodes", "metamorphosis"},
	Required: 3,
	Begins: func(cell string) bool {
		_, err := parseSide(cell)
		return err == nil
	},
}

func readTable(observer store.Observer, text string) (*Profile, error) {
	t, err := table.Read(text, degreeColumns)
	if err != nil {
		return nil, err
	}
	rows := make([]query.Degree, len(t.Rows))
	for i, row := range t.Rows {
		if rows[i], err = parseDegree(t, row.Cells); err != nil {
			return nil, fmt.Errorf("%s: %w", row.Place, err)
		}
	}
	if len(rows) == 0 {
		return nil, errors.New("the table of degrees has no rows")
	}
	p, err := newProfile(rows, func(row int) string { return t.Rows[row].Place }, nil, 0, 0)
	if err != nil {
		return nil, err
	}
	if len(t.Ignored) > 0 {
		observer.Notice(fmt.Sprintf("ignored the columns %q of the table of degrees", t.Ignored))
	}
	for i, row := range rows {
		if row.Degree < 2 && row.Metamorphosis > 0 {
			observer.Notice(fmt.Sprintf("%s: a node of degree %d is in no butterfly, so its metamorphosis counts as 0", t.Rows[i].Place, row.Degree))
		}
	}
	return p, nil
}

func parseDegree(t *table.Table, cells []string) (row query.Degree, err error) {
	if row.Side, err = parseSide(cells[0]); err != nil {
		return row, err
	}
	for i, count := range []*int{&row.Degree, &row.Nodes} {
		name, cell := degreeColumns.Names[1+i], cells[1+i]
		number, ok := t.Number(cell)
		switch {
		case ok && number == math.Trunc(number) && math.Abs(number) <= 1<<53:
			*count = int(number)
		case ok && count == &row.Nodes && number > 0 && number < store.MaxNodes:
			return row, fmt.Errorf("nodes must be a whole number, not %q; a binned table is no profile", cell)
		default:
			return row, fmt.Errorf("%s must be a whole number, not %q", name, cell)
		}
	}
	var ok bool
	if row.Metamorphosis, ok = t.Number(cells[3]); !ok {
		return row, fmt.Errorf("metamorphosis must be a number from 0 to 1 or be left empty, not %q", cells[3])
	}
	return row, nil
}

func parseSide(text string) (side store.Side, err error) {
	err = side.UnmarshalText([]byte(strings.ToLower(strings.TrimSpace(text))))
	return side, err
}
