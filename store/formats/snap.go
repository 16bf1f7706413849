package formats

import (
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// SNAP's files are tables under comments such as "# Directed graph: name" and
// "# Nodes: 7115 Edges: 103689". They call two-mode graphs so too; the number
// of nodes tells whether the two columns share their ids.

func looksLikeSNAP(head string) bool {
	words := snapWords(head)
	return (slices.Contains(words, "directed") || slices.Contains(words, "undirected")) && !slices.Contains(words, "bipartite")
}

// snapWords returns the words of the comments at the start, in lower case.
func snapWords(head string) (words []string) {
	for lines := text.LinesOf(head); ; {
		line, err := lines.NextContent("")
		if err != nil || line[0] != '#' {
			return words
		}
		words = append(words, strings.Fields(strings.ToLower(line[1:]))...)
	}
}

func readSNAP(s *sourceFile) error {
	words := snapWords(s.lines.Peek(4096))
	declared := -1
	i := slices.Index(words, "nodes:")
	if i >= 0 && i+1 < len(words) {
		declared, _ = strconv.Atoi(words[i+1]) // no number is no evidence
	}
	if err := readDelimited(s); err != nil {
		return err
	}
	s.description = message.Errorf("SNAP, %v", s.description)
	if s.options.Undirected {
		return nil
	}
	sharing := s.graph.Sharing()
	shared := sharing.Labels
	nodes := s.graph.Labels(store.Left).Len() + s.graph.Labels(store.Right).Len()
	switch {
	case shared == 0 || declared == nodes:
	case declared == nodes-shared && sharing.TwoSided:
		return message.Errorf("its header counts an id in both columns as one node, so it is a one-mode graph or its columns mix the sides; to find those, use %v", message.Undirected)
	case declared == nodes-shared:
		return message.Errorf("it is a one-mode graph: its header counts an id in both columns as one node; to read the columns as two sides, use %v",
			asFormat(edgesShape))
	default:
		s.noteCount(shared, "id", "its header suggests a one-mode graph; each id in both columns (%s) became two nodes")
	}
	return nil
}
