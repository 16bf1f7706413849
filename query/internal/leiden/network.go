package leiden

// A network is a graph whose nodes stand for groups of the bipartite graph's nodes.
// It lists each link from both ends, and leaves out the edges inside a group.
type network struct {
	offsets []int // the links of node n are links[offsets[n]:offsets[n+1]]
	links   []link
	volumes []volume
	edges   float64 // of the bipartite graph
	penalty float64 // the resolution divided by those edges
}

// A link stands for so many edges to another node.
type link struct{ to, edges uint32 }

// A volume sums the degrees of a group's left nodes, and those of its right nodes.
type volume struct{ left, right uint32 }

func (v *volume) add(w volume)      { v.left, v.right = v.left+w.left, v.right+w.right }
func (v *volume) subtract(w volume) { v.left, v.right = v.left-w.left, v.right-w.right }

func (n *network) size() int { return len(n.volumes) }

func (n *network) linksOf(node uint32) []link { return n.links[n.offsets[node]:n.offsets[node+1]] }

// gain is the modularity, times the graph's edges, that is won by uniting two groups
// with so many edges between them. The conversion keeps the compiler from fusing two
// operations, which would round differently on other processors.
func (n *network) gain(edges uint32, a, b volume) float64 {
	pairs := uint64(a.left)*uint64(b.right) + uint64(a.right)*uint64(b.left)
	return float64(edges) - float64(n.penalty*float64(pairs))
}

// quality is the gain of a partition over leaving each node alone.
func (n *network) quality(community []uint32) (quality float64) {
	totals := make([]volume, n.size())
	for node, c := range community {
		var edges uint32
		for _, l := range n.linksOf(uint32(node)) {
			if int(l.to) < node && community[l.to] == c {
				edges += l.edges
			}
		}
		quality += n.gain(edges, n.volumes[node], totals[c])
		totals[c].add(n.volumes[node])
	}
	return quality
}
