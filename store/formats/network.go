package formats

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
	"github.com/bgq/bgq/store/internal/labels"
)

// A networkReader gathers a file of a format made for one-mode graphs, in which only
// the attributes of the nodes tell the sides apart.
type networkReader struct {
	*sourceFile
	kind string
	ids  *labels.Table
	// These have an entry for each id.
	labels     []string
	declaredOn []int // the line where it was declared; negative for where it was only used
	// links are from Left to Right, which here are ids.
	links []store.Edge
	// weights has an entry for each link if the filter needs it.
	weights    []string
	candidates []*sideCandidate
	byName     map[string]*sideCandidate
	// choice is the attribute and value with which the user picked chosenSide.
	choice     [2]string
	chosenSide store.Side
}

// attributes are the names and values that a file gives for one node or edge.
type attributes [][2]string

func (all attributes) get(name string) string {
	for _, pair := range all {
		if strings.EqualFold(pair[0], name) {
			return pair[1]
		}
	}
	return ""
}

// A sideCandidate is one that may tell the sides: it has had at most two values.
type sideCandidate struct {
	name   string
	values []string
	// valueOfNode gives each node's place in values, plus one. It is nil once there are too many.
	valueOfNode []uint8
	tooMany     bool
}

// maxAttributes bounds how many attributes are followed as ones that may tell the sides.
const maxAttributes = 256

func (s *sourceFile) newNetworkReader(kind string) (*networkReader, error) {
	n := &networkReader{sourceFile: s, kind: kind, ids: labels.New(""), byName: map[string]*sideCandidate{}}
	for side, option := range []string{s.options.Left, s.options.Right} {
		name, value, ok := strings.Cut(option, "=")
		switch {
		case ok && n.choice[0] == "":
			n.choice, n.chosenSide = [2]string{strings.ToLower(name), value}, store.Side(side)
		case !ok && option != "":
			return nil, message.Errorf("%s has no columns; give an attribute with its value, such as type=author, for %v", kind, message.Left)
		}
	}
	return n, nil
}

func (n *networkReader) nodeByID(id string, line int) (uint32, error) {
	if id == "" {
		return 0, errors.New("a node or an end of an edge has no id")
	}
	node, err := n.ids.Intern(id)
	if err == nil && int(node) == len(n.declaredOn) {
		n.labels, n.declaredOn = append(n.labels, ""), append(large.Grow(n.declaredOn, 1), -line)
		err = n.reserve(len(n.declaredOn))
	}
	return node, err
}

func (n *networkReader) addNode(id string, line int) (uint32, error) {
	node, err := n.nodeByID(id, line)
	if err != nil {
		return 0, err
	}
	if n.declaredOn[node] > 0 {
		return 0, fmt.Errorf("the node %.40q was already declared on line %d", id, n.declaredOn[node])
	}
	n.declaredOn[node] = line
	return node, nil
}

func (n *networkReader) addLink(from, to, weight string, line int) (err error) {
	var link store.Edge
	link.Left, err = n.nodeByID(from, line)
	if err != nil {
		return err
	}
	link.Right, err = n.nodeByID(to, line)
	if err != nil {
		return err
	}
	n.links = append(large.Grow(n.links, 1), link)
	if n.options.Where != nil {
		n.weights = append(n.weights, strings.Clone(weight))
	} else {
		n.countWeight(weight)
	}
	return n.reserve(len(n.links))
}

// reserve asks for memory whenever a count of nodes or links has grown by some thousands.
func (n *networkReader) reserve(count int) error {
	if count%(1<<14) != 0 {
		return nil
	}
	cost := memory.Cost{Node: 112}
	if n.options.Where != nil {
		cost.Edge = 56 // for the weights
	}
	return build.ReserveSoFar(cost, len(n.declaredOn), len(n.links))
}

// set gives a node an attribute. "label", else "name", is its label.
func (n *networkReader) set(node uint32, name, value string) {
	name, value = strings.ToLower(name), strings.TrimSpace(value)
	if name == "label" || name == "name" && n.labels[node] == "" {
		n.labels[node] = strings.Clone(value)
	}
	if name == n.choice[0] {
		value = strconv.FormatBool(!strings.EqualFold(value, n.choice[1]))
	} else if name == "label" || name == "name" || value == "" {
		return
	}
	a := n.byName[name]
	if a == nil {
		if len(n.candidates) >= maxAttributes && name != n.choice[0] {
			return
		}
		a = &sideCandidate{name: strings.Clone(name)}
		n.candidates, n.byName[a.name] = append(n.candidates, a), a
	}
	i := slices.Index(a.values, value)
	a.tooMany = a.tooMany || i < 0 && len(a.values) == 2
	if a.tooMany {
		a.valueOfNode = nil
		return
	}
	if i < 0 {
		i, a.values = len(a.values), append(a.values, strings.Clone(value))
	}
	missing := int(node) + 1 - len(a.valueOfNode)
	if missing > 0 {
		a.valueOfNode = append(a.valueOfNode, make([]uint8, missing)...)
	}
	a.valueOfNode[node] = uint8(i) + 1
}

// finish finds the sides and hands over the nodes and edges of the first of a file's graphs.
func (n *networkReader) finish(graphs int) error {
	n.noteCount(graphs-1, "other graph", "read the first graph only; the file holds %s")
	i := slices.IndexFunc(n.declaredOn, func(line int) bool { return line <= 0 })
	if i >= 0 {
		return text.AtLine(-n.declaredOn[i], fmt.Errorf("an edge refers to %.40q, which is not declared as a node", n.ids.Label(uint32(i))))
	}
	side, description, err := n.findSides()
	if err != nil {
		return err
	}
	if err := n.startEdges(n.kind + description); err != nil {
		return err
	}
	nodes := make([]uint32, len(side))
	for i := range nodes {
		nodes[i], err = n.declare(side[i], n.labels[i], n.ids.Label(uint32(i)))
		if err != nil {
			return text.AtLine(n.declaredOn[i], err)
		}
	}
	for i, link := range n.links {
		if side[link.Left] == store.Right {
			link.Left, link.Right = link.Right, link.Left
		}
		if err := n.addEdge(nodes[link.Left], nodes[link.Right], wordAt(n.weights, i)); err != nil {
			return err
		}
	}
	return nil
}
