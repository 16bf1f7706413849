package listing

import (
	"bufio"
	"container/heap"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"iter"
	"slices"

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

// add writes a further run.
func (s *sortedRuns[Row]) add(ctx context.Context, rows iter.Seq[Row]) (err error) {
	if len(s.runs) == 0 {
		s.file, err = tempfile.Create()
		if err != nil {
			return err
		}
	}
	start := s.size
	var record Record
	var buffer []byte
	flush := func() error {
		n, err := s.file.Write(buffer)
		s.size, buffer = s.size+int64(n), buffer[:0]
		return errors.Join(err, ctx.Err())
	}
	for row := range rows {
		record = appendRecord(record[:0], s.columns, row)
		buffer = append(binary.AppendUvarint(buffer, uint64(len(record))), record...)
		if len(buffer) < 1<<20 {
			continue
		}
		if err := flush(); err != nil {
			return err
		}
	}
	err = flush()
	s.runs = append(s.runs, io.NewSectionReader(s.file, start, s.size-start))
	return err
}

func (s *sortedRuns[Row]) close() { s.file.Close() }

// merge yields the records of all runs in order, and stops at a failure, which it leaves in err.
func (s *sortedRuns[Row]) merge(order *sortOrder[Record], err *error) iter.Seq[Record] {
	return func(yield func(Record) bool) {
		const bufferBytes = 8 << 20 // for all the runs
		m := &merger{order: order}
		for i, run := range s.runs {
			m.heads = append(m.heads, &runHead{in: bufio.NewReaderSize(run, max(bufferBytes/len(s.runs), 4<<10)), ranked: ranked[Record]{arrival: i}})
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

// A runHead is the next record of a run. Its arrival is the run's.
type runHead struct {
	ranked[Record]
	in *bufio.Reader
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
	h.key = order.signedKey(h.row)
	return true
}

// A merger is a heap with the first of the heads on top.
type merger struct {
	order *sortOrder[Record]
	heads []*runHead
}

func (m *merger) Len() int { return len(m.heads) }
func (m *merger) Less(i, j int) bool {
	return m.order.compareRanked(m.heads[i].ranked, m.heads[j].ranked) < 0
}
func (m *merger) Swap(i, j int) { m.heads[i], m.heads[j] = m.heads[j], m.heads[i] }
func (m *merger) Push(head any) { m.heads = append(m.heads, head.(*runHead)) }

func (m *merger) Pop() any {
	last := m.heads[len(m.heads)-1]
	m.heads = m.heads[:len(m.heads)-1]
	return last
}
