package build

import (
	"math"
	"math/bits"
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
	table *labels.Table
	// These hold the node plus one.
	dense  []uint32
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
func (n *nodeIndex) byLabels(nodes []uint32, all *labelList) ([]uint32, error) {
	var room [labels.Group]string
	var found [labels.Group]uint32
	for from := 0; from < all.len(); from += labels.Group {
		group := room[:min(labels.Group, all.len()-from)]
		for i := range group {
			group[i] = all.at(from + i)
		}
		// Only clean labels have nodes, so one that is found needs no cleaning.
		n.findGroup(group, &found)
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

// findGroup looks several labels up, and adds nothing. For each it sets the node plus one, or 0.
func (n *nodeIndex) findGroup(group []string, found *[labels.Group]uint32) {
	if n.hasWords() {
		n.table.FindGroup(group, found)
		return
	}
	const noID = math.MaxUint32
	for i, label := range group {
		id, ok := parseID(label)
		if !ok {
			id = noID
		}
		found[i] = id
	}
	for i, id := range found[:len(group)] {
		found[i] = n.findID(id)
	}
}

// findID returns an id's node plus one, or 0.
func (n *nodeIndex) findID(id uint32) uint32 {
	if uint(id) < uint(len(n.dense)) {
		return n.dense[id]
	}
	return n.sparse[id]
}

func (n *nodeIndex) hasWords() bool { return n.last != "" }

// idsToNodes turns one side's ids into nodes.
func (n *nodeIndex) idsToNodes(edges []store.Edge, s store.Side) {
	dense := n.dense
	for i := range edges {
		id := &edges[i].Left
		if s == store.Right {
			id = &edges[i].Right
		}
		if int(*id) < len(dense) && dense[*id] != 0 {
			*id = dense[*id] - 1
		} else {
			*id = n.byID(*id)
			dense = n.dense
		}
	}
}

func (n *nodeIndex) byID(id uint32) uint32 {
	if found := n.findID(id); found != 0 {
		return found - 1
	}
	size := 1 << bits.Len32(id)
	if size > len(n.dense) && size <= freeIDs+idsPerNode*n.count() {
		n.growDense(size)
	}
	n.unlabelled = append(large.Grow(n.unlabelled, 1), id)
	if int(id) < len(n.dense) {
		n.dense[id] = uint32(n.count())
	} else {
		n.sparse[id] = uint32(n.count())
	}
	return uint32(n.count() - 1)
}

func (n *nodeIndex) count() int { return n.table.Len() + len(n.unlabelled) }

// labelNewest gives the newest nodes their labels.
func (n *nodeIndex) labelNewest() {
	n.table.AppendNumbers(n.unlabelled)
	n.unlabelled = n.unlabelled[:0]
}

func (n *nodeIndex) growDense(size int) {
	near := large.Make[uint32](size)
	copy(near, n.dense)
	n.dense = near
	for id, node := range n.sparse {
		if int(id) < size {
			near[id] = node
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
