package store

import (
	"context"
	"maps"
	"slices"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/bitmap"
	"github.com/bgq/bgq/store/internal/labels"
	"github.com/bgq/bgq/store/internal/series"
)

// A Change is what one call of Update writes.
type Change struct {
	Patch
	Expect []Version // return ErrConflict unless these are all still current
	// Results holds the pages of saved results that the patch changes or adds. If
	// it is nil, a patch that is not empty drops the results.
	Results map[int][]byte
	// ReplaceResults says that Results holds every page, so the old are not read.
	ReplaceResults bool
	// Recipe and State, unless Recipe is nil, take the place of the graph's own.
	// A generated graph that is patched without a recipe counts as edited.
	Recipe *Recipe
	State  []byte
}

// updateGrowth is the room to map for a write whose size is not known beforehand.
const updateGrowth = 256 << 20

// Update changes a graph in place, rewriting only the nodes that the change
// touches. It calls plan once, holding the exclusive lock, so no other write comes
// between what plan reads and what is written; everyone else waits meanwhile.
// An empty patch makes no revision, and without a recipe writes nothing.
func (c *Catalog) Update(ctx context.Context, name string, plan func(*View) (Change, error)) (info Info, err error) {
	err = c.write(ctx, updateGrowth, func(h *hold) error {
		r, err := h.record(name)
		if err != nil {
			return err
		}
		u := update{ctx: ctx, record: r}
		if err := h.view(ctx, r, func(v *View) error { return u.prepare(v, plan) }); err != nil {
			return err
		}
		if u.Empty() && u.Recipe == nil {
			info = h.info(r)
			return nil
		}
		var sources []series.Source
		if u.Recipe != nil {
			r.Recipe, sources = u.Recipe, append(sources, stateSource(&r.State, u.State))
			if err := h.acyclic(r); err != nil {
				return err
			}
		}
		if u.ReplaceResults {
			sources = append(sources, series.Of(&r.Results, u.resultPages()))
		}
		if err := h.fill(ctx, sources); err != nil {
			return err
		}
		if err := h.writer.Do(u.write); err != nil {
			return r.withName(err)
		}
		info, err = h.publishRecord(ctx, r)
		return err
	})
	return info, err
}

// An update is a change on its way into a record's series.
type update struct {
	Change
	ctx    context.Context
	record *record
	edges  int
	// newLabels are the cleaned labels of the new nodes.
	newLabels [2]*Labels
	// newIndex is set for a side that has outgrown its index.
	newIndex [2][][]byte
}

// prepare gets the change and checks all that can be checked without writing.
func (u *update) prepare(v *View, plan func(*View) (Change, error)) (err error) {
	if u.Change, err = plan(v); err != nil {
		return err
	}
	if err := v.hold.expect(u.Expect); err != nil {
		return err
	}
	var nodes [2]int
	for _, s := range Sides() {
		nodes[s] = u.record.nodes(s) + len(u.NewNodes[s])
		if u.newLabels[s], err = NewLabels("", u.NewNodes[s]); err != nil {
			return err
		}
		if indexValues(nodes[s]) > 2*int(u.record.Sides[s].Index.Count) {
			all, err := v.Labels(s)
			if err == nil {
				all, err = all.extend(u.NewNodes[s])
			}
			if err != nil {
				return err
			}
			u.newIndex[s] = buildIndex(all)
			continue
		}
		for _, label := range u.NewNodes[s] {
			if _, taken, err := v.Find(s, label); err != nil {
				return err
			} else if taken {
				return message.Kindf(ErrExists, "the patch does not fit: there is already a %v node %q", s, label)
			}
		}
	}
	u.edges, err = u.edgesAfter(nodes, u.record.Edges)
	return err
}

func (u *update) resultPages() [][]byte {
	pages := make([][]byte, len(u.Results))
	for i := range pages {
		pages[i] = u.Results[i]
	}
	return pages
}

func (u *update) write(tx *bolt.Tx) error {
	r := u.record
	if u.Empty() {
		return nil
	}
	before := [2]int{r.nodes(Left), r.nodes(Right)}
	for _, s := range Sides() {
		if err := u.writeLabels(tx, s, uint32(before[s])); err != nil {
			return err
		}
		if err := u.writeEdges(tx, s, before[s.Other()]); err != nil {
			return err
		}
	}
	r.Edges, r.Edited = u.edges, r.Edited || r.Recipe != nil && u.Recipe == nil
	r.revise()
	if u.Results == nil {
		r.Results = series.Ref{}
	}
	if u.Results == nil || u.ReplaceResults {
		return nil
	}
	results, err := r.Results.Edit(tx)
	for _, page := range slices.Sorted(maps.Keys(u.Results)) {
		if err == nil {
			err = results.Set(uint32(page), u.Results[page])
		}
	}
	return err
}

// writeLabels appends the labels of a side's new nodes, the first of which is
// node number first, and enters them in the index.
func (u *update) writeLabels(tx *bolt.Tx, s Side, first uint32) error {
	side, added := &u.record.Sides[s], u.newLabels[s]
	if added.Len() == 0 {
		return nil
	}
	text, entries := map[uint32][]byte{}, map[uint32][]byte{}
	for i := range uint32(added.Len()) {
		label, node := added.Label(i), first+i
		hash := labels.Hash(label)
		text[node/labelsPerValue] = appendLabel(text[node/labelsPerValue], label)
		entries[hash&(side.Index.Count-1)] = appendIndexEntry(entries[hash&(side.Index.Count-1)], hash, node)
	}
	if u.newIndex[s] != nil {
		side.Index = series.Ref{}
		clear(entries)
		for i, value := range u.newIndex[s] {
			entries[uint32(i)] = value
		}
	}
	if err := extendValues(tx, &side.Labels, text); err != nil {
		return err
	}
	return extendValues(tx, &side.Index, entries)
}

// extendValues appends bytes to the end of some values of a series.
func extendValues(tx *bolt.Tx, ref *series.Ref, more map[uint32][]byte) error {
	editor, err := ref.Edit(tx)
	for _, i := range slices.Sorted(maps.Keys(more)) {
		if err == nil {
			err = editor.Change(i, func(buffer, old []byte) ([]byte, error) {
				return append(append(buffer, old...), more[i]...), nil
			})
		}
	}
	return err
}

// writeEdges rewrites the bitmaps and degrees of a side's new and touched nodes.
func (u *update) writeEdges(tx *bolt.Tx, s Side, others int) error {
	side := &u.record.Sides[s]
	edits := withNewNodes(u.edits(s), side.Bitmaps.Count, u.newLabels[s].Len())
	if len(edits) == 0 {
		return nil
	}
	bitmaps, err := side.Bitmaps.Edit(tx)
	if err != nil {
		return err
	}
	degrees, err := side.Degrees.Edit(tx)
	if err != nil {
		return err
	}
	observer, total := ObserverFrom(u.ctx), int64(len(edits))
	var row, edited, run []uint32
	for len(edits) > 0 && err == nil {
		value := edits[0].node / degreesPerValue
		err = degrees.Change(value, func(buffer, old []byte) ([]byte, error) {
			run = packedDegrees(old).appendTo(run[:0])
			for ; len(edits) > 0 && edits[0].node/degreesPerValue == value; edits = edits[1:] {
				err := bitmaps.Change(edits[0].node, func(buffer, old []byte) (_ []byte, err error) {
					if row = row[:0]; old != nil {
						if row, err = bitmap.Decode(row, old, others); err != nil {
							return nil, err
						}
					}
					edited, err = edits[0].apply(edited[:0], row)
					return bitmap.Append(buffer, edited), err
				})
				if err != nil {
					return nil, err
				}
				if at := int(edits[0].node % degreesPerValue); at < len(run) {
					run[at] = uint32(len(edited))
				} else {
					run = append(run, uint32(len(edited)))
				}
			}
			return appendDegrees(buffer, run), u.ctx.Err()
		})
		observer.Progress("writing", total-int64(len(edits)), total)
	}
	return err
}

// withNewNodes adds an empty edit for each new node that has none, since a node
// without edges has a bitmap too.
func withNewNodes(edits []edit, first uint32, count int) []edit {
	old := len(edits)
	for old > 0 && edits[old-1].node >= first {
		old--
	}
	fresh := make([]edit, count)
	for i := range fresh {
		fresh[i].node = first + uint32(i)
	}
	for _, e := range edits[old:] {
		fresh[e.node-first] = e
	}
	return append(edits[:old], fresh...)
}
