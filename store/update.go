package store

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store/internal/series"
)

// A Change is what one call of Update writes.
type Change struct {
	Patch
	Expect []Version // return ErrConflict unless these are all still current
	// Results holds the pages of saved butterfly counts that the patch changes or adds. If
	// it is nil, a patch that is not empty drops them.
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
// waits meanwhile. It writes only the blocks that the patch touches, unless that is
// much of a large graph. A change with an empty patch and no recipe writes nothing;
// any other raises the revision.
func (c *Catalog) Update(ctx context.Context, name string, plan func(*View) (Change, error)) (info Info, err error) {
	var change *Change // outlasts an upgrade of the file
	err = c.write(ctx, updateGrowth, func(f *lockedFile) error {
		old, err := f.record(name)
		if err != nil {
			return err
		}
		u := pendingUpdate{record: old.clone()}
		err = f.view(ctx, old, func(v *View) error {
			if change == nil {
				planned, err := plan(v)
				if err != nil {
					return err
				}
				change = &planned
			}
			return u.prepare(v, *change)
		})
		if err != nil {
			return err
		}
		if change.Empty() && change.Recipe == nil {
			info = f.info(old)
			return nil
		}
		if err := f.writeSeries(ctx, u.sources, u.edits...); err != nil {
			return old.withName(err)
		}
		info, err = f.publishRecord(ctx, u.record)
		return err
	})
	return info, err
}

// A pendingUpdate is the record that a change leaves, and what it takes to make its series.
type pendingUpdate struct {
	record  *record
	sources []series.Source
	edits   []series.Edit
}

// prepare checks all that can be checked without writing.
func (u *pendingUpdate) prepare(v *View, change Change) (err error) {
	if err := v.locked.checkCurrent(change.Expect); err != nil {
		return err
	}
	r := u.record
	var nodes [2]int
	for _, s := range Sides() {
		nodes[s] = r.Sides[s].Nodes + len(change.NewNodes[s])
	}
	r.Edges, err = change.edgesAfter(nodes, r.Edges)
	if err != nil {
		return err
	}
	r.revise()
	if change.Recipe != nil {
		r.Recipe = change.Recipe
		u.sources = append(u.sources, stateSource(&r.State, change.State))
	} else if r.Recipe != nil {
		r.Edited = true
	}
	if err := v.locked.checkAcyclic(r); err != nil {
		return err
	}
	var edits [2][]nodeEdit
	parallel.All(len(edits), func(s int) { edits[s] = change.edits(Side(s), r.Sides[s].Nodes, nodes[s]) })
	for _, s := range Sides() {
		if err := u.prepareSide(v, s, change.NewNodes[s], edits[s]); err != nil {
			return err
		}
	}
	return u.prepareCounts(*v.record.counts(), change)
}

func (u *pendingUpdate) prepareSide(v *View, s Side, labels []string, edits []nodeEdit) error {
	side := &u.record.Sides[s]
	added, err := NewLabels("", labels)
	if err != nil {
		return err
	}
	if err := u.prepareIndex(v, s, labels, added); err != nil {
		return err
	}
	others := v.record.Sides[s.Other()].Nodes
	u.edits = append(u.edits, side.bitmapEdit(edits, others), side.degreeEdit(edits), side.labelEdit(added))
	side.Nodes += added.Len()
	side.LabelBytes += added.table().Bytes()
	return nil
}

// prepareIndex also checks that the labels of a side's new nodes are free.
func (u *pendingUpdate) prepareIndex(v *View, s Side, labels []string, added *Labels) error {
	side := &u.record.Sides[s]
	if side.outgrowsIndex(added.Len()) {
		all, err := v.Labels(s)
		if err == nil {
			all, err = all.extend(labels)
		}
		if err == nil {
			u.sources = append(u.sources, side.indexSource(all))
		}
		return err
	}
	for _, label := range labels {
		if _, taken, err := v.Find(s, label); err != nil {
			return err
		} else if taken {
			return message.Kindf(ErrExists, "the patch does not fit: there is already a %v node %q", s, label)
		}
	}
	u.edits = append(u.edits, side.indexEdit(added))
	return nil
}

// prepareCounts carries the butterflies over to the new revision, if the change allows.
// All other results are left behind.
func (u *pendingUpdate) prepareCounts(old series.Ref, change Change) error {
	if change.Results == nil && !change.ReplaceResults && (old.Count == 0 || !change.Empty()) {
		return nil
	}
	counts := &u.record.newResult(butterflies, "").Values
	if !change.ReplaceResults {
		*counts = old
	}
	pages := slices.Sorted(maps.Keys(change.Results))
	next := int(counts.Count)
	for _, page := range pages {
		if page < 0 || page > next {
			return fmt.Errorf("page %d would leave a gap in %d pages of results", page, next)
		}
		next = max(next, page+1)
	}
	if change.ReplaceResults {
		all := make([][]byte, len(pages))
		for _, page := range pages {
			all[page] = change.Results[page]
		}
		u.sources = append(u.sources, series.Of(counts, all))
		return reservePages(all)
	}
	valueOf := func(page int) uint32 { return uint32(page) }
	u.edits = append(u.edits, series.EditValues(counts, pages, valueOf, func(buffer, _ []byte, pages []int) ([]byte, error) {
		return append(buffer, change.Results[pages[0]]...), nil
	}))
	return nil
}
