package build

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/internal/labels"
)

const (
	// maxDigits keeps every id within a uint32.
	maxDigits = 9
	// The array of ids may reach to freeIDs, and idsPerNode further for each node.
	freeIDs    = 1 << 21
	idsPerNode = 32
)

// nodeIndex numbers the labels of one side as they first appear. A label that is
// an id, a decimal number with no leading zero, is looked up by its value: in
// an array as far as the ids are dense enough for one, and in a map beyond.
type nodeIndex struct {
	table  *labels.Table
	dense  []uint32 // the node plus one
	sparse map[uint32]uint32
	// unlabelled holds the ids of the newest nodes. The fast path leaves their
	// labels for later, when it knows how much room they need.
	unlabelled []uint32
	// Files are often sorted, so the last label often comes again.
	last     string
	lastNode uint32
}

func (n *nodeIndex) byLabel(label string) (node uint32, err error) {
	if label == n.last && label != "" {
		return n.lastNode, nil
	}
	id, ok := parseID(label)
	if !ok {
		label = labels.Clean(label)
		id, ok = parseID(label)
	}
	if ok {
		node = n.byID(id)
		n.labelNewest()
		return node, nil
	}
	node, err = n.table.Intern(label)
	if err == nil {
		n.last, n.lastNode = n.table.Label(node), node
	}
	return node, err
}

// byLabels appends the node of each label, up to the first that fails.
func (n *nodeIndex) byLabels(nodes []uint32, all []string) ([]uint32, error) {
	for group := range slices.Chunk(all, labels.Group) {
		// Only clean labels are in the table, so one that is found needs no cleaning.
		var found [labels.Group]uint32
		if n.last != "" {
			n.table.FindGroup(group, &found)
		}
		for i, label := range group {
			node := found[i] - 1
			if found[i] == 0 {
				var err error
				node, err = n.byLabel(label)
				if err != nil {
					return nodes, err
				}
			}
			nodes = append(nodes, node)
		}
	}
	return nodes, nil
}

// idsToNodes turns one side's ids into nodes.
func (n *nodeIndex) idsToNodes(edges []store.Edge, s store.Side) {
	for i := range edges {
		id := &edges[i].Left
		if s == store.Right {
			id = &edges[i].Right
		}
		if int(*id) < len(n.dense) && n.dense[*id] != 0 {
			*id = n.dense[*id] - 1
		} else {
			*id = n.byID(*id)
		}
	}
}

// find looks a clean label up, and adds nothing.
func (n *nodeIndex) find(label string) (node uint32, found bool) {
	id, isID := parseID(label)
	switch {
	case !isID && n.last == "":
		return 0, false
	case !isID:
		return n.table.FindSoFar(label)
	case int(id) < len(n.dense):
		return n.dense[id] - 1, n.dense[id] != 0
	}
	node, found = n.sparse[id]
	return node, found
}

func (n *nodeIndex) byID(id uint32) uint32 {
	if int(id) < len(n.dense) && n.dense[id] != 0 {
		return n.dense[id] - 1
	}
	if int(id) >= len(n.dense) {
		size := 1 << bits.Len32(id)
		if size <= freeIDs+idsPerNode*n.count() {
			n.growDense(size)
			return n.byID(id)
		}
		if node, ok := n.sparse[id]; ok {
			return node
		}
	}
	node := uint32(n.count())
	n.unlabelled = append(n.unlabelled, id)
	if int(id) < len(n.dense) {
		n.dense[id] = node + 1
	} else {
		n.sparse[id] = node
	}
	return node
}

func (n *nodeIndex) count() int { return n.table.Len() + len(n.unlabelled) }

// labelNewest gives the newest nodes their labels.
func (n *nodeIndex) labelNewest() {
	if len(n.unlabelled) == 0 {
		return
	}
	var digits [maxDigits]byte
	n.table.Grow(len(n.unlabelled), len(n.unlabelled)*len(strconv.AppendUint(digits[:0], uint64(slices.Max(n.unlabelled)), 10)))
	for _, id := range n.unlabelled {
		n.table.Append(string(strconv.AppendUint(digits[:0], uint64(id), 10)))
	}
	n.unlabelled = n.unlabelled[:0]
}

func (n *nodeIndex) growDense(size int) {
	near := large.Make[uint32](size)
	copy(near, n.dense)
	n.dense = near
	for id, node := range n.sparse {
		if int(id) < size {
			near[id] = node + 1
			delete(n.sparse, id)
		}
	}
}

func parseID(label string) (id uint32, ok bool) {
	if label == "" || len(label) > maxDigits || len(label) > 1 && strings.HasPrefix(label, "0") {
		return 0, false
	}
	for i := range len(label) {
		digit := label[i] - '0'
		if digit > 9 {
			return 0, false
		}
		id = 10*id + uint32(digit)
	}
	return id, true
}
