package gen

import (
	"context"
	"errors"
	"slices"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/wire"
	"github.com/bgq/bgq/store"
)

// storedBasis returns what a graph without a source in the catalog remembers of
// it. At scale 1 that includes its nodes, which nothing else could give back.
func (j *job) storedBasis(ctx context.Context) (*basis, error) {
	b := &basis{sideNames: j.info.SideNames, source: j.info.Recipe.Source, removed: true}
	return b, viewAt(ctx, j.engine, j.info, func(v *store.View) error {
		old, _, err := readState(v)
		if err != nil {
			return err
		}
		if b.profile = old.profile; j.Scale == 1 {
			b.nodes, err = ownNodes(v, old.degrees)
		}
		return err
	})
}

// profileBasis returns the basis of a graph that is to follow a profile, or nil
// if it does so already. One that will be drawn afresh keeps its nodes, just as
// one that advances does, unless they are merely numbered.
func (j *job) profileBasis(ctx context.Context, profile *Profile, afresh bool) (*basis, error) {
	b, current := &basis{profile: profile, sideNames: j.info.SideNames}, false
	err := viewAt(ctx, j.engine, j.info, func(v *store.View) error {
		old, _, err := readState(v)
		if afresh && errors.Is(err, wire.ErrDamaged) {
			old, err = stateOfDegrees(v)
		}
		if err != nil {
			return err
		}
		current = !afresh && *j.info.Recipe == *j.recipe(store.Version{}) && old.profile.equal(profile)
		if current || !afresh && j.follow != nil {
			return nil
		}
		nodes, err := ownNodes(v, old.degrees)
		if err == nil && !nodes.merelyNumbered() {
			b.nodes, err = nodes.retargeted(profile)
		}
		return err
	})
	if current {
		return nil, err
	}
	return b, err
}

// stateOfDegrees stands in for a state that cannot be read, with the degrees
// that the nodes have as their targets.
func stateOfDegrees(v *store.View) (s *state, err error) {
	s = new(state)
	for _, side := range store.Sides() {
		if s.degrees[side], err = v.Degrees(side); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// ownNodes returns the nodes of a graph that have targets; edits may have added others.
func ownNodes(v *store.View, targets [2][]uint32) (*roster, error) {
	nodes := &roster{degrees: targets}
	for _, side := range store.Sides() {
		labels, err := v.Labels(side)
		switch n := len(targets[side]); {
		case err != nil:
		case labels.Len() < n:
			err = wire.ErrDamaged
		case labels.Len() > n:
			labels, err = store.NewLabels(labels.Name(), labelsFrom(labels, 0)[:n])
		}
		if err != nil {
			return nil, err
		}
		nodes.labels[side] = labels
	}
	return nodes, nil
}

// merelyNumbered reports whether these are the nodes that numbered gives for their degrees.
func (r *roster) merelyNumbered() bool {
	for side, labels := range r.labels {
		if !slices.IsSorted(r.degrees[side]) || !startsWith(labels, store.NumberedLabels("", labels.Len())) {
			return false
		}
	}
	return true
}

// retargeted returns the nodes with the degrees of a profile, changing as few as it can.
func (r *roster) retargeted(p *Profile) (*roster, error) {
	next := new(roster)
	for side, have := range r.labels {
		s, err := succeedByDegree(have, r.degrees[side], p.classes[side], have.Name())
		switch {
		case err != nil:
		case s.labels != nil:
			next.labels[side], next.degrees[side] = s.labels, degrees.Renumbered(s.degrees, s.numbers)
		default:
			next.degrees[side] = s.degrees
			next.labels[side], err = store.NewLabels(have.Name(), append(labelsFrom(have, 0), s.newcomers...))
		}
		if err != nil {
			return nil, err
		}
	}
	return next, nil
}
