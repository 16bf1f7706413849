// Package labels keeps the labels of one side of a graph in a single block of
// text, so that ten million of them cost the garbage collector nothing.
package labels

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/maphash"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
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
func Clean(label string) string {
	label = strings.TrimSpace(label)
	if text.IsASCII(label) {
		return label
	}
	return norm.NFC.String(label)
}

// Hash is the hash of a label. Catalog files depend on it.
func Hash(label string) uint32 { return uint32(xxhash.Sum64String(label)) }

var indexSeed = maphash.MakeSeed()

// indexHash serves a table's own index. It is faster than Hash, and no file can be made to defeat it.
func indexHash(label string) uint32 { return uint32(maphash.String(indexSeed, label)) }

// Check reports why a clean label cannot name a node.
func Check(label string) error {
	switch {
	case label == "":
		return errors.New("a label is empty")
	case len(label) > MaxBytes:
		return fmt.Errorf("%w: the label %.20q... has %d bytes, and the limit is %d", memory.ErrLimit, label, len(label), MaxBytes)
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

// Bytes returns the length of all the labels together.
func (t *Table) Bytes() int { return len(t.text) }

// Label returns a label without copying it: text is only ever appended to.
func (t *Table) Label(node uint32) string {
	start, end := t.bounds(node)
	label := t.text[start:end]
	return unsafe.String(unsafe.SliceData(label), len(label))
}

// bounds returns where a label lies in the text.
func (t *Table) bounds(node uint32) (start, end int) {
	if node > 0 {
		start = t.ends[node-1]
	}
	return start, t.ends[node]
}

// Grow makes room for that many more labels and bytes of text.
func (t *Table) Grow(labels, bytes int) {
	t.ends, t.text = large.Grow(t.ends, labels), large.Grow(t.text, bytes)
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

// AppendNumbers adds labels that are numbers in decimal, which the caller knows to be new.
func (t *Table) AppendNumbers(numbers []uint32) {
	const room = 16 // for the longest number, and for a word to be stored whole
	if len(numbers) == 0 {
		return
	}
	var digits [room]byte
	t.Grow(len(numbers), len(numbers)*len(appendNumber(digits[:0], slices.Max(numbers)))+room)
	all, ends := t.text, t.ends
	for _, number := range numbers {
		all = appendNumber(all, number)
		ends = append(ends, len(all))
	}
	t.text, t.ends = all, ends
}

// appendNumber works out up to eight digits at once, each in a byte of one word.
func appendNumber(to []byte, number uint32) []byte {
	if number == 0 || number >= 1e8 {
		return strconv.AppendUint(to, uint64(number), 10)
	}
	fours := uint64(number/1e4) | uint64(number%1e4)<<32
	hundreds := fours * 10486 >> 20 & 0x0000007f0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f000f000f000f
	digits := tens | (twos-10*tens)<<8
	zeros := bits.TrailingZeros64(digits) / 8
	to = binary.LittleEndian.AppendUint64(to, (digits|0x3030303030303030)>>(8*zeros))
	return to[:len(to)-zeros]
}

// Intern returns the number of a clean label, adding a copy of it if it is new.
func (t *Table) Intern(label string) (uint32, error) {
	t.index()
	hash := indexHash(label)
	if found := t.lookup(label, hash); found != 0 {
		return found - 1, nil
	}
	if err := Check(label); err != nil {
		return 0, err
	}
	if t.Len() == MaxNodes {
		return 0, fmt.Errorf("%w: a side holds at most %d nodes", memory.ErrLimit, MaxNodes)
	}
	t.indexNext(hash)
	return t.Append(label), nil
}

// FindSoFar is Find for the goroutine that fills the table.
func (t *Table) FindSoFar(label string) (uint32, bool) {
	t.index()
	return t.find(label)
}

// Group is the most labels that FindGroup takes.
const Group = 128

// FindGroup is FindSoFar for several labels. For each it sets the number plus one, or 0.
//
// A look-up in a large table misses the cache three times in a row: at the slot, at the
// label's place and at its text. Here each step is a short loop over all the labels,
// so that the processor waits for many misses at once.
func (t *Table) FindGroup(labels []string, found *[Group]uint32) {
	t.index()
	var (
		hashes       [Group]uint32
		slots        [Group]uint64
		starts, ends [Group]int
		differences  [Group]byte
	)
	mask := uint32(len(t.slots) - 1)
	for i, label := range labels {
		hashes[i] = indexHash(label)
	}
	for i := range labels {
		slots[i] = t.slots[hashes[i]&mask]
	}
	for i := range labels {
		slot := slots[i]
		for at := hashes[i] + 1; slot != 0 && uint32(slot>>32) != hashes[i]; at++ {
			slot = t.slots[at&mask]
		}
		found[i] = uint32(slot)
	}
	for i := range labels {
		if found[i] != 0 {
			starts[i], ends[i] = t.bounds(found[i] - 1)
		}
	}
	for i, label := range labels {
		if found[i] != 0 && label != "" {
			differences[i] = (t.text[starts[i]] ^ label[0]) | (t.text[ends[i]-1] ^ label[len(label)-1])
		}
	}
	for i, label := range labels {
		if found[i] != 0 && (differences[i] != 0 || string(t.text[starts[i]:ends[i]]) != label) {
			found[i] = t.lookup(label, hashes[i])
		}
	}
}

// Find returns the number of a clean label in a table that is complete.
func (t *Table) Find(label string) (uint32, bool) {
	t.ready.Do(t.index)
	return t.find(label)
}

// Clone returns a table with the same labels that can be filled further.
func (t *Table) Clone() *Table {
	return &Table{name: t.name, text: slices.Clip(t.text), ends: slices.Clip(t.ends)}
}

func (t *Table) find(label string) (uint32, bool) {
	found := t.lookup(label, indexHash(label))
	return max(found, 1) - 1, found != 0
}

// lookup returns a label's number plus one, or 0.
func (t *Table) lookup(label string, hash uint32) uint32 {
	mask := uint32(len(t.slots) - 1)
	for i := hash & mask; t.slots[i] != 0; i = (i + 1) & mask {
		slot := t.slots[i]
		if uint32(slot>>32) == hash && t.Label(uint32(slot)-1) == label {
			return uint32(slot)
		}
	}
	return 0
}

// index brings slots up to date, keeping it at most half full.
func (t *Table) index() {
	if len(t.slots) <= 2*t.Len() {
		old := t.slots
		t.slots = large.Make[uint64](1 << bits.Len(uint(2*t.Len()+8)))
		for _, slot := range old {
			if slot != 0 {
				t.place(slot)
			}
		}
	}
	for t.indexed < t.Len() {
		t.indexNext(indexHash(t.Label(uint32(t.indexed))))
	}
}

// indexNext adds the first label that slots lacks, which has this hash.
func (t *Table) indexNext(hash uint32) {
	t.indexed++
	t.place(uint64(hash)<<32 | uint64(t.indexed))
}

func (t *Table) place(slot uint64) {
	mask := uint32(len(t.slots) - 1)
	i := uint32(slot>>32) & mask
	for t.slots[i] != 0 {
		i = (i + 1) & mask
	}
	t.slots[i] = slot
}
