package query

import (
	"context"
	"fmt"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/query/internal/leiden"
)

// Resolution weighs the edges that chance would put inside a community. Above the default
// of 1 communities come out smaller, and below it larger. Modularity is always reported at 1.
func Resolution(resolution float64) Option {
	return func(r *queryState) { r.communities.resolution = resolution }
}

// Seed picks the random order in which communities are sought. The default is 1.
func Seed(seed uint64) Option { return func(r *queryState) { r.communities.seed = seed } }

type communityOptions struct {
	resolution float64
	seed       uint64
}

// communityFormat is how the options are saved. Its method must rise with any change to
// the communities that a seed gives, or Engine.Check would take older ones for damaged.
const communityFormat = "method=1 resolution=%g seed=%d"

func (o communityOptions) String() string { return fmt.Sprintf(communityFormat, o.resolution, o.seed) }

// parseCommunityOptions undoes String. Any other text gives options that print otherwise.
func parseCommunityOptions(text string) (o communityOptions) {
	_, _ = fmt.Sscanf(text, communityFormat, &o.resolution, &o.seed)
	return o
}

var communityResult = &result{name: "community", length: nodeLength, usesCommunities: true, extraCost: memory.Cost{Node: 48, Edge: 48},
	compute: func(ctx context.Context, t *table) ([]uint32, error) {
		return leiden.Communities(ctx, t.graph, t.communities.resolution, t.communities.seed)
	},
}

var modularityResult = &result{name: "modularity", length: realsLength(1), usesCommunities: true, from: communityResult,
	compute: func(_ context.Context, t *table) ([]uint32, error) {
		return realNumbers(leiden.Modularity(t.graph, communityResult.numbersIn(t))), nil
	},
}
