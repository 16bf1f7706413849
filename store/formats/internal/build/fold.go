package build

import (
	"bytes"
	"context"
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/internal/labels"
)

// A folder gives labels the key that they share with their other spellings.
type folder struct {
	caser cases.Caser
	key   []byte
}

func newFolder() *folder { return &folder{caser: cases.Fold()} }

// plainBytes has each byte with ASCII's letters in lower case, and its spaces as one kind.
var plainBytes = func() (plain [256]byte) {
	for c := range plain {
		switch {
		case 'A' <= c && c <= 'Z':
			plain[c] = byte(c) + 'a' - 'A'
		case '\t' <= c && c <= '\r':
			plain[c] = ' '
		default:
			plain[c] = byte(c)
		}
	}
	return plain
}()

// keyOf returns a label after case folding and NFKC, with single spaces and no final
// period. The key is valid until the next call.
func (f *folder) keyOf(label string) []byte {
	if !text.IsASCII(label) {
		label = strings.Join(strings.Fields(norm.NFKC.String(f.caser.String(norm.NFKC.String(label)))), " ")
	}
	f.key = slices.Grow(f.key[:0], len(label))
	key, size, last := f.key[:len(label)], 0, byte(' ')
	for i := range len(label) {
		c := plainBytes[label[i]]
		key[size] = c
		if (c^' ')|(last^' ') != 0 { // one test, which the processor can predict
			size++
		}
		last = c
	}
	return bytes.TrimSuffix(bytes.TrimSuffix(key[:size], []byte(".")), []byte(" "))
}

// A Respelling is a label that folds to the same key as an earlier one, the first of which it names.
type Respelling struct{ Node, First uint32 }

// Respellings returns all that there are among some labels, in order.
func Respellings(all *store.Labels) (found []Respelling) {
	hashes, seed := large.Make[uint32](all.Len()), maphash.MakeSeed()
	_ = parallel.Ranges(context.Background(), len(hashes), 1<<14, func(from, to int) {
		f := newFolder()
		for node := from; node < to; node++ {
			hashes[node] = uint32(maphash.Bytes(seed, f.keyOf(all.Label(uint32(node)))))
		}
	})
	nodes := mayRepeat(hashes)
	slots := make([]uint32, 1<<bits.Len(uint(2*len(nodes)))) // a node plus one
	mask, a, b := uint32(len(slots)-1), newFolder(), newFolder()
	sameKey := func(node, other uint32) bool {
		return hashes[node] == hashes[other] && bytes.Equal(a.keyOf(all.Label(node)), b.keyOf(all.Label(other)))
	}
	for _, node := range nodes {
		i := hashes[node] & mask
		for slots[i] != 0 && !sameKey(node, slots[i]-1) {
			i = (i + 1) & mask
		}
		if slots[i] == 0 {
			slots[i] = node + 1
		} else {
			found = append(found, Respelling{node, slots[i] - 1})
		}
	}
	return found
}

// mayRepeat returns the places of all hashes that come more than once, and of about a tenth of
// the others. Its two bits for each range of hashes stay in the cache where a table would not.
func mayRepeat(hashes []uint32) (places []uint32) {
	width := min(bits.Len(uint(len(hashes)))+3, 32)
	marks := large.Make[struct{ once, twice uint32 }](1<<width/32 + 1)
	for _, hash := range hashes {
		at := hash >> (32 - width)
		mark, bit := &marks[at/32], uint32(1)<<(at%32)
		mark.twice |= mark.once & bit
		mark.once |= bit
	}
	for i, hash := range hashes {
		at := hash >> (32 - width)
		if marks[at/32].twice>>(at%32)&1 == 1 {
			places = append(places, uint32(i))
		}
	}
	return places
}

// Fold returns a graph with each label under its first spelling, and how many labels
// that took away. Known labels, which may be nil, come before the graph's own.
func Fold(g *store.Graph, known [2][]*store.Labels) (_ *store.Graph, merged int, err error) {
	var tables [2]*store.Labels
	var numbers [2][]uint32
	for _, side := range store.Sides() {
		own, all := g.Labels(side), labels.New("")
		for _, source := range append(known[side], own) {
			for node := 0; source != nil && node < source.Len(); node++ {
				all.Append(source.Label(uint32(node)))
			}
		}
		first, kept := large.Make[uint32](all.Len()), labels.New(own.Name())
		for node := range first {
			first[node] = uint32(node)
		}
		for _, r := range Respellings((*store.Labels)(all)) {
			first[r.Node] = r.First
		}
		numbers[side] = large.Make[uint32](own.Len())
		for node, spelling := range first[all.Len()-own.Len():] {
			numbers[side][node], err = kept.Intern(all.Label(spelling))
			if err != nil {
				return nil, 0, err
			}
		}
		tables[side] = (*store.Labels)(kept)
		merged += own.Len() - kept.Len()
	}
	edges := large.Spillable[store.Edge](g.NumEdges())[:0]
	for e := range g.Edges() {
		edges = append(edges, store.Edge{Left: numbers[store.Left][e.Left], Right: numbers[store.Right][e.Right]})
	}
	g, err = store.NewGraph(tables[store.Left], tables[store.Right], edges)
	return g, merged, err
}
