package matrix

// An order lists one side's nodes by community, then by falling degree, then by number.
type order struct {
	nodes    []uint32
	ends     []uint32 // by community: the position after its last node
	isolated int
}

func newOrder(community, degrees []uint32, communities int) order {
	nodes := make([]uint32, len(degrees))
	var highest uint32
	var isolated int
	for node, degree := range degrees {
		nodes[node] = uint32(node)
		highest = max(highest, degree)
		if degree == 0 {
			isolated++
		}
	}
	nodes, _ = countingSort(nodes, int(highest), func(node uint32) uint32 { return highest - degrees[node] })
	nodes, ends := countingSort(nodes, communities, func(node uint32) uint32 { return community[node] })
	return order{nodes, ends, isolated}
}

// positions returns where a community's nodes start and end.
func (o order) positions(community int) (from, to uint32) {
	return o.ends[community-1], o.ends[community]
}

// countingSort is stable. It also returns, for each key, the position after its last node.
func countingSort(nodes []uint32, maxKey int, key func(node uint32) uint32) (sorted, ends []uint32) {
	next := make([]uint32, maxKey+1)
	for _, node := range nodes {
		next[key(node)]++
	}
	var start uint32
	for k, count := range next {
		next[k] = start
		start += count
	}
	sorted = make([]uint32, len(nodes))
	for _, node := range nodes {
		k := key(node)
		sorted[next[k]] = node
		next[k]++
	}
	return sorted, next
}
