package boltfile

import (
	"bytes"
	"errors"
	"fmt"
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

// elements returns all of a page's elements, whose keys must ascend from first
// and stay below limit. Either may be nil.
func (p page) elements(first, limit []byte) ([]element, error) {
	if err := p.checkTreePage(); err != nil {
		return nil, err
	}
	elements := make([]element, p.count())
	for i := range elements {
		e, err := p.element(i)
		if err != nil {
			return nil, err
		}
		if i > 0 && bytes.Compare(elements[i-1].key, e.key) >= 0 || limit != nil && bytes.Compare(e.key, limit) >= 0 {
			return nil, p.has("keys out of order")
		}
		elements[i] = e
	}
	if first != nil && (len(elements) == 0 || !bytes.Equal(elements[0].key, first)) {
		return nil, p.has("other keys than its parent says")
	}
	return elements, nil
}

// bucket returns the root of the bucket in an element, or else its inline page.
func (e element) bucket() (root uint64, inline page, err error) {
	if len(e.value) < bucketHeader {
		return 0, nil, fmt.Errorf("the key %x has a bad mark", e.key)
	}
	root, inline = native.Uint64(e.value), e.value[bucketHeader:]
	if root == 0 && (len(inline) < pageHeader || inline.flags() != leafPage) {
		return 0, nil, errors.New("an inline bucket has no leaf")
	}
	return root, inline, nil
}
