package query

import (
	"encoding/binary"
	"errors"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/bgq/bgq/internal/packed"
	"github.com/bgq/bgq/store"
)

// Saved results are pages. Page 0 is the tally. Each later page holds a row for
// each of rowsPerPage left nodes: the butterflies of its edges, in the order of
// its neighbours, all as wide as the largest needs.
const (
	resultsVersion = 1
	rowsPerPage    = 128
)

// errResults marks saved results that cannot be used. The graph may be whole.
var errResults = errors.New("its saved counts are damaged")

// unusable turns a failure to read saved results into errResults.
func unusable(err error) error {
	if errors.Is(err, store.ErrDamaged) || errors.Is(err, store.ErrNotFound) {
		return fmt.Errorf("%w (%s)", errResults, err.Error())
	}
	return err
}

func pageOf(left uint32) int { return 1 + int(left/rowsPerPage) }

func pageCount(lefts int) int { return 1 + (lefts+rowsPerPage-1)/rowsPerPage }

// A row is the saved butterflies of one left node's edges.
type row struct {
	degree int
	packed.Run
}

func (r row) appendTo(page []byte) []byte {
	return append(binary.AppendUvarint(page, uint64(r.degree)<<3|uint64(r.Width)), r.Data...)
}

func appendRow(page []byte, counts []uint32) []byte {
	header := row{len(counts), packed.Run{Width: packed.Width(counts)}}
	return packed.AppendRun(header.appendTo(page), counts, header.Width)
}

// rowsOf splits a page into its rows.
func rowsOf(page []byte) ([]row, error) {
	rows := make([]row, 0, rowsPerPage)
	for len(page) > 0 {
		header, n := binary.Uvarint(page)
		degree, width := int(uint32(header>>3)), int(header&7)
		if n <= 0 || width > min(4, 4*degree) || degree*width > len(page)-n {
			return nil, errResults
		}
		rows = append(rows, row{degree, packed.Run{Width: width, Data: page[n : n+degree*width]}})
		page = page[n+degree*width:]
	}
	return rows, nil
}

// eachPage visits the pages of rows in parallel, with the left nodes of each.
func (c *Counts) eachPage(visit func(page, from, to int) error) error {
	lefts, workers := len(c.degrees[store.Left]), runtime.GOMAXPROCS(0)
	var group errgroup.Group
	for worker := range workers {
		group.Go(func() (err error) {
			for page := 1 + worker; page < pageCount(lefts) && err == nil; page += workers {
				err = visit(page, (page-1)*rowsPerPage, min(page*rowsPerPage, lefts))
			}
			return err
		})
	}
	return group.Wait()
}

// encode returns the pages to save. Equal counts always give equal pages.
func (c *Counts) encode(t *tally) [][]byte {
	pages := make([][]byte, pageCount(len(c.degrees[store.Left])))
	pages[0] = t.encode()
	_ = c.eachPage(func(page, from, to int) error {
		data := make([]byte, 0, 2*int(c.offsets[to]-c.offsets[from])+2*rowsPerPage)
		for left := from; left < to; left++ {
			data = appendRow(data, c.butterflies[c.offsets[left]:c.offsets[left+1]])
		}
		pages[page] = data
		return nil
	})
	return pages
}

// decode fills in the butterflies from saved pages and returns their tally.
func (c *Counts) decode(pages [][]byte) (*tally, error) {
	if len(pages) != pageCount(len(c.degrees[store.Left])) {
		return nil, errResults
	}
	c.butterflies = make([]uint32, len(c.neighbors))
	err := c.eachPage(func(page, from, to int) error {
		rows, err := rowsOf(pages[page])
		if err != nil || len(rows) != to-from {
			return errResults
		}
		for i, r := range rows {
			counts := c.butterflies[c.offsets[from+i]:c.offsets[from+i+1]]
			if r.degree != len(counts) {
				return errResults
			}
			r.Decode(counts)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return decodeTally(pages[0])
}

func (t *tally) encode() []byte {
	page := packed.Writer{resultsVersion}
	for _, side := range store.Sides() {
		degrees := t.occurring(side)
		page.Uint(uint64(len(degrees)))
		for _, degree := range degrees {
			sum := t.degrees[side][degree]
			page.Uint(uint64(degree), sum.nodes, sum.metamorphosis.high, sum.metamorphosis.low)
		}
	}
	for i := range t.cells {
		for j, cell := range &t.cells[i] {
			if cell.edges > 0 {
				page.Uint(uint64(i), uint64(j), cell.edges, cell.caterpillars, cell.butterflies, cell.metamorphosis.high, cell.metamorphosis.low)
			}
		}
	}
	return page
}

func decodeTally(page []byte) (*tally, error) {
	t, r := newTally(), packed.NewReader(page)
	r.Check(r.Uint() == resultsVersion)
	for _, side := range store.Sides() {
		for range r.Count() {
			degree := uint32(r.Uint())
			t.degrees[side][degree] = &degreeSum{r.Uint(), fixed{r.Uint(), r.Uint()}}
		}
	}
	for r.More() {
		i, j := r.Uint()%32, r.Uint()%32
		t.cells[i][j] = edgeSum{r.Uint(), r.Uint(), r.Uint(), fixed{r.Uint(), r.Uint()}}
	}
	if r.Close() != nil {
		return nil, errResults
	}
	return t, nil
}

// savedRows reads single rows of saved results.
type savedRows struct {
	page  func(int) ([]byte, error)
	pages map[int][]row
}

func newSavedRows(page func(int) ([]byte, error)) *savedRows {
	return &savedRows{page, map[int][]row{}}
}

func (s *savedRows) tally() (*tally, error) {
	page, err := s.page(0)
	if err != nil {
		return nil, unusable(err)
	}
	return decodeTally(page)
}

func (s *savedRows) rows(number int) ([]row, error) {
	if rows, ok := s.pages[number]; ok {
		return rows, nil
	}
	page, err := s.page(number)
	if err != nil {
		return nil, unusable(err)
	}
	s.pages[number], err = rowsOf(page)
	return s.pages[number], err
}

// row returns the row of a left node that is known to have the degree.
func (s *savedRows) row(left uint32, degree int) (row, error) {
	rows, err := s.rows(pageOf(left))
	if err != nil {
		return row{}, err
	}
	if i := int(left % rowsPerPage); i < len(rows) && rows[i].degree == degree {
		return rows[i], nil
	}
	return row{}, errResults
}
