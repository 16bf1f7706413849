package formats

import (
	"errors"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// XGI's JSON from before HIF lists the nodes of each hyperedge in "edge-dict". The
// keys of "node-data" and "edge-data" declare nodes and hyperedges.

func (s *sourceFile) readXGI(members map[string]jsonValue) error {
	if err := s.startEdges("a hypergraph in XGI's JSON: nodes are left, hyperedges are right"); err != nil {
		return err
	}
	for side, list := range []string{"node-data", "edge-data"} {
		for id, attributes := range members[list].children() {
			if _, err := s.graph.Node(store.Side(side), id); err != nil {
				return text.AtLine(attributes.line, err)
			}
		}
	}
	for id, nodes := range members["edge-dict"].children() {
		if !nodes.isArray() {
			return text.AtLine(nodes.line, errors.New("a hyperedge is not an array of nodes"))
		}
		hyperedge, err := s.graph.Node(store.Right, id)
		if err != nil {
			return text.AtLine(nodes.line, err)
		}
		labels, err := labelsOf(nodes)
		if err != nil {
			return err
		}
		if err := s.addEdges(store.Right, hyperedge, labels); err != nil {
			return text.AtLine(nodes.line, err)
		}
	}
	return nil
}

func labelsOf(array jsonValue) (labels []string, err error) {
	for _, item := range array.children() {
		label, err := item.label()
		if err != nil {
			return nil, err
		}
		labels = append(labels, label)
	}
	return labels, nil
}
