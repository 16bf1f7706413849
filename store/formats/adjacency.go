package formats

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/internal/labels"
)

const adjacencyLists = "adjacency lists"

// readAdjacency reads a left node and its neighbours from each line. A colon may
// follow the node, if it does on the first line.
func readAdjacency(s *sourceFile) error {
	s.hasPairs = true
	if hasNetworkXStamp(s.lines.Peek(4096)) && !s.options.Undirected {
		return readNetworkXAdjacency(s)
	}
	lines, unlikeFirst, colons, example := 0, 0, false, ""
	err := s.eachList(adjacencyLists, "a left node, then its neighbours", func(cells []string) error {
		label, neighbors, found := cutAtColon(cells)
		lines++
		if lines == 1 {
			colons = found
		}
		if found != colons && (len(cells) > 1 || strings.Contains(cells[0], ":")) {
			unlikeFirst++
			example = cmp.Or(example, cells[0])
		}
		if !colons {
			label, neighbors = cells[0], cells[1:]
		}
		return s.addList(label, neighbors)
	})
	switch {
	case colons && unlikeFirst > 0:
		s.warnf("a colon and a space were taken to end the node, as on the first line, but are missing on %s, as at %.40q", text.Count(unlikeFirst, "line"), example)
	case unlikeFirst > 0 && 2*unlikeFirst >= lines: // fewer may be titles
		s.warnf("kept the colon in the node on %s, as at %.40q, since the first line has none", text.Count(unlikeFirst, "line"), example)
	}
	return err
}

// cutAtColon parts a node from its neighbours at a colon that any space, or the end of a cell, follows.
func cutAtColon(cells []string) (label string, neighbors []string, found bool) {
	label, neighbors = cells[0], cells[1:]
	for i := range len(label) {
		if label[i] != ':' {
			continue
		}
		after := strings.TrimLeftFunc(label[i+1:], unicode.IsSpace)
		if after == "" {
			return label[:i], neighbors, true
		} else if after != label[i+1:] {
			return label[:i], append([]string{after}, neighbors...), true
		}
	}
	if wordAt(cells, 1) == ":" {
		return label, cells[2:], true
	}
	return label, neighbors, false
}

func (s *sourceFile) addList(label string, neighbors []string) error {
	if slices.Contains(s.options.Missing, label) {
		return nil
	}
	node, err := s.graph.Node(store.Left, label)
	if err != nil {
		return err
	}
	return s.addEdges(store.Left, node, neighbors)
}

// hasNetworkXStamp looks for the time that write_adjlist puts in its second comment.
func hasNetworkXStamp(head string) bool {
	lines := text.LinesOf(head)
	command, _ := lines.Next()
	stamp, _ := lines.Next()
	return strings.HasPrefix(command, "#") && strings.HasPrefix(stamp, "# GMT ")
}

// readNetworkXAdjacency reads lists in which right nodes have a line too, with no neighbours.
func readNetworkXAdjacency(s *sourceFile) error {
	var alone []string
	err := s.eachList(adjacencyLists+" from NetworkX", "nodes that list neighbours are left", func(cells []string) error {
		switch {
		case len(cells) == 1:
			alone = append(alone, strings.Clone(labels.Clean(cells[0])))
			return nil
		case slices.ContainsFunc(cells, func(cell string) bool { return cell == "{}" || strings.HasPrefix(cell, "{'") }):
			return errors.New("NetworkX's multiline lists are not read; write GraphML with the attribute bipartite")
		}
		return s.addList(cells[0], cells[1:])
	})
	if err != nil {
		return err
	}
	if err := s.errIfSidesAreMixed(); err != nil {
		return err
	}
	isolated := 0
	for _, label := range alone {
		if !s.graph.Has(store.Right, label) {
			if err := s.addList(label, nil); err != nil {
				return err
			}
			isolated++
		}
	}
	s.noteCount(isolated, "node", "put %s with no edge on the left, as the file gives no sides")
	return nil
}
