package build

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/store/internal/labels"
	"github.com/bgq/bgq/store/internal/pages"
)

const (
	// maxDigits keeps every id within a uint32.
	maxDigits = 9
	// The array of ids may reach to freeIDs, and idsPerNode further for each node.
	freeIDs    = 1 << 21
	idsPerNode = 32
)

// nodes numbers the labels of one side as they first appear. A label that is
// an id, a decimal number with no leading zero, is looked up by its value: in
// an array as far as the ids are dense enough for one, and in a map beyond.
type nodes struct {
	table *labels.Table
	near  []uint32 // the node plus one
	far   map[uint32]uint32
	// unlabelled holds the ids of the newest nodes. The fast path leaves their
	// labels for later, when it knows how much room they need.
	unlabelled []uint32
	// Files are often sorted, so the last label often comes again.
	last     string
	lastNode uint32
}

func (n *nodes) byLabel(label string) (node uint32, err error) {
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
		n.label()
		return node, nil
	}
	if node, err = n.table.Intern(label); err == nil {
		n.last, n.lastNode = n.table.Label(node), node
	}
	return node, err
}

func (n *nodes) byID(id uint32) uint32 {
	if int(id) < len(n.near) && n.near[id] != 0 {
		return n.near[id] - 1
	}
	return n.beyond(id)
}

// beyond is byID for an id that the array does not hold.
func (n *nodes) beyond(id uint32) uint32 {
	if int(id) >= len(n.near) {
		if size := 1 << bits.Len32(id); size <= freeIDs+idsPerNode*n.count() {
			n.reach(size)
			return n.byID(id)
		}
		if node, ok := n.far[id]; ok {
			return node
		}
	}
	node := uint32(n.count())
	if len(n.unlabelled) == cap(n.unlabelled) {
		n.unlabelled = append(pages.Make[uint32](4*len(n.unlabelled) + 16)[:0], n.unlabelled...)
	}
	n.unlabelled = append(n.unlabelled, id)
	if int(id) < len(n.near) {
		n.near[id] = node + 1
	} else {
		n.far[id] = node
	}
	return node
}

func (n *nodes) count() int { return n.table.Len() + len(n.unlabelled) }

// label gives the newest nodes their labels.
func (n *nodes) label() {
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

func (n *nodes) reach(size int) {
	near := pages.Make[uint32](size)
	copy(near, n.near)
	n.near = near
	for id, node := range n.far {
		if int(id) < size {
			near[id] = node + 1
			delete(n.far, id)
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
