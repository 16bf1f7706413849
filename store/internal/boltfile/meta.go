package boltfile

import (
	"encoding/binary"
	"hash/fnv"
	"io"
	"os"
)

// bbolt writes its structures in the machine's own byte order.
var native = binary.NativeEndian

const boltMagic = 0xED0CDAED

// A metaPage is one of the two pages at the start of the file, each of which
// describes a commit.
type metaPage struct {
	hasMagic, sound               bool
	root, freelist, pages, commit uint64
}

func readMeta(file io.ReaderAt, offset int64) metaPage {
	var m [64]byte
	if _, err := file.ReadAt(m[:], offset+pageHeader); err != nil {
		return metaPage{}
	}
	sum := fnv.New64a()
	sum.Write(m[:56])
	return metaPage{
		hasMagic: native.Uint32(m[:]) == boltMagic, sound: sum.Sum64() == native.Uint64(m[56:]),
		root: native.Uint64(m[16:]), freelist: native.Uint64(m[32:]), pages: native.Uint64(m[40:]), commit: native.Uint64(m[48:]),
	}
}

// currentMeta returns the commit that bbolt serves, and whether both metas are sound.
func (f *File) currentMeta() (m metaPage, bothSound bool) {
	a, b := readMeta(f.file, 0), readMeta(f.file, int64(f.db.Info().PageSize))
	if !a.sound || b.sound && b.commit > a.commit {
		a, b = b, a
	}
	return a, a.sound && b.sound
}

// BadMeta reports whether bbolt has silently passed over a damaged meta page.
func (f *File) BadMeta() bool {
	_, bothSound := f.currentMeta()
	return !bothSound
}

// Unused reports whether nothing was ever committed to the file.
func (f *File) Unused() bool {
	m, bothSound := f.currentMeta()
	return bothSound && m.commit <= 1
}

func looksLikeBolt(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	return readMeta(file, 0).hasMagic || readMeta(file, PageSize).hasMagic
}
