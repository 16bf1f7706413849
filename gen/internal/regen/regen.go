// Package regen brings generated graphs up to date, each in four steps:
//
//   - read gets the source's profile and nodes, and the graph's recipe and state;
//   - match maps the graph's nodes to the source's, and gives them target degrees;
//   - follow has the model make a patch, or a whole graph, and the next state;
//   - commit writes those as a revision. A dry run leaves it out.
//
// No lock is kept from one step to the next. A step that finds a graph changed
// returns store.ErrConflict, and the steps start again.
package regen

import (
	"context"
	"errors"
	"fmt"

	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// ErrEdited is gen.ErrEdited.
var ErrEdited = errors.New("was edited since it was generated")

// Options are gen.RegenOptions, which documents them.
type Options struct {
	Full, Replace, DryRun bool
	Profile               *profile.Profile
}

// allow returns an error unless a graph may be regenerated.
func (o Options) allow(info store.Info) error {
	switch {
	case info.Recipe == nil:
		return fmt.Errorf("%q was not generated, so it has no recipe to follow", info.Name)
	case info.Edited && !o.Replace:
		return message.Errorf("%q %w; draw it afresh and lose the edits with %v", info.Name, ErrEdited, message.Replace)
	}
	return nil
}

// forces reports whether a graph is to be drawn afresh even if it is current.
func (o Options) forces(info store.Info) bool { return o.Full || info.Edited }

// regenerate takes one graph through the four steps, and returns its revision. In
// a dry run, dryRunSource is what its source would have become, if that changes.
func regenerate(ctx context.Context, engine *query.Engine, name string, options Options, dryRunSource *store.Graph) (*revision, error) {
	in, nodes, err := read(ctx, engine, name, options, dryRunSource)
	if err != nil || in.current {
		return unchanged(in.graph), err
	}
	mapping, err := match(nodes, in.afresh)
	if err != nil {
		return nil, err
	}
	next, err := follow(ctx, in, mapping)
	if err != nil || next.unchanged || options.DryRun {
		return next, err
	}
	return next, commit(ctx, engine, next, in.expect)
}
