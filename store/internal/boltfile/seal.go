package boltfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
)

// A write takes new pages from the list of free pages, and starts every way down the
// tree at the root page. bbolt has a checksum for neither, and only an Audit of the
// whole file could prove them right. So each commit is followed by a seal: their
// checksum, in the last bytes of the commit's meta page, which bbolt leaves zero.
// A seal is not synced. If it is lost, the next writer audits.

type seal struct {
	commit uint64
	free   freeList
	sum    []byte
	offset int64 // of sum in the file
}

// Sealed reports whether the last commit's root and free pages are as it left them.
func (f *File) Sealed() bool { return f.seal.Load() != nil }

func (f *File) readSeal() {
	s, err := f.computeSeal()
	if err != nil {
		return
	}
	stored := make([]byte, len(s.sum))
	if _, err := f.file.ReadAt(stored, s.offset); err == nil && bytes.Equal(stored, s.sum) {
		f.seal.Store(s)
	}
}

func (f *File) writeSeal() {
	s, err := f.computeSeal()
	if err == nil {
		_, _ = f.file.WriteAt(s.sum, s.offset)
	}
	f.seal.Store(s)
}

func (f *File) computeSeal() (*seal, error) {
	m, _ := f.currentMeta()
	r, err := f.pageReader(m)
	if err != nil {
		return nil, err
	}
	root, err1 := r.read(m.root)
	list, err2 := r.read(m.freelist)
	if err := errors.Join(r.checkLength(m), err1, err2); err != nil {
		return nil, err
	}
	free, err := list.freeList()
	if err != nil {
		return nil, err
	}
	sum := crc32.Update(uint32(m.commit), castagnoli, root)
	sum = crc32.Update(sum, castagnoli, list)
	metaEnd := (m.commit%2 + 1) * r.size
	return &seal{m.commit, free, binary.LittleEndian.AppendUint32(nil, sum), int64(metaEnd) - crc32.Size}, nil
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)
