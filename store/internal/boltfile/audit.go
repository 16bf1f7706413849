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
	Err    error
}

// Audit walks the file's pages without bbolt, which has no defence against a bad
// pointer: it would hand out a page that is in use, or free another bucket's pages.
//
// Of the second-level buckets, only those that deep picks have every page read.
// Of the others it reads the branch pages, a few in a thousand, which is enough to
// know that no page has two uses and so that a write destroys nothing.
func (f *File) Audit(ctx context.Context, deep func(bucket string) bool) ([]Problem, error) {
	info, err := f.file.Stat()
	if err != nil {
		return nil, err
	}
	m, _ := f.currentMeta()
	a := &pageAudit{File: f, ctx: ctx, deep: deep, pageSize: uint64(f.db.Info().PageSize)}
	if present := uint64(info.Size()) / a.pageSize; present < m.pages {
		a.report("", fmt.Errorf("the file is cut short: it has %d of its %d pages", present, m.pages))
		m.pages = present
	}
	a.uses = make([]pageUse, max(m.pages, 2))
	a.uses[0], a.uses[1] = inUse, inUse
	_, err = a.walk(bucketPlace{}, m.root, nil, nil)
	a.report("", err)
	a.report("", a.freelist(m.freelist))
	if lost := bytes.IndexByte(a.uses, unseen); lost >= 0 && !a.skipped && len(a.problems) == 0 {
		a.report("", fmt.Errorf("page %d is neither used nor free", lost))
	}
	return a.problems, ctx.Err()
}

type pageUse = byte

const (
	unseen pageUse = iota
	inUse
	unreadLeaf // in use, and perhaps the pages after it too
	free
)

type pageAudit struct {
	*File
	ctx      context.Context
	deep     func(bucket string) bool
	pageSize uint64
	uses     []pageUse
	skipped  bool
	problems []Problem
}

// A bucketPlace says where a bucket lies: level 0 is the root, and level 2 has
// no further buckets.
type bucketPlace struct {
	level int
	name  string // at level 2
}

func (a *pageAudit) report(bucket string, err error) {
	if err != nil {
		a.problems = append(a.problems, Problem{Bucket: bucket, Err: fault.Damagedf("%v", err)})
	}
}

// bucket walks the bucket in an element, at its root page or inline.
func (a *pageAudit) bucket(t bucketPlace, e element) error {
	root, inline, err := e.bucket()
	switch {
	case err != nil:
	case root == 0:
		err = a.leaf(t, inline, nil, nil)
	default:
		_, err = a.walk(t, root, nil, nil)
	}
	return err
}

// walk checks the subtree whose keys must start at first and stay below limit,
// either of which may be nil. It reports whether the page is a leaf.
func (a *pageAudit) walk(t bucketPlace, id uint64, first, limit []byte) (leaf bool, err error) {
	p, err := a.read(id)
	if err != nil || a.ctx.Err() != nil {
		return false, err
	}
	if p.flags() == leafPage {
		err = a.leaf(t, p, first, limit)
		if err == nil {
			err = a.claim(id, p.overflow(), inUse)
		}
		return true, err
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

func (a *pageAudit) leaf(t bucketPlace, p page, first, limit []byte) error {
	entries, err := p.elements(first, limit)
	if err != nil {
		return err
	}
	for _, e := range entries {
		if e.flags == 0 {
			continue
		}
		if e.flags != bucketEntry || t.level == 2 {
			return fmt.Errorf("the key %x has a bad mark", e.key)
		}
		inner := bucketPlace{level: t.level + 1}
		if inner.level == 2 {
			inner.name = string(e.key)
		}
		a.report(inner.name, a.bucket(inner, e))
	}
	return nil
}

func (a *pageAudit) header(id uint64) (page, error) {
	if id >= uint64(len(a.uses)) {
		return nil, fmt.Errorf("page %d is outside the file", id)
	}
	p := make(page, pageHeader)
	if _, err := a.file.ReadAt(p, int64(id*a.pageSize)); err != nil {
		return nil, err
	}
	if p.id() != id || id+p.overflow() >= uint64(len(a.uses)) {
		return nil, fmt.Errorf("page %d has a bad header", id)
	}
	return p, nil
}

func (a *pageAudit) read(id uint64) (page, error) {
	p, err := a.header(id)
	if err != nil {
		return nil, err
	}
	p = make(page, (1+p.overflow())*a.pageSize)
	_, err = a.file.ReadAt(p, int64(id*a.pageSize))
	return p, err
}

func (a *pageAudit) claim(id, overflow uint64, as pageUse) error {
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

func (a *pageAudit) freelist(id uint64) error {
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
