package store

import (
	"cmp"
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

// Update changes a graph. It calls plan once, holding the exclusive lock, so no
// other write comes between what plan reads and what is written; everyone else
// waits meanwhile. It writes only the nodes that the patch touches, unless that is
// much of a large graph. A change with an empty patch and no recipe writes nothing;
// any other raises the revision.
func (c *Catalog) Update(ctx context.Context, name string, plan func(*View) (Change, error)) (info Info, err error) {
	err = c.write(ctx, updateGrowth, func(f *lockedFile) error {
		r, err := f.record(name)
		if err != nil {
			return err
		}
		u := pendingUpdate{ctx: ctx, record: r}
		if err := f.view(ctx, r, func(v *View) error { return u.prepare(v, plan) }); err != nil {
			return err
		}
		if u.Empty() && u.Recipe == nil {
			info = f.info(r)
			return nil
		}
		u.reviseRecord()
		if err := f.checkAcyclic(r); err != nil {
			return err
		}
		if err := f.writeSeries(ctx, u.newSeries()); err != nil {
			return err
		}
		if err := f.writer.Do(u.editSeries); err != nil {
			return r.withName(err)
		}
		info, err = f.publishRecord(ctx, r)
		return err
	})
	return info, err
}

// rewriteFrom is the least patch that has its graph written whole. Tests lower it.
var rewriteFrom = 50_000

// needsRewrite reports whether a patch touches so much of a large graph that it is
// better written whole, in bounded transactions, than edited in one.
func (p Patch) needsRewrite(edges int) bool {
	return len(p.Add)+len(p.Remove) > max((edges-len(p.Remove))/16, rewriteFrom)
}

// A pendingUpdate is a change on its way into a record's series.
type pendingUpdate struct {
	Change
	ctx    context.Context
	record *record
	edges  int
	// rewritten is the patched graph, if it is to be written whole.
	rewritten *Graph
	// newLabels are the cleaned labels of the new nodes.
	newLabels [2]*Labels
	// newIndex is set for a side that has outgrown its index.
	newIndex [2][][]byte
}

// prepare gets the change and checks all that can be checked without writing.
func (u *pendingUpdate) prepare(v *View, plan func(*View) (Change, error)) (err error) {
	u.Change, err = plan(v)
	if err != nil {
		return err
	}
	if err := v.locked.checkCurrent(u.Expect); err != nil {
		return err
	}
	var nodes [2]int
	for _, s := range Sides() {
		nodes[s] = u.record.nodes(s) + len(u.NewNodes[s])
	}
	u.edges, err = u.edgesAfter(nodes, u.record.Edges)
	if err != nil {
		return err
	}
	if !u.needsRewrite(u.record.Edges) {
		return cmp.Or(u.prepareLabels(v, Left), u.prepareLabels(v, Right))
	}
	before, err := v.Graph()
	if err == nil {
		u.rewritten, err = before.Apply(u.Patch)
	}
	return err
}

// prepareLabels checks that the labels of a side's new nodes are valid and free.
func (u *pendingUpdate) prepareLabels(v *View, s Side) (err error) {
	added := u.NewNodes[s]
	u.newLabels[s], err = NewLabels("", added)
	if err != nil {
		return err
	}
	if indexValues(u.record.nodes(s)+len(added)) > 2*int(u.record.Sides[s].Index.Count) {
		all, err := v.Labels(s)
		if err == nil {
			all, err = all.extend(added)
		}
		if err == nil {
			u.newIndex[s] = buildIndex(all)
		}
		return err
	}
	for _, label := range added {
		if _, taken, err := v.Find(s, label); err != nil {
			return err
		} else if taken {
			return message.Kindf(ErrExists, "the patch does not fit: there is already a %v node %q", s, label)
		}
	}
	return nil
}

func (u *pendingUpdate) reviseRecord() {
	r := u.record
	r.revise()
	r.Edges = u.edges
	if u.Recipe != nil {
		r.Recipe = u.Recipe
	} else if r.Recipe != nil {
		r.Edited = true
	}
	if u.Results == nil && !u.Empty() {
		r.Results = series.Ref{}
	}
}

// newSeries returns what fills the series that are replaced whole.
func (u *pendingUpdate) newSeries() (sources []series.Source) {
	if u.rewritten != nil {
		sources = u.record.graphSources(u.rewritten)
	}
	if u.Recipe != nil {
		sources = append(sources, stateSource(&u.record.State, u.State))
	}
	if u.ReplaceResults {
		pages := make([][]byte, len(u.Results))
		for i := range pages {
			pages[i] = u.Results[i]
		}
		sources = append(sources, series.Of(&u.record.Results, pages))
	}
	return sources
}

// editSeries changes the other series in place.
func (u *pendingUpdate) editSeries(tx *bolt.Tx) error {
	if u.Empty() {
		return nil
	}
	if u.rewritten == nil {
		if err := u.editGraph(tx); err != nil {
			return err
		}
	}
	if u.Results == nil || u.ReplaceResults {
		return nil
	}
	return editValues(tx, &u.record.Results, u.Results, func(buffer, _, page []byte) []byte { return append(buffer, page...) })
}

func (u *pendingUpdate) editGraph(tx *bolt.Tx) error {
	before := [2]int{u.record.nodes(Left), u.record.nodes(Right)}
	for _, s := range Sides() {
		if err := u.writeLabels(tx, s, uint32(before[s])); err != nil {
			return err
		}
		if err := u.writeEdges(tx, s, before[s.Other()]); err != nil {
			return err
		}
	}
	return nil
}

// writeLabels appends the labels of a side's new nodes, the first of which is
// node number first, and enters them in the index.
func (u *pendingUpdate) writeLabels(tx *bolt.Tx, s Side, first uint32) error {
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
	extend := func(buffer, old, more []byte) []byte { return append(append(buffer, old...), more...) }
	if err := editValues(tx, &side.Labels, text, extend); err != nil {
		return err
	}
	return editValues(tx, &side.Index, entries, extend)
}

// editValues replaces some values of a series by what combine appends to a buffer.
func editValues[I int | uint32](tx *bolt.Tx, ref *series.Ref, given map[I][]byte, combine func(buffer, old, given []byte) []byte) error {
	editor, err := ref.Edit(tx)
	for _, i := range slices.Sorted(maps.Keys(given)) {
		if err != nil {
			break
		}
		err = editor.Change(uint32(i), func(buffer, old []byte) ([]byte, error) { return combine(buffer, old, given[i]), nil })
	}
	return err
}

// writeEdges rewrites the bitmaps and degrees of a side's new and touched nodes.
func (u *pendingUpdate) writeEdges(tx *bolt.Tx, s Side, others int) error {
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
					row = row[:0]
					if old != nil {
						row, err = bitmap.Decode(row, old, others)
						if err != nil {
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
func withNewNodes(edits []nodeEdit, first uint32, count int) []nodeEdit {
	old := len(edits)
	for old > 0 && edits[old-1].node >= first {
		old--
	}
	fresh := make([]nodeEdit, count)
	for i := range fresh {
		fresh[i].node = first + uint32(i)
	}
	for _, e := range edits[old:] {
		fresh[e.node-first] = e
	}
	return append(edits[:old], fresh...)
}
