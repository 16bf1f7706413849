package boltfile

import (
	"fmt"
	"math"
)

// bbolt trusts its pointers. It follows one to a page's own ancestor until the stack
// overflows, which ends the process, and a write frees whatever pages they lead it to.
// So a descent takes each way down the tree before bbolt does.

// committedPages are the pages of the commit that a transaction started from,
// which are all that can be damaged.
type committedPages struct {
	mapped []byte
	size   uint64
	free   freeList // empty unless the commit is sealed
	// rewritable holds the pages that have passed checkRewritable. It is nil in a
	// transaction that only reads.
	rewritable map[uint64]bool
}

// AllEntries makes Bucket.Scan go on to the end.
const AllEntries = math.MaxInt

// A reach says how far from a key bbolt will go.
type reach struct {
	entries   int  // to read, from the key on
	neighbors bool // a deletion may merge the pages on either side
}

// A descent visits the pages of a bucket that bbolt will.
type descent struct {
	*committedPages
	reach
	owns func(key, value []byte) bool
}

// maxDepth is more than a tree of 2^32 entries has with two children to a branch.
const maxDepth = 40

// visit goes through a subtree from a key on, or from its start if that is nil.
func (d *descent) visit(t subtree, key []byte) error {
	p, err := d.page(t)
	if err != nil {
		return err
	}
	at, found, err := p.search(key)
	if err != nil {
		return err
	}
	if p.flags() == leafPage {
		d.entries -= p.count() - at
		return d.checkInline(found)
	}
	if d.neighbors {
		for i := max(at-1, 0); i <= min(at+1, p.count()-1) && err == nil; i++ {
			err = d.visitChild(t, p, i, key)
		}
		return err
	}
	for i := at; i < p.count() && d.entries > 0 && err == nil; i++ {
		err = d.visitChild(t, p, i, key)
		key = nil
	}
	return err
}

func (d *descent) visitChild(t subtree, p page, i int, key []byte) error {
	child, err := t.child(p, i)
	if err != nil {
		return err
	}
	return d.visit(child, key)
}

// page returns the top of a subtree, if the transaction can safely use it.
func (d *descent) page(t subtree) (page, error) {
	switch {
	case t.depth > maxDepth:
		return nil, fmt.Errorf("page %d points at its own ancestor", t.id)
	case t.id >= uint64(len(d.mapped))/d.size:
		return nil, fmt.Errorf("page %d is outside the file", t.id)
	case d.free.has(t.id):
		return nil, fmt.Errorf("page %d is outdated", t.id)
	}
	p := page(d.mapped[t.id*d.size:])
	if err := p.checkTreePage(); err != nil || d.rewritable == nil {
		return p, err
	}
	if !d.rewritable[t.id] {
		if err := p.checkRewritable(t.id, d.size); err != nil {
			return nil, err
		}
		d.rewritable[t.id] = true
	}
	if d.owns != nil && p.flags() == leafPage {
		if first, err := p.element(0); err != nil || !d.owns(first.key, first.value) {
			return nil, p.has("a foreign or damaged entry")
		}
	}
	return p, t.checkKeys(p)
}

// checkInline checks the page of a bucket that lies in an element, if one does. bbolt would
// read past the element's end, and make pointers out of its copy that crash the collector.
func (d *descent) checkInline(e element) error {
	if e.flags&bucketEntry == 0 {
		return nil
	}
	root, inline, err := e.bucket()
	if err != nil || root != 0 {
		return err
	}
	if _, err := inline.checkElements(); err != nil || d.rewritable == nil {
		return err
	}
	return inline.checkUnnumbered()
}
