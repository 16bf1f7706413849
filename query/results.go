package query

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/packed"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// Saved results are pages. Page 0 is the summarySums. Each later page holds a row for
// each of rowsPerPage left nodes: the butterflies of its edges, in the order of
// its neighbours, all as wide as the largest needs.
const (
	resultsVersion = 1
	rowsPerPage    = 128
	maxRowHeader   = 5 // bytes
)

// errBadResults marks saved results that cannot be used. The graph may be whole.
var errBadResults = errors.New("its saved counts are damaged")

// asBadResults turns a failure to read saved results into errBadResults.
func asBadResults(err error) error {
	if errors.Is(err, store.ErrDamaged) || errors.Is(err, store.ErrNotFound) {
		return fmt.Errorf("%w (%s)", errBadResults, err.Error())
	}
	return err
}

func pageOf(left uint32) int { return 1 + int(left/rowsPerPage) }

func pageCount(lefts int) int { return 1 + (lefts+rowsPerPage-1)/rowsPerPage }

// A savedRow is the saved butterflies of one left node's edges.
type savedRow struct {
	degree int
	packed.Run
}

func (r savedRow) appendTo(page []byte) []byte {
	return append(binary.AppendUvarint(page, uint64(r.degree)<<3|uint64(r.Width)), r.Data...)
}

func appendRow(page []byte, counts []uint32) []byte {
	header := savedRow{len(counts), packed.Run{Width: packed.Width(counts)}}
	return packed.AppendRun(header.appendTo(page), counts, header.Width)
}

// rowsOf splits a page into its rows.
func rowsOf(page []byte) ([]savedRow, error) {
	rows := make([]savedRow, 0, rowsPerPage)
	for len(page) > 0 {
		header, n := binary.Uvarint(page)
		degree, width := int(uint32(header>>3)), int(header&7)
		if n <= 0 || width > min(4, 4*degree) || degree*width > len(page)-n {
			return nil, errBadResults
		}
		rows = append(rows, savedRow{degree, packed.Run{Width: width, Data: page[n : n+degree*width]}})
		page = page[n+degree*width:]
	}
	return rows, nil
}

// eachPage visits the pages of rows in parallel, with the left nodes of each.
func (c *Counts) eachPage(visit func(page, from, to int)) {
	lefts := len(c.degrees[store.Left])
	parallel.All(pageCount(lefts)-1, func(i int) { visit(1+i, i*rowsPerPage, min((i+1)*rowsPerPage, lefts)) })
}

// encode returns the pages to save. Equal counts always give equal pages.
func (c *Counts) encode(t *summarySums) [][]byte {
	pages := make([][]byte, pageCount(len(c.degrees[store.Left])))
	pages[0] = t.encode()
	ends := make([]int, len(pages))
	c.eachPage(func(page, from, to int) {
		counts := c.butterflies[c.offsets[from]:c.offsets[to]]
		ends[page] = packed.Width(counts)*len(counts) + maxRowHeader*(to-from)
	})
	for page := 1; page < len(ends); page++ {
		ends[page] += ends[page-1]
	}
	all := large.Spillable[byte](ends[len(ends)-1])
	c.eachPage(func(page, from, to int) {
		data := all[ends[page-1]:ends[page-1]:ends[page]]
		for left := from; left < to; left++ {
			data = appendRow(data, c.butterflies[c.offsets[left]:c.offsets[left+1]])
		}
		pages[page] = data
	})
	return pages
}

// decode fills in the butterflies from saved pages and returns their sums.
func (c *Counts) decode(pages [][]byte) (*summarySums, error) {
	if len(pages) != pageCount(len(c.degrees[store.Left])) {
		return nil, errBadResults
	}
	c.butterflies = large.Spillable[uint32](len(c.neighbors))
	var bad atomic.Bool
	c.eachPage(func(page, from, to int) {
		rows, err := rowsOf(pages[page])
		fits := err == nil && slices.EqualFunc(rows, c.degrees[store.Left][from:to], func(r savedRow, degree uint32) bool { return r.degree == int(degree) })
		if !fits {
			bad.Store(true)
			return
		}
		for i, r := range rows {
			r.Decode(c.butterflies[c.offsets[from+i]:c.offsets[from+i+1]])
		}
	})
	if bad.Load() {
		return nil, errBadResults
	}
	return decodeSummarySums(pages[0])
}

func (t *summarySums) encode() []byte {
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

func decodeSummarySums(page []byte) (*summarySums, error) {
	t, r := newSummarySums(), packed.NewReader(page)
	r.Check(r.Uint() == resultsVersion)
	for _, side := range store.Sides() {
		for range r.Count() {
			degree := uint32(r.Uint())
			t.degrees[side][degree] = &degreeSum{r.Uint(), fixedSum{r.Uint(), r.Uint()}}
		}
	}
	for r.More() {
		i, j := r.Uint()%32, r.Uint()%32
		t.cells[i][j] = edgeSum{r.Uint(), r.Uint(), r.Uint(), fixedSum{r.Uint(), r.Uint()}}
	}
	if r.Close() != nil {
		return nil, errBadResults
	}
	return t, nil
}

// savedRows reads single rows of saved results.
type savedRows struct {
	page  func(int) ([]byte, error)
	pages map[int][]savedRow
}

func newSavedRows(page func(int) ([]byte, error)) *savedRows {
	return &savedRows{page, map[int][]savedRow{}}
}

func (s *savedRows) summarySums() (*summarySums, error) {
	page, err := s.page(0)
	if err != nil {
		return nil, asBadResults(err)
	}
	return decodeSummarySums(page)
}

func (s *savedRows) rows(number int) ([]savedRow, error) {
	if rows, ok := s.pages[number]; ok {
		return rows, nil
	}
	page, err := s.page(number)
	if err != nil {
		return nil, asBadResults(err)
	}
	s.pages[number], err = rowsOf(page)
	return s.pages[number], err
}

// row returns the row of a left node that is known to have the degree.
func (s *savedRows) row(left uint32, degree int) (savedRow, error) {
	rows, err := s.rows(pageOf(left))
	if err != nil {
		return savedRow{}, err
	}
	if i := int(left % rowsPerPage); i < len(rows) && rows[i].degree == degree {
		return rows[i], nil
	}
	return savedRow{}, errBadResults
}
