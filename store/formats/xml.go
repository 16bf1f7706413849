package formats

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/store/formats/internal/markup"
)

// exactLabel is the attribute that holds, as a Go string literal, a label with
// characters that XML forbids.
const exactLabel = "label_escaped"

// An xmlNetworkReader is a network in GraphML or GEXF.
type xmlNetworkReader struct {
	*networkReader
	walker *markup.Walker
	// names gives the name of the attribute with a key, and defaults its value
	// for a node that has none.
	names, defaults map[string]string
	defaultWeight   string
	// values are those of the node or edge whose element is open.
	values attributes
	graphs int
}

func (s *sourceFile) newXMLNetworkReader(kind string) (*xmlNetworkReader, error) {
	n, err := s.newNetworkReader(kind)
	return &xmlNetworkReader{networkReader: n, walker: markup.NewWalker(s.lines), names: map[string]string{}, defaults: map[string]string{}}, err
}

func (x *xmlNetworkReader) read(visit func(markup.Event) error) error {
	if err := x.walker.Walk(visit); err != nil {
		return err
	}
	if x.graphs == 0 {
		return errors.New("it has no graph element")
	}
	return x.finish(x.graphs)
}

// addElement adds the node or edge whose element ends here.
func (x *xmlNetworkReader) addElement(e markup.Event) error {
	defer func() { x.values = x.values[:0] }()
	if e.Name == "edge" {
		return x.addLink(e.Get("source"), e.Get("target"), strings.TrimSpace(cmp.Or(e.Get("weight"), x.values.get("weight"), x.defaultWeight)), x.walker.Line())
	}
	node, err := x.addNode(e.Get("id"), x.walker.Line())
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(x.defaults)) {
		if x.values.get(name) == "" {
			x.set(node, name, x.defaults[name])
		}
	}
	for _, pair := range x.values {
		if pair[0] != exactLabel {
			x.set(node, pair[0], pair[1])
		}
	}
	exact, _ := strconv.Unquote(x.values.get(exactLabel)) // "" unless there is one
	label := cmp.Or(exact, e.Get("label"))
	if label != "" {
		x.set(node, "label", label)
	}
	return nil
}

// setDefault takes the default of an attribute of a "node", an "edge" or "all".
func (x *xmlNetworkReader) setDefault(class, name, value string) {
	if (class == "node" || class == "all") && len(x.defaults) < maxAttributes {
		x.defaults[name] = value
	}
	if (class == "edge" || class == "all") && strings.EqualFold(name, "weight") {
		x.defaultWeight = value
	}
}
