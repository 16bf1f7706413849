package report

import (
	"context"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// graphParts are all that the page shows of one revision of a graph.
type graphParts struct {
	graph       figure.Graph
	cohesive    *cohesiveLists // nil unless the graph is ranked and has a butterfly
	communities graphCommunities
}

// gatherGraph loads a graph for its lists, and again for its communities. If it has
// changed on the way, the revision that the communities are of replaces the other.
func gatherGraph(ctx context.Context, engine *query.Engine, g figure.Graph, ranked bool, options []query.Option) (*graphParts, error) {
	parts := &graphParts{graph: g}
	if ranked && g.Summary.Butterflies > 0 {
		counts, info, err := engine.Counts(ctx, g.Info.Name)
		if err != nil {
			return nil, err
		}
		if err := parts.adopt(ctx, info, counts, ranked); err != nil {
			return nil, err
		}
	}
	partition, err := engine.Partition(ctx, g.Info.Name, options...)
	if err != nil {
		return nil, err
	}
	if partition.Info.Version != parts.graph.Info.Version {
		counts, err := query.Count(ctx, partition.Graph)
		if err != nil {
			return nil, err
		}
		if err := parts.adopt(ctx, partition.Info, counts, ranked); err != nil {
			return nil, err
		}
	}
	parts.communities, err = describeCommunities(ctx, parts.graph, partition)
	return parts, err
}

// adopt takes the summary and the lists from the counts of a revision.
func (p *graphParts) adopt(ctx context.Context, info store.Info, counts *query.Counts, ranked bool) (err error) {
	if info.Version != p.graph.Info.Version {
		p.graph = figure.Graph{Info: info, Summary: counts.Summary()}
	}
	p.cohesive = nil
	if ranked && p.graph.Summary.Butterflies > 0 {
		p.cohesive, err = rankCohesive(ctx, counts, p.graph)
	}
	return err
}
