package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/fault"
	"github.com/bgq/bgq/store/internal/labels"
	"github.com/bgq/bgq/store/internal/series"
)

// A Finding is the verdict of Check on one graph, or on the file.
type Finding struct {
	Graph string // "" for damage that belongs to no graph
	Err   error  // nil if all is well
	// OnlyResults says that the graph is whole and only its saved results are not.
	OnlyResults bool
}

// Check reads the whole catalog and returns a finding for each graph, after one
// for each fault of the file itself. It verifies pages, checksums, bitmaps, that
// the two sides mirror each other, labels and recipes. It never writes, and its
// error is only for what keeps it from checking. With an ErrLimit, which names the graphs that
// are too large for the memory, it still returns the findings for the others.
func (c *Catalog) Check(ctx context.Context) (findings []Finding, err error) {
	var from *auditedFile
	err = c.withLock(ctx, boltfile.Read, 0, func(file *boltfile.File) error {
		if file.BadMeta() {
			findings = append(findings, Finding{Err: fault.Damagedf("a meta page fails its checksum")})
		}
		from, err = c.audit(ctx, file)
		if err == nil {
			from.elsewhere = append(from.elsewhere, from.damage, from.verifyIDs())
		}
		return err
	})
	if errors.Is(err, ErrDamaged) {
		return append(findings, Finding{Err: bareCause(err)}), nil
	} else if err != nil {
		return nil, err
	}
	for _, err := range from.elsewhere {
		if err != nil {
			findings = append(findings, Finding{Err: err})
		}
	}
	// Locking anew for each graph lets writers in between. The audit has given all
	// the warnings that those locks would.
	observer, quiet := ObserverFrom(ctx), WithObserver(ctx, nil)
	var tooLarge error
	for i, name := range from.names {
		finding := c.checkGraph(quiet, from, name)
		switch {
		case finding.Err == nil || errors.Is(finding.Err, ErrDamaged):
			findings = append(findings, finding)
		case errors.Is(finding.Err, ErrLimit):
			tooLarge = errors.Join(tooLarge, fmt.Errorf("could not check %q: %w", name, finding.Err))
		case !errors.Is(finding.Err, ErrNotFound):
			return nil, finding.Err
		}
		observer.Progress("checking", int64(i+1), int64(len(from.names)))
	}
	return findings, tooLarge
}

// An auditedFile is a locked file whose every page has been audited.
type auditedFile struct {
	*lockedFile
	broken    map[string]error // by bucket of a series
	elsewhere []error
}

func (c *Catalog) audit(ctx context.Context, file *boltfile.File) (*auditedFile, error) {
	problems, err := file.Audit(ctx)
	if err != nil {
		return nil, err
	}
	s := &auditedFile{broken: map[string]error{}}
	s.lockedFile, err = c.open(file)
	if err == nil {
		err = s.list()
	}
	if err != nil {
		return nil, err
	}
	used := map[string]bool{}
	for r := range s.readable() {
		for _, ref := range r.series() {
			used[ref.Bucket()] = true
		}
	}
	for _, p := range problems {
		if used[p.Bucket] {
			s.broken[p.Bucket] = p.Err
		} else {
			s.elsewhere = append(s.elsewhere, p.Err)
		}
	}
	return s, nil
}

// pageFault returns the first fault in the pages of a graph, its results aside.
func (f *auditedFile) pageFault(r *record) error {
	for _, ref := range append(r.sideSeries(), &r.State) {
		if err := f.broken[ref.Bucket()]; err != nil {
			return err
		}
	}
	return nil
}

// verifyIDs compares the index of graph ids with the records that have been listed.
func (d *directory) verifyIDs() error {
	if d.format < formatVersion {
		return nil
	}
	for r := range d.readable() {
		if found, ok := d.indexed(r.ID); found == nil || !ok {
			return fault.Damagedf("its index of graph ids is wrong about %q", r.name)
		}
	}
	return nil
}

func (c *Catalog) checkGraph(ctx context.Context, from *auditedFile, name string) Finding {
	finding := Finding{Graph: name}
	var damagedResult string
	finding.Err = bareCause(c.View(ctx, name, func(v *View) error {
		if err := from.pageFault(v.record); err != nil {
			return err
		}
		if err := v.verify(); err != nil {
			return err
		}
		for _, saved := range v.record.Results {
			err := cmp.Or(from.broken[saved.Values.Bucket()], v.each(saved.Values, func(series.Value) error { return nil }))
			if err != nil {
				finding.OnlyResults, damagedResult = true, saved.description()
				return err
			}
		}
		return nil
	}))
	if finding.OnlyResults {
		finding.Err = fmt.Errorf("%s: %w", damagedResult, finding.Err)
	}
	return finding
}

func (v *View) verify() error {
	g, err := v.Graph()
	if err != nil {
		return err
	}
	for _, s := range Sides() {
		if err := v.verifyLabels(g.Labels(s), s); err != nil {
			return err
		}
		if err := v.verifyBitmaps(g, s); err != nil {
			return err
		}
	}
	return v.verifyRecipe()
}

// verifyBitmaps has the roaring library read each bitmap of a side, and compares
// it with the graph that the left side's bitmaps were decoded to.
func (v *View) verifyBitmaps(g *Graph, s Side) error {
	degrees, err := v.Degrees(s)
	if err != nil {
		return err
	}
	for node := range uint32(g.NumNodes(s)) {
		stored, err := v.Bitmap(s, node)
		if err := cmp.Or(err, v.ctx.Err()); err != nil {
			return err
		}
		if err := stored.Validate(); err != nil {
			return fault.Damagedf("a bitmap is malformed: %v", err)
		}
		if want := g.Neighbors(s, node); len(want) != int(degrees[node]) || !slices.Equal(stored.ToArray(), want) {
			return fault.Damagedf("its two sides disagree on the edges of the %v node %q", s, g.Labels(s).Label(node))
		}
	}
	return v.each(v.record.Sides[s].Bitmaps, func(series.Value) error { return nil })
}

func (v *View) verifyLabels(names *Labels, s Side) error {
	for node := range uint32(names.Len()) {
		label := names.Label(node)
		if found, _ := names.Find(label); labels.Check(label) != nil || found != node {
			return fault.Damagedf("the %v label %q is invalid or repeated", s, label)
		}
	}
	return v.verifyIndex(names, s)
}

func (v *View) verifyRecipe() error {
	if _, err := v.State(); err != nil || v.record.Recipe == nil {
		return err
	}
	recipe := v.record.Recipe
	source := v.locked.byID(recipe.Source.ID)
	if recipe.Model == "" || source != nil && recipe.Source.Revision > source.Revision || v.locked.checkAcyclic(v.record) != nil {
		return fault.Damagedf("its recipe is impossible: %+v", *recipe)
	}
	return nil
}
