package formats

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
)

// parseSizes parses the numbers of a header.
func parseSizes(words []string) ([]int64, error) {
	numbers := make([]int64, len(words))
	for i, word := range words {
		var err error
		numbers[i], err = strconv.ParseInt(word, 10, 64)
		if errors.Is(err, strconv.ErrRange) {
			return nil, fmt.Errorf("%w: the header claims a size of %.40q", store.ErrLimit, word)
		} else if err != nil || numbers[i] < 0 {
			return nil, fmt.Errorf("the header has %.40q where a size belongs", word)
		}
	}
	return numbers, nil
}

// declareNumbered checks the sizes in a header, then adds nodes labelled from 1 on each side.
func (s *sourceFile) declareNumbered(left, right, edges int64) (nodes [2][]uint32, err error) {
	if err := build.CheckSizes(left, right, edges); err != nil {
		return nodes, err
	}
	for side, count := range [2]int64{left, right} {
		nodes[side], err = s.graph.NumberedNodes(store.Side(side), 1, int(count))
		if err != nil {
			break
		}
	}
	return nodes, err
}

// nodeByNumber returns the node that a file refers to by its number from 1.
func nodeByNumber(nodes []uint32, word, what string) (uint32, error) {
	i, err := parseIndex(len(nodes), word, what)
	if err != nil {
		return 0, err
	}
	return nodes[i], nil
}

// parseIndex turns a number from 1 to count into one from 0.
func parseIndex(count int, word, what string) (int, error) {
	number, err := strconv.Atoi(word)
	if err != nil || number < 1 || number > count {
		return 0, fmt.Errorf("%.40q is no %s: the header declares those from 1 to %d", word, what, count)
	}
	return number - 1, nil
}

func errCutShort(declared, found int64, what string) error {
	return fmt.Errorf("the header declares %d %s, but the file ends after %d; it was cut short", declared, what, found)
}

func errTooMany(declared int64, what string) error {
	return fmt.Errorf("the header declares %d %s, and here are more", declared, what)
}
