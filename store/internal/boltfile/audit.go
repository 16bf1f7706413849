package boltfile

import (
	"context"
	"fmt"
	"io"
	"slices"
)

// A Problem is a fault in the file's pages.
type Problem struct {
	// Bucket is the second-level bucket that it lies in, or "" if it lies in the
	// levels above or in the list of free pages.
	Bucket string
	Err    error
}

// Audit reads all the file's pages without bbolt, and verifies that each is sound
// and has exactly one use.
func (f *File) Audit(ctx context.Context) ([]Problem, error) {
	m, _ := f.currentMeta()
	reader, err := f.pageReader(m)
	if err != nil {
		return nil, err
	}
	a := &pageAudit{pageReader: reader, ctx: ctx, claimed: make([]bool, max(reader.pages, 2))}
	a.claimed[0], a.claimed[1] = true, true
	a.report("", reader.checkLength(m))
	a.report("", a.walk(bucketPlace{}, subtree{id: m.root}))
	a.report("", a.freeList(m.freelist))
	if lost := slices.Index(a.claimed, false); lost >= 0 && len(a.problems) == 0 {
		a.report("", fmt.Errorf("page %d is neither used nor free", lost))
	}
	return a.problems, ctx.Err()
}

type pageAudit struct {
	pageReader
	ctx      context.Context
	claimed  []bool // by page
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
		a.problems = append(a.problems, Problem{Bucket: bucket, Err: asDamage(err)})
	}
}

func (a *pageAudit) walk(place bucketPlace, t subtree) error {
	p, err := a.read(t.id)
	if err != nil || a.ctx.Err() != nil {
		return err
	}
	if err := p.checkRewritable(t.id, a.size); err != nil {
		return err
	}
	if err := t.checkKeys(p); err != nil {
		return err
	}
	if err := a.claim(t.id, p.overflow()); err != nil {
		return err
	}
	if p.flags() == leafPage {
		return a.innerBuckets(place, p)
	}
	for i := 0; i < p.count() && err == nil; i++ {
		child, _ := t.child(p, i)
		err = a.walk(place, child)
	}
	return err
}

// innerBuckets walks the buckets in a leaf that has passed checkElements.
func (a *pageAudit) innerBuckets(place bucketPlace, p page) error {
	for i := range p.count() {
		e, _ := p.element(i)
		if e.flags != bucketEntry {
			continue
		}
		if place.level == 2 {
			return fmt.Errorf("the key %.20x has a bad mark", e.key)
		}
		inner := bucketPlace{level: place.level + 1}
		if inner.level == 2 {
			inner.name = string(e.key)
		}
		a.report(inner.name, a.bucket(inner, e))
	}
	return nil
}

// bucket walks the bucket in an element, at its root page or inline.
func (a *pageAudit) bucket(place bucketPlace, e element) error {
	root, inline, err := e.bucket()
	if err != nil {
		return err
	}
	if root != 0 {
		return a.walk(place, subtree{id: root})
	}
	if _, err := inline.checkElements(); err != nil {
		return err
	}
	a.report("", inline.checkUnnumbered()) // the bucket can still be read and copied
	return a.innerBuckets(place, inline)
}

func (a *pageAudit) freeList(id uint64) error {
	p, err := a.read(id)
	if err != nil {
		return err
	}
	free, err := p.freeList()
	if err == nil {
		err = a.claim(id, p.overflow())
	}
	for i := 0; i < free.len() && err == nil; i++ {
		err = a.claim(free.at(i), 0)
	}
	return err
}

func (a *pageAudit) claim(id, overflow uint64) error {
	for n := id; n <= id+overflow; n++ {
		if n >= a.pages {
			return fmt.Errorf("page %d is outside the file", n)
		}
		if a.claimed[n] {
			return fmt.Errorf("page %d has two uses", n)
		}
		a.claimed[n] = true
	}
	return nil
}

// A pageReader copies pages out of the file, so that no damage can make it fault.
type pageReader struct {
	file  io.ReaderAt
	size  uint64 // of a page
	pages uint64 // that both the commit and the file have
}

func (f *File) pageReader(m metaPage) (pageReader, error) {
	info, err := f.file.Stat()
	if err != nil {
		return pageReader{}, err
	}
	size := uint64(f.db.Info().PageSize)
	return pageReader{f.file, size, min(m.pages, uint64(info.Size())/size)}, nil
}

func (r pageReader) checkLength(m metaPage) error {
	if r.pages < m.pages {
		return fmt.Errorf("the file is cut short: it has %d of its %d pages", r.pages, m.pages)
	}
	return nil
}

func (r pageReader) read(id uint64) (page, error) {
	if id >= r.pages {
		return nil, fmt.Errorf("page %d is outside the file", id)
	}
	p := make(page, pageHeader)
	if _, err := r.file.ReadAt(p, int64(id*r.size)); err != nil {
		return nil, err
	}
	if p.id() != id || id+p.overflow() >= r.pages {
		return nil, fmt.Errorf("page %d has a bad header", id)
	}
	p = make(page, (1+p.overflow())*r.size)
	_, err := r.file.ReadAt(p, int64(id*r.size))
	return p, err
}
