package boltfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"sort"
)

// The layout of bbolt's pages.
const (
	pageHeader   = 16
	elementSize  = 16
	bucketHeader = 16 // before the page of a bucket that is inline in its parent

	branchPage   = 0x01
	leafPage     = 0x02
	freelistPage = 0x10
	bucketEntry  = 0x01
)

// A page holds its header and body.
type page []byte

func (p page) id() uint64       { return native.Uint64(p) }
func (p page) flags() uint16    { return native.Uint16(p[8:]) }
func (p page) count() int       { return int(native.Uint16(p[10:])) }
func (p page) overflow() uint64 { return uint64(native.Uint32(p[12:])) }

func (p page) has(what string) error { return fmt.Errorf("page %d has %s", p.id(), what) }

// checkTreePage refuses a page that cannot be part of a bucket.
func (p page) checkTreePage() error {
	if p.flags() != leafPage && (p.flags() != branchPage || p.count() == 0) {
		return fmt.Errorf("page %d is neither a branch nor a leaf", p.id())
	}
	if pageHeader+p.count()*elementSize > len(p) {
		return p.has("more elements than fit")
	}
	return nil
}

type element struct {
	key, value []byte
	child      uint64 // on a branch page
	flags      uint32 // on a leaf page
}

// element returns an element of a page that has passed checkTreePage.
func (p page) element(i int) (e element, err error) {
	at := pageHeader + i*elementSize
	field := func(n int) int { return int(native.Uint32(p[at+4*n:])) }
	start, keySize, valueSize := at+field(0), field(1), 0
	if p.flags() == leafPage {
		e.flags = uint32(field(0))
		start, keySize, valueSize = at+field(1), field(2), field(3)
	} else {
		e.child = native.Uint64(p[at+8:])
	}
	if keySize == 0 || start+keySize+valueSize > len(p) {
		return e, p.has("an element outside it")
	}
	e.key, e.value = p[start:start+keySize], p[start+keySize:start+keySize+valueSize]
	return e, nil
}

// checkElements verifies that a page's elements lie inside it with ascending keys,
// and returns the bytes that they take with the header.
func (p page) checkElements() (size uint64, err error) {
	if err := p.checkTreePage(); err != nil {
		return 0, err
	}
	size = pageHeader
	var previous element
	for i := range p.count() {
		e, err := p.element(i)
		if err != nil {
			return 0, err
		}
		if string(previous.key) >= string(e.key) {
			return 0, p.has("keys out of order")
		}
		if e.flags&^bucketEntry != 0 {
			return 0, fmt.Errorf("the key %.20x has a bad mark", e.key)
		}
		size += uint64(elementSize + len(e.key) + len(e.value))
		previous = e
	}
	return size, nil
}

// checkRewritable refuses a page that bbolt could not copy faithfully, or with which
// it would free others than its own.
func (p page) checkRewritable(id, pageSize uint64) error {
	size, err := p.checkElements()
	if err == nil && (p.id() != id || p.overflow() != (size-1)/pageSize) {
		err = fmt.Errorf("page %d has a bad header", id)
	}
	return err
}

// checkUnnumbered refuses an inline page that has a number, as a write would free the page of that number.
func (p page) checkUnnumbered() error {
	if p.id() != 0 {
		return errors.New("an inline bucket claims a page")
	}
	return nil
}

// search returns the place at which bbolt's search for a key goes on or ends, and
// the element that has the key, if one does.
func (p page) search(key []byte) (at int, found element, err error) {
	if key == nil {
		return 0, element{}, nil
	}
	at = sort.Search(p.count(), func(i int) bool {
		e, bad := p.element(i)
		if bad != nil {
			err = bad
		}
		order := bytes.Compare(e.key, key)
		if order == 0 {
			found = e
		}
		return order >= 0
	})
	if found.key == nil && p.flags() == branchPage {
		at = max(at-1, 0)
	}
	return at, found, err
}

// bucket returns the root of the bucket in an element, or else its inline page.
func (e element) bucket() (root uint64, inline page, err error) {
	if len(e.value) < bucketHeader {
		return 0, nil, fmt.Errorf("the key %.20x has a bad mark", e.key)
	}
	root, inline = native.Uint64(e.value), e.value[bucketHeader:]
	if root == 0 && (len(inline) < pageHeader || inline.flags() != leafPage) {
		return 0, nil, errors.New("an inline bucket has no leaf")
	}
	return root, inline, nil
}

// A subtree is a page, with what its parent says of it.
type subtree struct {
	id    uint64
	depth int
	// Its keys start at first and stay below limit. Either may be nil.
	first, limit []byte
}

// child returns the subtree under element i of the branch page at the top of t.
func (t subtree) child(p page, i int) (subtree, error) {
	e, err := p.element(i)
	child := subtree{id: e.child, depth: t.depth + 1, first: e.key, limit: t.limit}
	if i+1 < p.count() && err == nil {
		e, err = p.element(i + 1)
		child.limit = e.key
	}
	return child, err
}

// checkKeys compares the page at the top of t, which has passed checkElements, with
// what its parent says.
func (t subtree) checkKeys(p page) error {
	var first, last element
	if p.count() > 0 {
		first, _ = p.element(0)
		last, _ = p.element(p.count() - 1)
	}
	if t.first != nil && !bytes.Equal(first.key, t.first) || t.limit != nil && bytes.Compare(last.key, t.limit) >= 0 {
		return p.has("other keys than its parent says")
	}
	return nil
}

// A freeList is the ascending numbers of the pages that a commit does not use.
type freeList []byte

func (p page) freeList() (freeList, error) {
	count, list := uint64(p.count()), p[pageHeader:]
	if count == 0xFFFF {
		count, list = native.Uint64(list), list[8:]
	}
	if p.flags() != freelistPage || count > uint64(len(list)/8) {
		return nil, errors.New("the list of free pages is malformed")
	}
	return freeList(list[:8*count]), nil
}

func (l freeList) len() int        { return len(l) / 8 }
func (l freeList) at(i int) uint64 { return native.Uint64(l[8*i:]) }

func (l freeList) has(id uint64) bool {
	_, found := sort.Find(l.len(), func(i int) int { return cmp.Compare(id, l.at(i)) })
	return found
}
