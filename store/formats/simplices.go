package formats

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/unpack"
)

// Benson's data sets keep simplices in a pair of files: NAME-nverts.txt has the
// size of each, and NAME-simplices.txt their nodes, one after another. Times and
// labels lie in companion files, which are left out.

const sizesPart, nodesPart = "nverts", "simplices"

// simplexSets holds the data sets that have been met, by the start of their files' names.
type simplexSets map[string]*simplexSet

type simplexSet struct {
	// parts has the numbers of a file that waits for the other of its pair, and titles its title.
	parts  map[string][]uint32
	titles map[string]string
	// misread is the title of a companion that was read as a table.
	misread string
}

func (sets simplexSets) named(prefix string) *simplexSet {
	if sets[prefix] == nil {
		sets[prefix] = &simplexSet{parts: map[string][]uint32{}, titles: map[string]string{}}
	}
	return sets[prefix]
}

// belongsToSimplices goes by the file's name. A companion belongs only once its pair is known.
func (s *sourceFile) belongsToSimplices(head string) bool {
	prefix, part := unpack.SimplexPart(s.file.Name)
	switch part {
	case "":
		return false
	case sizesPart, nodesPart:
		first, _ := text.LinesOf(head).NextContent("#%")
		return isWholeNumber(first)
	}
	set := s.simplices.named(prefix)
	if len(set.titles) == 0 {
		set.misread = s.file.Title
	}
	return len(set.titles) > 0
}

func readSimplices(s *sourceFile) error {
	prefix, part := unpack.SimplexPart(s.file.Name)
	set := s.simplices.named(prefix)
	switch {
	case set.misread != "":
		return message.Errorf("%s goes with it and holds no edges; leave that out, or use %v", set.misread, asFormat("simplices"))
	case part == "" && len(set.parts) == 0: // files of other names come in order
		part = sizesPart
	case part == "":
		part = nodesPart
	case part != sizesPart && part != nodesPart:
		s.description = errors.New("a companion of simplices, which is left out")
		return nil
	}
	if _, waits := set.parts[part]; waits {
		return set.errAlone()
	}
	numbers, err := s.readSimplexPart(part)
	if err != nil {
		return err
	}
	set.parts[part], set.titles[part] = numbers, s.file.Title
	if len(set.parts) < 2 {
		s.description = errors.New(map[string]string{sizesPart: "the sizes of simplices", nodesPart: "the nodes of simplices"}[part])
		return nil
	}
	defer clear(set.parts)
	if len(s.file.LeftOut) > 0 {
		s.notef("left out %s; nodes and simplices keep their numbers", text.QuoteList(s.file.LeftOut))
	}
	return s.addSimplices(set)
}

// readSimplexPart returns the sizes or the nodes that a file lists.
func (s *sourceFile) readSimplexPart(part string) (numbers []uint32, err error) {
	var words []string
	err = s.eachContent("#%", func(line string) error {
		words, _ = text.Words(words[:0], line, " \t,")
		for _, word := range words {
			number, err := s.simplexNumber(part, word)
			if err != nil {
				return err
			}
			numbers = append(numbers, number)
		}
		return nil
	})
	return numbers, err
}

func (s *sourceFile) simplexNumber(part, word string) (uint32, error) {
	if part == nodesPart {
		return s.graph.Node(store.Left, word)
	}
	size, err := strconv.ParseUint(word, 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not the size of a simplex", word)
	}
	return uint32(size), nil
}

func (s *sourceFile) addSimplices(set *simplexSet) error {
	sizes, nodes := set.parts[sizesPart], set.parts[nodesPart]
	var total int64
	for _, size := range sizes {
		total += int64(size)
	}
	if total != int64(len(nodes)) {
		return fmt.Errorf("the sizes in %s add up to %d, but %s lists %s", set.titles[sizesPart], total, set.titles[nodesPart], text.Count(len(nodes), "node"))
	}
	if err := s.startEdges("the second of a pair of files of simplices: nodes are left, simplices are right"); err != nil {
		return err
	}
	for _, size := range sizes {
		simplex, err := s.nextHyperedge()
		if err != nil {
			return err
		}
		for _, node := range nodes[:size] {
			if err := s.addEdge(node, simplex, ""); err != nil {
				return err
			}
		}
		nodes = nodes[size:]
	}
	return nil
}

// checkPaired returns an error if a file still waits for the other of its pair.
func (sets simplexSets) checkPaired() error {
	for _, prefix := range slices.Sorted(maps.Keys(sets)) {
		if len(sets[prefix].parts) > 0 {
			return sets[prefix].errAlone()
		}
	}
	return nil
}

func (set *simplexSet) errAlone() error {
	have, lacking := sizesPart, nodesPart
	if _, ok := set.parts[nodesPart]; ok {
		have, lacking = lacking, have
	}
	prefix, _, named := strings.Cut(filepath.Base(set.titles[have]), have)
	if !named {
		prefix = "NAME-"
	}
	return fmt.Errorf("%s is one of a pair of files; give %s%s.txt with it", set.titles[have], prefix, lacking)
}
