package build

import (
	"bytes"
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/internal/labels"
)

// A folder gives labels the key that they share with their other spellings.
type folder struct {
	caser cases.Caser
	key   []byte
}

func newFolder() *folder { return &folder{caser: cases.Fold()} }

// keyOf returns a label after case folding and NFKC, with single spaces and no final
// period. The key is valid until the next call.
func (f *folder) keyOf(label string) []byte {
	if strings.ContainsFunc(label, func(r rune) bool { return r >= utf8.RuneSelf }) {
		label = strings.Join(strings.Fields(norm.NFKC.String(f.caser.String(norm.NFKC.String(label)))), " ")
	}
	key := f.key[:0]
	for i := range len(label) {
		c := label[i]
		switch {
		case 'A' <= c && c <= 'Z':
			c += 'a' - 'A'
		case c == ' ' || '\t' <= c && c <= '\r':
			c = ' '
			if len(key) == 0 || key[len(key)-1] == ' ' {
				continue
			}
		}
		key = append(key, c)
	}
	f.key = key
	return bytes.TrimSuffix(bytes.TrimSuffix(key, []byte(".")), []byte(" "))
}

// FirstSpellings returns, for each label, the first that folds to the same key.
func FirstSpellings(all *store.Labels) []uint32 {
	hashes := make([]uint32, all.Len())
	const grain = 1 << 14
	parallel.All((len(hashes)+grain-1)/grain, func(part int) {
		f := newFolder()
		for node := part * grain; node < min((part+1)*grain, len(hashes)); node++ {
			hashes[node] = uint32(xxhash.Sum64(f.keyOf(all.Label(uint32(node)))))
		}
	})
	slots := large.Make[uint32](1 << bits.Len(uint(3*len(hashes)/2))) // a node plus one
	first, mask, a, b := make([]uint32, len(hashes)), uint32(len(slots)-1), newFolder(), newFolder()
	for node, hash := range hashes {
		i := hash & mask
		for slots[i] != 0 && (hashes[slots[i]-1] != hash || !bytes.Equal(a.keyOf(all.Label(slots[i]-1)), b.keyOf(all.Label(uint32(node))))) {
			i = (i + 1) & mask
		}
		if slots[i] == 0 {
			slots[i] = uint32(node) + 1
		}
		first[node] = slots[i] - 1
	}
	return first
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
		first, kept := FirstSpellings((*store.Labels)(all)), labels.New(own.Name())
		numbers[side] = make([]uint32, own.Len())
		for node, spelling := range first[all.Len()-own.Len():] {
			numbers[side][node], err = kept.Intern(all.Label(spelling))
			if err != nil {
				return nil, 0, err
			}
		}
		tables[side] = (*store.Labels)(kept)
		merged += own.Len() - kept.Len()
	}
	edges := make([]store.Edge, 0, g.NumEdges())
	for e := range g.Edges() {
		edges = append(edges, store.Edge{Left: numbers[store.Left][e.Left], Right: numbers[store.Right][e.Right]})
	}
	g, err = store.NewGraph(tables[store.Left], tables[store.Right], edges)
	return g, merged, err
}
