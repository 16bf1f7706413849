package store

import (
	"sync"

	"github.com/bgq/bgq/store/internal/bitmap"
	"github.com/bgq/bgq/store/internal/frontcode"
	"github.com/bgq/bgq/store/internal/series"
)

// The functions here say how a patch changes the series of one side, which is still
// described by its record from before the patch.

// labelEdit appends the labels of new nodes.
func (side *sideRecord) labelEdit(added *Labels) series.Edit {
	first, perValue := uint32(side.Nodes), uint32(side.LabelsPerValue)
	nodes := make([]uint32, added.Len())
	for i := range nodes {
		nodes[i] = first + uint32(i)
	}
	valueOf := func(node uint32) uint32 { return node / perValue }
	return series.EditValues(&side.Labels, nodes, valueOf, func(buffer, old []byte, nodes []uint32) ([]byte, error) {
		buffer = append(buffer, old...)
		previous := ""
		for _, node := range nodes {
			label := added.Label(node - first)
			buffer, previous = frontcode.Append(buffer, previous, label), label
		}
		return buffer, nil
	})
}

// degreeEdit changes the degrees of the edited nodes, among which are all the new ones.
func (side *sideRecord) degreeEdit(edits []nodeEdit) series.Edit {
	valueOf := func(e nodeEdit) uint32 { return e.node() / numbersPerValue }
	return series.EditValues(&side.Degrees, edits, valueOf, func(buffer, old []byte, edits []nodeEdit) ([]byte, error) {
		degrees := packedNumbers(old).appendTo(make([]uint32, 0, numbersPerValue))
		for _, e := range edits {
			at := int(e.node() % numbersPerValue)
			if at == len(degrees) {
				degrees = append(degrees, 0)
			}
			switch {
			case at >= len(degrees):
				return nil, errLayout
			case e.Right == newNode:
			case e.adds():
				degrees[at]++
			default:
				degrees[at]--
			}
		}
		return appendNumbers(buffer, degrees), nil
	})
}

// bitmapEdit does the same for the bitmaps, whose members are below others.
func (side *sideRecord) bitmapEdit(edits []nodeEdit, others int) series.Edit {
	oldNodes := uint32(side.Nodes)
	return series.EditRuns(&side.Bitmaps, edits, nodeEdit.node, func(b *series.Batch, old series.Value, edits []nodeEdit) error {
		run, err := bitmap.ParseRun(old.Data)
		if err != nil {
			return err
		}
		entries, _ := entryBuffers.Get().(*[]byte)
		defer entryBuffers.Put(entries)
		*entries, err = appendEdited((*entries)[:0], run, edits, oldNodes, others)
		if err != nil {
			return err
		}
		return bitmap.Run{First: run.First, Entries: *entries}.Store(old.Key, b.Add)
	})
}

var entryBuffers = sync.Pool{New: func() any { return new([]byte) }}

// appendEdited appends the entries of a run with some edits. It decodes only the edited bitmaps.
func appendEdited(entries []byte, run bitmap.Run, edits []nodeEdit, oldNodes uint32, others int) ([]byte, error) {
	row, edited := make([]uint32, 0, 64), make([]uint32, 0, 64)
	for len(edits) > 0 {
		node := edits[0].node()
		skipped, err := run.SkipTo(min(node, oldNodes))
		row = row[:0]
		if node < oldNodes && err == nil {
			row, err = run.DecodeNext(row, others)
		}
		if err != nil {
			return nil, err
		}
		edited, edits, err = applyEdits(edited[:0], node, row, edits)
		if err != nil {
			return nil, err
		}
		entries = bitmap.AppendEntry(append(entries, skipped...), edited)
	}
	return append(entries, run.Entries...), nil
}
