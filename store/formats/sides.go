package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
)

// sideAttributes are trusted in this order where several attributes fit.
var sideAttributes = []string{"bipartite", "type", "side", "mode", "partition", "part", "kind"}

// howToPickSides suggests a setting that gives two sides, if there is any.
func (n *networkReader) howToPickSides() error {
	for _, a := range n.candidates {
		for i := 0; i < len(a.values) && !a.tooMany && n.choice[0] == ""; i++ {
			if n.checkBipartite(a, n.split(a, a.values[i], store.Left)) == nil {
				return message.Errorf("pick the left nodes by an attribute, as with %v", message.Left.Set(a.name+"="+a.values[i]))
			}
		}
	}
	if twoSided, _ := build.HasTwoSides(len(n.declaredOn), slices.Values(n.links)); twoSided {
		return message.Errorf("pick the left nodes by ATTRIBUTE=VALUE (%v), or to find the sides from the edges use %v", message.Left, message.Undirected)
	}
	return errors.New("its edges form an odd cycle, so it has no two sides")
}

// findSides returns the side of each id, and how it was found.
func (n *networkReader) findSides() (side []store.Side, description string, err error) {
	if len(n.declaredOn) == 0 {
		return nil, " with no nodes", nil
	}
	if n.options.Undirected {
		return make([]store.Side, len(n.declaredOn)), ", with sides that follow from the edges", nil
	}
	name := n.choice[0]
	if name != "" {
		a := n.byName[name]
		if a == nil || !slices.Contains(a.values, "false") {
			return nil, "", fmt.Errorf("no node has %q = %q", name, n.choice[1])
		}
		side = n.split(a, "false", n.chosenSide)
		return side, fmt.Sprintf(": nodes with %q = %q are %s", name, n.choice[1], n.chosenSide), n.checkBipartite(a, side)
	}
	a := n.byName[sideAttributes[0]]
	if a != nil {
		return n.sidesBy(a)
	}
	var fitting []*sideCandidate
	var failure error
	for _, a := range n.candidates {
		if len(a.values) < 2 || !n.coversAllNodes(a) {
			continue
		}
		if err := n.checkBipartite(a, n.split(a, a.values[0], store.Left)); err == nil {
			fitting = append(fitting, a)
		} else if failure == nil {
			failure = err
		}
	}
	for _, name := range sideAttributes {
		if slices.Contains(fitting, n.byName[name]) {
			return n.sidesBy(n.byName[name])
		}
	}
	for _, a := range fitting {
		if !slices.Equal(a.valueOfNode, fitting[0].valueOfNode) {
			return nil, "", message.Errorf("both %q and %q could give the sides, and they differ; %v", fitting[0].name, a.name, n.howToPickSides())
		}
	}
	if len(fitting) > 0 {
		return n.sidesBy(fitting[0])
	}
	side = n.sidesByDirection()
	if side != nil {
		return side, ": no attribute gives the sides, so sources are left and targets are right", nil
	}
	return nil, "", cmp.Or(failure, message.Errorf("no attribute of its nodes gives two sides, so it is taken for a one-mode graph; %v", n.howToPickSides()))
}

func (n *networkReader) coversAllNodes(a *sideCandidate) bool {
	return len(a.valueOfNode) == len(n.declaredOn) && !slices.Contains(a.valueOfNode, 0)
}

func (n *networkReader) sidesBy(a *sideCandidate) ([]store.Side, string, error) {
	if a.tooMany {
		return nil, "", message.Errorf("its nodes have more than two values of %q; %v", a.name, n.howToPickSides())
	}
	if !n.coversAllNodes(a) {
		i := slices.Index(append(a.valueOfNode, 0), 0)
		return nil, "", text.AtLine(n.declaredOn[i], message.Errorf("the node %.40q has no %q, so its side is unknown; %v", n.ids.Label(uint32(i)), a.name, n.howToPickSides()))
	}
	// Numbers and truth values have an order. Of other words the first seen is left.
	value, given := a.values[0], store.Left
	first, ordered := sideOrder(value)
	second, _ := sideOrder(wordAt(a.values, 1))
	if len(a.values) == 1 && first == 1 || len(a.values) == 2 && ordered && second < first {
		given = store.Right
	}
	side := n.split(a, value, given)
	if !ordered && len(a.values) == 2 {
		n.graph.NameSide(store.Left, a.values[0])
		n.graph.NameSide(store.Right, a.values[1])
	}
	return side, fmt.Sprintf(": nodes with %q = %.40q are %s", a.name, value, given), n.checkBipartite(a, side)
}

func sideOrder(value string) (float64, bool) {
	i := slices.Index([]string{"false", "true", "left", "right"}, strings.ToLower(value))
	if i >= 0 {
		return float64(i % 2), true
	}
	number, err := strconv.ParseFloat(value, 64)
	return number, err == nil
}

// split puts the nodes with a value on one side, and all others on the other.
func (n *networkReader) split(a *sideCandidate, value string, given store.Side) []store.Side {
	want := uint8(slices.Index(a.values, value) + 1)
	side := make([]store.Side, len(n.declaredOn))
	for i := range side {
		side[i] = given.Other()
		if i < len(a.valueOfNode) && a.valueOfNode[i] == want {
			side[i] = given
		}
	}
	return side
}

func (n *networkReader) checkBipartite(a *sideCandidate, side []store.Side) error {
	within := 0
	for _, link := range n.links {
		if side[link.Left] == side[link.Right] {
			within++
		}
	}
	if within > 0 {
		return fmt.Errorf("it is a one-mode graph, not a bipartite one: %d of its %d edges join nodes of the same kind by %q", within, len(n.links), a.name)
	}
	return nil
}

// sidesByDirection returns the sides if every node is only a source or only a target.
func (n *networkReader) sidesByDirection() []store.Side {
	const unknown = store.Side(2)
	side := slices.Repeat([]store.Side{unknown}, len(n.declaredOn))
	for _, link := range n.links {
		for s, end := range [2]uint32{link.Left, link.Right} {
			if side[end] == store.Side(s).Other() {
				return nil
			}
			side[end] = store.Side(s)
		}
	}
	if slices.Contains(side, unknown) {
		return nil
	}
	return side
}
