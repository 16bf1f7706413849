package listing

import (
	"bufio"
	"cmp"
	"container/heap"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/bgq/bgq/internal/batch"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/tempfile"
	"github.com/bgq/bgq/query"
)

// sortedRuns are the pieces of a list that is too long to sort in memory. Each is sorted,
// and they lie one after another in a temporary file.
type sortedRuns[Row any] struct {
	columns []query.Column[Row] // that a record holds
	file    tempfile.File
	runs    []*io.SectionReader
	size    int64
}

// CheckRoomToSort returns an error if so many rows, with so much text in each, may
// fit neither in memory nor on the disk.
func CheckRoomToSort(rows uint64, textBytes float64) error {
	const inMemory, besideText = 256, 6 // the bytes of a short row, and of its record
	if rows <= uint64(memory.Limit()/inMemory) {
		return nil
	}
	return tempfile.CheckSpace(int64(min(float64(rows)*(besideText+textBytes), 1<<62)))
}

// add writes a further run.
func (s *sortedRuns[Row]) add(ctx context.Context, rows iter.Seq[Row]) (err error) {
	if len(s.runs) == 0 {
		s.file, err = tempfile.Create()
		if err != nil {
			return err
		}
	}
	const batchRows = 1 << 12
	start := s.size
	err = batch.Each(ctx, batchColumns(s.columns), rows, batchRows, s.writeBatch)
	s.runs = append(s.runs, io.NewSectionReader(s.file, start, s.size-start))
	return err
}

// writeBatch writes each record after its length.
func (s *sortedRuns[Row]) writeBatch(b batch.Batch, buffer *[]byte) error {
	var record Record
	data := (*buffer)[:0]
	for part := range b.Parts {
		for row := range part.Rows {
			record = appendRecord(record[:0], part, row)
			data = append(binary.AppendUvarint(data, uint64(len(record))), record...)
		}
	}
	*buffer = data
	if err := b.WaitForTurn(); err != nil {
		return err
	}
	n, err := s.file.Write(data)
	s.size += int64(n)
	return err
}

func (s *sortedRuns[Row]) close() { s.file.Close() }

// merge yields the records of all runs in order, and stops at a failure, which it leaves in err.
func (s *sortedRuns[Row]) merge(order *sortOrder[Record], err *error) iter.Seq[Record] {
	return func(yield func(Record) bool) {
		const bufferBytes = 8 << 20 // for all the runs
		m := &merger{order: order}
		for i, run := range s.runs {
			m.heads = append(m.heads, &runHead{in: bufio.NewReaderSize(run, max(bufferBytes/len(s.runs), 4<<10)), run: i})
		}
		m.heads = slices.DeleteFunc(m.heads, func(h *runHead) bool { return !h.advance(order, err) })
		heap.Init(m)
		for len(m.heads) > 0 && *err == nil && yield(m.heads[0].row) {
			if m.heads[0].advance(order, err) {
				heap.Fix(m, 0)
			} else {
				heap.Pop(m)
			}
		}
	}
}

// A runHead is the next record of a run.
type runHead struct {
	row  Record
	word uint64 // the first of its first key
	run  int
	in   *bufio.Reader
}

// advance reads a record, and reports whether there was one.
func (h *runHead) advance(order *sortOrder[Record], failure *error) bool {
	length, err := binary.ReadUvarint(h.in)
	if errors.Is(err, io.EOF) {
		return false
	}
	if err == nil {
		h.row = make(Record, length)
		_, err = io.ReadFull(h.in, h.row)
	}
	if err != nil {
		*failure = err
		return false
	}
	h.word = order.keys[0].word(h.row, 0)
	return true
}

// A merger is a heap with the first of the heads on top.
type merger struct {
	order *sortOrder[Record]
	heads []*runHead
}

// Less leaves rows that tie as they came.
func (m *merger) Less(i, j int) bool {
	a, b := m.heads[i], m.heads[j]
	switch keys := m.order.keys; {
	case a.word != b.word:
		return a.word < b.word
	case len(keys) == 1 && !keys[0].goesOn(a.word):
		return a.run < b.run
	}
	return cmp.Or(m.order.compare(a.row, b.row), a.run-b.run) < 0
}

func (m *merger) Len() int      { return len(m.heads) }
func (m *merger) Swap(i, j int) { m.heads[i], m.heads[j] = m.heads[j], m.heads[i] }
func (m *merger) Push(head any) { m.heads = append(m.heads, head.(*runHead)) }

func (m *merger) Pop() any {
	last := m.heads[len(m.heads)-1]
	m.heads = m.heads[:len(m.heads)-1]
	return last
}
