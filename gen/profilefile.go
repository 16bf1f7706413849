package gen

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/bgq/bgq/gen/internal/table"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// maxProfileBytes is twice what a graph at the limits can need.
const maxProfileBytes = 64 << 20

// ReadProfile reads the JSON of a Profile, or a table with the columns side,
// degree, nodes and, optionally, metamorphosis. The table may be delimited or
// aligned text or JSON rows, in UTF-8 or UTF-16, with its columns in any order.
// Either may be packed with gzip. A notice names whatever it does not use.
//
// It refuses a profile that cannot be met, naming the row but not the file: a
// coefficient outside 0 to 1, a degree above the other side's size or given
// twice, and degrees that sum to more on one side than on the other.
func ReadProfile(ctx context.Context, r io.Reader) (*Profile, error) {
	data, err := readUnpacked(r, maxProfileBytes+1)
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
		return readJSON(store.ObserverFrom(ctx), []byte(text))
	}
	return readTable(store.ObserverFrom(ctx), text)
}

// readUnpacked reads up to limit bytes, through gzip if the input begins as that does.
func readUnpacked(r io.Reader, limit int64) ([]byte, error) {
	const gzipMagic = "\x1f\x8b"
	buffered := bufio.NewReader(r)
	if start, err := buffered.Peek(len(gzipMagic)); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	} else if string(start) != gzipMagic {
		return io.ReadAll(io.LimitReader(buffered, limit))
	}
	var data []byte
	unpacked, err := gzip.NewReader(buffered)
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(unpacked, limit))
	}
	if err != nil {
		return nil, fmt.Errorf("unpacking gzip: %w", err)
	}
	return data, nil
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
	place := func(row int) string { return t.Rows[row].Place }
	p, err := newProfile(rows, place, nil, 0, 0)
	if err != nil {
		return nil, err
	}
	if len(t.Ignored) > 0 {
		observer.Notice(fmt.Sprintf("ignored the columns %q of the table of degrees", t.Ignored))
	}
	noteUnusedMetamorphosis(observer, rows, place)
	return p, nil
}

func noteUnusedMetamorphosis(observer store.Observer, rows []query.Degree, place func(row int) string) {
	for i, row := range rows {
		if row.Degree < 2 && row.Metamorphosis > 0 {
			observer.Notice(fmt.Sprintf("%s: a node of degree %d is in no butterfly, so its metamorphosis counts as 0", place(i), row.Degree))
		}
	}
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
