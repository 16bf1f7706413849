package planted

import (
	"math"
	"math/rand/v2"

	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/store"
)

// copies returns a community for each block, scale times as many as the table has, and the
// links between the blocks. A fraction of a copy goes to communities of all sizes evenly.
func copies(table *profile.Communities, scale float64, random *rand.Rand) (blocks []profile.Community, links []profile.Link) {
	first := make([]int, len(table.List)+1) // of each community's copies
	var seen int
	for i, c := range table.List {
		seen += c.Copies
		for len(blocks) < int(math.Ceil(scale*float64(seen)-1e-9)) {
			blocks = append(blocks, c)
		}
		first[i+1] = len(blocks)
	}
	// Each link pairs the copies anew, so that any cycle among the communities joins them into one graph.
	for i, l := range table.Links {
		left, right := l.Communities[store.Left], l.Communities[store.Right]
		lefts, rights := first[left+1]-first[left], first[right+1]-first[right]
		for k, partner := range random.Perm(rights)[:min(lefts, rights)] {
			if i < 2 { // two links alone would leave that to luck
				partner = (k + i) % rights
			}
			l.Communities = [2]int{first[left] + k, first[right] + partner}
			links = append(links, l)
		}
	}
	return blocks, links
}
