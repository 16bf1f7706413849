package leiden

import "slices"

// A partition knows the size of each community while nodes move. There are as many
// numbers for communities as nodes, so a node that has been removed can always be alone.
type partition struct {
	community []uint32 // by node
	volumes   []volume // by community
	sizes     []uint32 // by community: its nodes
	unused    []uint32 // the communities without a node
}

func newPartition(n *network, community []uint32) *partition {
	p := &partition{community: community, volumes: make([]volume, n.size()), sizes: make([]uint32, n.size())}
	for node, c := range community {
		p.volumes[c].add(n.volumes[node])
		p.sizes[c]++
	}
	p.unused = make([]uint32, 0, n.size())
	for c, size := range p.sizes {
		if size == 0 {
			p.unused = append(p.unused, uint32(c))
		}
	}
	return p
}

func (p *partition) remove(node uint32, own volume) {
	c := p.community[node]
	p.volumes[c].subtract(own)
	p.sizes[c]--
	if p.sizes[c] == 0 {
		p.unused = append(p.unused, c)
	}
}

// add puts a node in a community that has others, or in the last unused one.
func (p *partition) add(node uint32, own volume, c uint32) {
	if p.sizes[c] == 0 {
		p.unused = p.unused[:len(p.unused)-1]
	}
	p.community[node] = c
	p.volumes[c].add(own)
	p.sizes[c]++
}

// identity puts each node in a group of its own.
func identity(nodes int) []uint32 {
	group := make([]uint32, nodes)
	for node := range group {
		group[node] = uint32(node)
	}
	return group
}

// renumber numbers groups from 0 as they first appear, and returns how many there are.
// Their old numbers must be below limit.
func renumber(group []uint32, limit int) int {
	numbers, count := make([]uint32, limit), uint32(0)
	for node, g := range group {
		if numbers[g] == 0 {
			count++
			numbers[g] = count
		}
		group[node] = numbers[g] - 1
	}
	return int(count)
}

// membersOf lists the nodes of group g in members[starts[g]:starts[g+1]].
func membersOf(group []uint32, groups int) (starts, members []uint32) {
	starts, members = make([]uint32, groups+1), make([]uint32, len(group))
	for _, g := range group {
		starts[g+1]++
	}
	for g := range groups {
		starts[g+1] += starts[g]
	}
	next := slices.Clone(starts)
	for node, g := range group {
		members[next[g]] = uint32(node)
		next[g]++
	}
	return starts, members
}
