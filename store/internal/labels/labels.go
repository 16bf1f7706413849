// Package labels keeps the labels of one side of a graph in a single block of
// text, so that ten million of them cost the garbage collector nothing.
package labels

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/bgq/bgq/internal/text"
)

const (
	// MaxNodes is the most labels that a table holds.
	MaxNodes = 1 << 30
	// MaxBytes is the length of the longest label.
	MaxBytes = 1 << 16
)

// A Table numbers labels from 0 in the order of their arrival. One goroutine
// fills it; after that any number may read it.
type Table struct {
	name string
	text []byte
	ends []int

	// slots is an open-addressed index of the first indexed labels. A slot
	// holds 32 bits of the hash above the label's number plus one.
	slots   []uint64
	indexed int
	ready   sync.Once
}

// New returns an empty table for the side called name.
func New(name string) *Table { return &Table{name: name} }

// Clean trims the spaces around a label and composes its accents.
func Clean(label string) string { return norm.NFC.String(strings.TrimSpace(label)) }

// Hash is the hash of a label. Catalog files depend on it.
func Hash(label string) uint32 { return uint32(xxhash.Sum64String(label)) }

// Check reports why a clean label cannot name a node.
func Check(label string) error {
	switch {
	case label == "":
		return errors.New("a label is empty")
	case len(label) > MaxBytes:
		return fmt.Errorf("%w: the label %.20q... has %d bytes, and the limit is %d", text.ErrLimit, label, len(label), MaxBytes)
	case !utf8.ValidString(label):
		return fmt.Errorf("the label %.40q is not UTF-8", label)
	}
	return nil
}

// Name returns the name of the side.
func (t *Table) Name() string { return t.name }

// SetName names the side.
func (t *Table) SetName(name string) { t.name = name }

// Len returns the number of labels.
func (t *Table) Len() int { return len(t.ends) }

// Label returns a label without copying it: text is only ever appended to.
func (t *Table) Label(node uint32) string {
	start := 0
	if node > 0 {
		start = t.ends[node-1]
	}
	label := t.text[start:t.ends[node]]
	return unsafe.String(unsafe.SliceData(label), len(label))
}

// Grow makes room for that many more labels and bytes of text.
func (t *Table) Grow(labels, bytes int) {
	t.ends, t.text = grow(t.ends, labels), grow(t.text, bytes)
}

// grow doubles an array that is too small, where append would add only a quarter.
func grow[T any](values []T, more int) []T {
	if len(values)+more <= cap(values) {
		return values
	}
	larger := make([]T, max(len(values)+more, 2*cap(values)))
	return larger[:copy(larger, values)]
}

// Append adds a label that the caller knows to be clean, valid and new.
func (t *Table) Append(label string) uint32 {
	if len(t.ends) == cap(t.ends) || len(t.text)+len(label) > cap(t.text) {
		t.Grow(1, len(label))
	}
	t.text = append(t.text, label...)
	t.ends = append(t.ends, len(t.text))
	return uint32(len(t.ends) - 1)
}

// Intern returns the number of a clean label, adding a copy of it if it is new.
func (t *Table) Intern(label string) (uint32, error) {
	if node, ok := t.FindSoFar(label); ok {
		return node, nil
	}
	if err := Check(label); err != nil {
		return 0, err
	}
	if t.Len() == MaxNodes {
		return 0, fmt.Errorf("%w: a side holds at most %d nodes", text.ErrLimit, MaxNodes)
	}
	return t.Append(label), nil
}

// FindSoFar is Find for the goroutine that fills the table.
func (t *Table) FindSoFar(label string) (uint32, bool) {
	t.index()
	return t.lookup(label)
}

// Find returns the number of a clean label in a table that is complete.
func (t *Table) Find(label string) (uint32, bool) {
	t.ready.Do(t.index)
	return t.lookup(label)
}

// Clone returns a table with the same labels that can be filled further.
func (t *Table) Clone() *Table {
	return &Table{name: t.name, text: slices.Clip(t.text), ends: slices.Clip(t.ends)}
}

func (t *Table) lookup(label string) (uint32, bool) {
	hash, mask := Hash(label), uint32(len(t.slots)-1)
	for i := hash & mask; t.slots[i] != 0; i = (i + 1) & mask {
		slot := t.slots[i]
		if node := uint32(slot) - 1; uint32(slot>>32) == hash && t.Label(node) == label {
			return node, true
		}
	}
	return 0, false
}

// index brings slots up to date, keeping it at most half full.
func (t *Table) index() {
	if len(t.slots) <= 2*t.Len() {
		old := t.slots
		t.slots = make([]uint64, 1<<bits.Len(uint(2*t.Len()+8)))
		for _, slot := range old {
			if slot != 0 {
				t.place(slot)
			}
		}
	}
	for ; t.indexed < t.Len(); t.indexed++ {
		t.place(uint64(Hash(t.Label(uint32(t.indexed))))<<32 | uint64(t.indexed+1))
	}
}

func (t *Table) place(slot uint64) {
	mask := uint32(len(t.slots) - 1)
	i := uint32(slot>>32) & mask
	for t.slots[i] != 0 {
		i = (i + 1) & mask
	}
	t.slots[i] = slot
}
