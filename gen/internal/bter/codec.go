package bter

import (
	"slices"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/packed"
	"github.com/bgq/bgq/store"
)

// AppendTo appends the layout, in about five bytes for each node.
func (l *Layout) AppendTo(data []byte) []byte {
	size := len(data) + 5*(len(l.innerDegrees[store.Left])+len(l.innerDegrees[store.Right])+len(l.blocks)) + 1<<18
	w := append(packed.Writer(large.Make[byte](size)[:0]), data...)
	w.Float(l.drift)
	w.Uint(uint64(l.extraDraws))
	w.Uint(uint64(len(l.blocks)))
	var last block
	for i := range l.blocks {
		b := &l.blocks[i]
		if b.shape == last.shape {
			w.Uint(b.id << 1)
		} else {
			w.Uint(b.id<<1 | 1)
			w.Float(b.density)
			for _, pair := range b.pairs() {
				w.Uints(pair[:])
			}
		}
		last = *b
	}
	for _, side := range store.Sides() {
		for i := range l.blocks {
			w.Words(l.blocks[i].slots(side, l.members[side]))
		}
		w.Uint(uint64(len(l.innerDegrees[side])))
		w.Uints(l.innerDegrees[side])
	}
	return w
}

func (s *shape) pairs() [3]*[2]uint32 { return [3]*[2]uint32{&s.size, &s.low, &s.high} }

// Decode returns the layout that AppendTo wrote for a graph of at most so many
// nodes, with the gaps between its blocks closed.
func Decode(data []byte, nodes [2]int) (*Layout, error) {
	r := packed.NewReader(data)
	l := &Layout{drift: r.Float(), extraDraws: int(r.Uint())}
	l.blocks = make([]block, r.Count())
	var last shape
	var slots [2]int
	for i := range l.blocks {
		tag := r.Uint()
		if tag&1 == 1 {
			last.density = r.Float()
			for _, pair := range last.pairs() {
				r.Uints(pair[:])
			}
		}
		l.blocks[i] = block{shape: last, first: [2]uint32{uint32(slots[store.Left]), uint32(slots[store.Right])}, id: tag >> 1}
		l.nextID = max(l.nextID, tag>>1+1)
		for side, size := range last.size {
			slots[side] += int(size)
		}
		r.Check(last.density > 0 && tag>>1 < store.MaxNodes && slots[store.Left]+slots[store.Right] <= len(data))
	}
	for _, side := range store.Sides() {
		if !r.Check(true) {
			break
		}
		l.members[side], l.innerDegrees[side] = make([]uint32, slots[side]), make([]uint32, nodes[side])
		r.Words(l.members[side])
		known := r.Count()
		if r.Check(known <= nodes[side]) {
			r.Uints(l.innerDegrees[side][:known])
		}
		r.Check(!slices.ContainsFunc(l.members[side], func(node uint32) bool { return node != vacant && int(node) >= nodes[side] }))
	}
	return l, r.Close()
}

// Renumber gives the members new numbers, by their old ones.
func (l *Layout) Renumber(numbers [2][]uint32) {
	for side, members := range l.members {
		for slot, node := range members {
			if node != vacant {
				members[slot] = numbers[side][node]
			}
		}
		l.innerDegrees[side] = degrees.Renumbered(l.innerDegrees[side], numbers[side])
	}
}
