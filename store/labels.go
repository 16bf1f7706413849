package store

import (
	"fmt"
	"strconv"

	"github.com/bgq/bgq/store/internal/labels"
)

// Labels names one side of a graph and each of its nodes, which are numbered
// from 0. Labels are distinct, non-empty text. They never change, so graphs
// and goroutines may share them.
type Labels labels.Table

// NewLabels returns the labels of a side called name, which may be empty.
// Each label is trimmed of spaces and has its accents composed (NFC).
func NewLabels(name string, nodes []string) (*Labels, error) {
	table := labels.New(name)
	for i, label := range nodes {
		node, err := table.Intern(labels.Clean(label))
		if err != nil {
			return nil, err
		}
		if int(node) != i {
			return nil, errRepeated(label)
		}
	}
	return (*Labels)(table), nil
}

// NumberedLabels returns the labels "1" to "n" for a side called name.
func NumberedLabels(name string, n int) *Labels {
	table := labels.New(name)
	var digits []byte
	for i := range n {
		digits = strconv.AppendInt(digits[:0], int64(i)+1, 10)
		table.Append(string(digits))
	}
	return (*Labels)(table)
}

// Name returns what the side's nodes are, such as "authors", or "" if unknown.
func (l *Labels) Name() string { return l.table().Name() }

// Len returns the number of nodes.
func (l *Labels) Len() int { return l.table().Len() }

// Label returns the label of a node.
func (l *Labels) Label(node uint32) string { return l.table().Label(node) }

// Find returns the node with a label, cleaned as by NewLabels. The first call
// builds an index of all the labels.
func (l *Labels) Find(label string) (node uint32, ok bool) {
	return l.table().Find(labels.Clean(label))
}

func (l *Labels) table() *labels.Table { return (*labels.Table)(l) }

// extend returns these labels followed by more. It indexes only the new ones.
func (l *Labels) extend(more []string) (*Labels, error) {
	if len(more) == 0 {
		return l, nil
	}
	added, err := NewLabels("", more)
	if err != nil {
		return nil, err
	}
	for node := range uint32(l.Len()) {
		if _, taken := added.table().Find(l.Label(node)); taken {
			return nil, errRepeated(l.Label(node))
		}
	}
	table := l.table().Clone()
	for node := range uint32(added.Len()) {
		table.Append(added.Label(node))
	}
	return (*Labels)(table), nil
}

func errRepeated(label string) error {
	return fmt.Errorf("two nodes of one side have the label %q", label)
}
