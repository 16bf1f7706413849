package formats

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
	"github.com/bgq/bgq/store/internal/labels"
)

// A network gathers a file of a format made for one-mode graphs, in which only
// the attributes of the nodes tell the sides apart.
type network struct {
	*source
	kind string
	ids  *labels.Table
	// These have an entry for each id.
	labels []string
	places []int // the line where it was declared; negative for where it was only used
	// links are from Left to Right, which here are ids.
	links []store.Edge
	// weights has an entry for each link if the filter needs it.
	weights    []string
	candidates []*attribute
	byName     map[string]*attribute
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

// An attribute is one that may tell the sides: it has had at most two values.
type attribute struct {
	name   string
	values []string
	// of gives each node's place in values, plus one. It is nil once there are too many.
	of      []uint8
	tooMany bool
}

// maxAttributes bounds how many attributes are followed as ones that may tell the sides.
const maxAttributes = 256

func (s *source) newNetwork(kind string) (*network, error) {
	n := &network{source: s, kind: kind, ids: labels.New(""), byName: map[string]*attribute{}}
	for side, option := range []string{s.options.Left, s.options.Right} {
		name, value, ok := strings.Cut(option, "=")
		switch {
		case ok && n.choice[0] == "":
			n.choice, n.chosenSide = [2]string{strings.ToLower(name), value}, store.Side(side)
		case !ok && option != "":
			return nil, message.Errorf("%s has no columns; pick a side's nodes by an attribute, as in %v", kind, message.Left.Set("type=author"))
		}
	}
	return n, nil
}

func (n *network) find(id string, line int) (uint32, error) {
	if id == "" {
		return 0, errors.New("a node or an end of an edge has no id")
	}
	node, err := n.ids.Intern(id)
	if err == nil && int(node) == len(n.places) {
		n.labels, n.places = append(n.labels, ""), append(n.places, -line)
	}
	return node, err
}

func (n *network) addNode(id string, line int) (uint32, error) {
	node, err := n.find(id, line)
	if err != nil {
		return 0, err
	}
	if n.places[node] > 0 {
		return 0, fmt.Errorf("the node %.40q was already declared on line %d", id, n.places[node])
	}
	n.places[node] = line
	return node, nil
}

func (n *network) addLink(from, to, weight string, line int) (err error) {
	var link store.Edge
	if link.Left, err = n.find(from, line); err != nil {
		return err
	}
	if link.Right, err = n.find(to, line); err != nil {
		return err
	}
	if n.links = append(n.links, link); n.options.Where != nil {
		n.weights = append(n.weights, strings.Clone(weight))
	} else {
		n.countWeight(weight)
	}
	if len(n.links)%(1<<16) == 0 {
		return build.Claim(int64(len(n.places)), 0, int64(len(n.links)))
	}
	return nil
}

// set gives a node an attribute. "label", else "name", is its label.
func (n *network) set(node uint32, name, value string) {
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
		a = &attribute{name: strings.Clone(name)}
		n.candidates, n.byName[a.name] = append(n.candidates, a), a
	}
	i := slices.Index(a.values, value)
	if a.tooMany = a.tooMany || i < 0 && len(a.values) == 2; a.tooMany {
		a.of = nil
		return
	}
	if i < 0 {
		i, a.values = len(a.values), append(a.values, strings.Clone(value))
	}
	if missing := int(node) + 1 - len(a.of); missing > 0 {
		a.of = append(a.of, make([]uint8, missing)...)
	}
	a.of[node] = uint8(i) + 1
}

// finish finds the sides and hands over the nodes and edges.
func (n *network) finish() error {
	if i := slices.IndexFunc(n.places, func(line int) bool { return line <= 0 }); i >= 0 {
		return text.At(-n.places[i], fmt.Errorf("an edge refers to %.40q, which is not declared as a node", n.ids.Label(uint32(i))))
	}
	side, how, err := n.findSides()
	if err != nil {
		return err
	}
	if err := n.begin(n.kind + how); err != nil {
		return err
	}
	nodes := make([]uint32, len(side))
	for i := range nodes {
		if nodes[i], err = n.declare(side[i], n.labels[i], n.ids.Label(uint32(i))); err != nil {
			return text.At(n.places[i], err)
		}
	}
	for i, link := range n.links {
		if side[link.Left] == store.Right {
			link.Left, link.Right = link.Right, link.Left
		}
		if err := n.join(nodes[link.Left], nodes[link.Right], word(n.weights, i)); err != nil {
			return err
		}
	}
	return nil
}
