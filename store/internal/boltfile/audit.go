package boltfile

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/bgq/bgq/store/internal/fault"
)

// A Problem is a fault in the file's pages.
type Problem struct {
	// Bucket is the second-level bucket that it lies in, or "" if it lies in the
	// levels above or in the list of free pages.
	Bucket string
	// MayLoop says that reading the levels above may never end.
	MayLoop bool
	Err     error
}

// Audit walks the file's pages without bbolt, which has no defence against a bad
// pointer: it would hand out a page that is in use, free another bucket's pages,
// or recurse for ever.
//
// Of the second-level buckets, only those that deep picks have every page read.
// Of the others it reads the branch pages, a few in a thousand, which is enough to
// know that no page has two uses and so that a write destroys nothing.
func (f *File) Audit(ctx context.Context, deep func(bucket string) bool) ([]Problem, error) {
	info, err := f.file.Stat()
	if err != nil {
		return nil, err
	}
	m, _ := f.current()
	a := &audit{File: f, ctx: ctx, deep: deep, size: uint64(f.db.Info().PageSize)}
	if held := uint64(info.Size()) / a.size; held < m.pages {
		a.report("", fmt.Errorf("the file is cut short: it has %d of its %d pages", held, m.pages))
		m.pages = held
	}
	a.uses = make([]use, max(m.pages, 2))
	a.uses[0], a.uses[1] = inUse, inUse
	a.bucket(tree{}, m.root, nil)
	a.report("", a.freelist(m.freelist))
	if lost := bytes.IndexByte(a.uses, unseen); lost >= 0 && !a.skipped && len(a.problems) == 0 {
		a.report("", fmt.Errorf("page %d is neither used nor free", lost))
	}
	return a.problems, ctx.Err()
}

type use = byte

const (
	unseen use = iota
	inUse
	unreadLeaf // in use, and perhaps the pages after it too
	free
)

const (
	branchPage   = 0x01
	leafPage     = 0x02
	freelistPage = 0x10
	bucketEntry  = 0x01
	elementSize  = 16
)

type audit struct {
	*File
	ctx      context.Context
	deep     func(bucket string) bool
	size     uint64
	uses     []use
	skipped  bool
	problems []Problem
}

// A tree is a bucket: level 0 is the root, and level 2 holds no further buckets.
type tree struct {
	level int
	name  string // at level 2
}

// A page holds its header and body.
type page []byte

func (p page) flags() uint16    { return native.Uint16(p[8:]) }
func (p page) count() int       { return int(native.Uint16(p[10:])) }
func (p page) overflow() uint64 { return uint64(native.Uint32(p[12:])) }

type element struct {
	key, value []byte
	child      uint64 // on a branch page
	flags      uint32 // on a leaf page
}

func (a *audit) report(bucket string, err error) {
	if err != nil {
		a.problems = append(a.problems, Problem{Bucket: bucket, Err: fault.Damagedf("%v", err)})
	}
}

// bucket walks the bucket at a root page, or inline in its parent if that is 0.
func (a *audit) bucket(t tree, root uint64, inline page) {
	var err error
	var leaf bool
	switch {
	case root != 0:
		leaf, err = a.walk(t, root, nil, nil)
	case len(inline) < pageHeader || inline.flags() != leafPage:
		leaf, err = true, errors.New("an inline bucket has no leaf")
	default:
		leaf, err = true, a.leaf(t, inline, nil, nil)
	}
	a.report(t.name, err)
	if err != nil && t.level < 2 && !leaf {
		a.problems[len(a.problems)-1].MayLoop = true
	}
}

// walk checks the subtree whose keys must start at first and stay below limit,
// either of which may be nil. It reports whether the page is a leaf.
func (a *audit) walk(t tree, id uint64, first, limit []byte) (leaf bool, err error) {
	p, err := a.read(id)
	if err != nil || a.ctx.Err() != nil {
		return false, err
	}
	if p.flags() == leafPage {
		if err = a.leaf(t, p, first, limit); err == nil {
			err = a.claim(id, p.overflow(), inUse)
		}
		return true, err
	}
	if p.flags() != branchPage || p.count() == 0 {
		return false, fmt.Errorf("page %d is neither a branch nor a leaf", id)
	}
	children, err := p.elements(first, limit)
	if err == nil {
		err = a.claim(id, p.overflow(), inUse)
	}
	skip := false
	for i := 0; i < len(children) && err == nil; i++ {
		if skip {
			a.skipped = true
			err = a.claim(children[i].child, 0, unreadLeaf)
			continue
		}
		next := limit
		if i+1 < len(children) {
			next = children[i+1].key
		}
		// All leaves of a tree are equally deep, so one speaks for its siblings.
		leaf, err = a.walk(t, children[i].child, children[i].key, next)
		skip = leaf && t.level == 2 && !a.deep(t.name)
	}
	return false, err
}

func (a *audit) leaf(t tree, p page, first, limit []byte) error {
	entries, err := p.elements(first, limit)
	if err != nil {
		return err
	}
	for _, e := range entries {
		if e.flags == 0 {
			continue
		}
		if e.flags != bucketEntry || t.level == 2 || len(e.value) < 16 {
			return fmt.Errorf("the key %x has a bad mark", e.key)
		}
		inner := tree{level: t.level + 1}
		if inner.level == 2 {
			inner.name = string(e.key)
		}
		a.bucket(inner, native.Uint64(e.value), e.value[16:])
	}
	return nil
}

// elements checks that a page's elements lie inside it, in order, and returns them.
func (p page) elements(first, limit []byte) ([]element, error) {
	bad := func(what string) error { return fmt.Errorf("page %d has %s", native.Uint64(p), what) }
	if pageHeader+p.count()*elementSize > len(p) {
		return nil, bad("more elements than fit")
	}
	elements := make([]element, p.count())
	for i := range elements {
		e, at := &elements[i], pageHeader+i*elementSize
		field := func(n int) int { return int(native.Uint32(p[at+4*n:])) }
		start, keySize, valueSize := at+field(0), field(1), 0
		if p.flags() == leafPage {
			e.flags, start, keySize, valueSize = uint32(field(0)), at+field(1), field(2), field(3)
		} else {
			e.child = native.Uint64(p[at+8:])
		}
		if keySize == 0 || start+keySize+valueSize > len(p) {
			return nil, bad("an element outside it")
		}
		e.key, e.value = p[start:start+keySize], p[start+keySize:start+keySize+valueSize]
		if i > 0 && bytes.Compare(elements[i-1].key, e.key) >= 0 || limit != nil && bytes.Compare(e.key, limit) >= 0 {
			return nil, bad("keys out of order")
		}
	}
	if first != nil && (len(elements) == 0 || !bytes.Equal(elements[0].key, first)) {
		return nil, bad("other keys than its parent says")
	}
	return elements, nil
}

func (a *audit) header(id uint64) (page, error) {
	if id >= uint64(len(a.uses)) {
		return nil, fmt.Errorf("page %d is outside the file", id)
	}
	p := make(page, pageHeader)
	if _, err := a.file.ReadAt(p, int64(id*a.size)); err != nil {
		return nil, err
	}
	if native.Uint64(p) != id || id+p.overflow() >= uint64(len(a.uses)) {
		return nil, fmt.Errorf("page %d has a bad header", id)
	}
	return p, nil
}

func (a *audit) read(id uint64) (page, error) {
	p, err := a.header(id)
	if err != nil {
		return nil, err
	}
	p = make(page, (1+p.overflow())*a.size)
	_, err = a.file.ReadAt(p, int64(id*a.size))
	return p, err
}

func (a *audit) claim(id, overflow uint64, as use) error {
	for n := id; n <= id+overflow; n++ {
		if n >= uint64(len(a.uses)) {
			return fmt.Errorf("page %d is outside the file", n)
		}
		if a.uses[n] != unseen {
			return fmt.Errorf("page %d has two uses", n)
		}
		a.uses[n] = as
	}
	return nil
}

func (a *audit) freelist(id uint64) error {
	p, err := a.read(id)
	if err != nil {
		return err
	}
	if err := a.claim(id, p.overflow(), inUse); err != nil {
		return err
	}
	count, list := uint64(p.count()), p[pageHeader:]
	if count == 0xFFFF {
		count, list = native.Uint64(list), list[8:]
	}
	if p.flags() != freelistPage || count > uint64(len(list)/8) {
		return errors.New("the list of free pages is malformed")
	}
	for i := range count {
		if err := a.claim(native.Uint64(list[8*i:]), 0, free); err != nil {
			return err
		}
	}
	// A free page must not be the overflow of a leaf that was not read.
	var last uint64
	for n, use := range a.uses {
		if use == free && a.uses[last] == unreadLeaf {
			if p, err := a.header(last); err == nil && last+p.overflow() >= uint64(n) {
				return fmt.Errorf("page %d has two uses", n)
			}
		}
		if use != unseen {
			last = uint64(n)
		}
	}
	return nil
}
