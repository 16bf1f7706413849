package unpack

import (
	"archive/tar"
	"errors"
	"io"
	"path"
	"strings"
)

const tarBlock = 512

// isTar reports whether a block is a header. One that announces a long name needs further blocks.
func isTar(block string) bool {
	_, err := nextTarHeader(tar.NewReader(strings.NewReader(block)))
	return err == nil || len(block) == tarBlock && errors.Is(err, io.ErrUnexpectedEOF)
}

func nextTarHeader(archive *tar.Reader) (*tar.Header, error) {
	header, err := archive.Next()
	if errors.Is(err, tar.ErrInsecurePath) { // no member is ever written out
		err = nil
	}
	return header, err
}

// tarMembers lists the last copy of each file. They share one reader, so they must be opened in order.
func (f *File) tarMembers(whole *io.SectionReader) ([]member, error) {
	var members []member
	listing := tar.NewReader(io.NewSectionReader(whole, 0, whole.Size()))
	contents, reached := tar.NewReader(io.NewSectionReader(whole, 0, whole.Size())), 0
	for number := 1; ; number++ {
		header, err := nextTarHeader(listing)
		if errors.Is(err, io.EOF) {
			return lastCopies(members), nil
		} else if err != nil {
			return nil, err
		}
		if header.Typeflag != tar.TypeReg && header.Typeflag != tar.TypeGNUSparse {
			continue
		}
		sparse := header.Typeflag == tar.TypeGNUSparse || header.PAXRecords["GNU.sparse.size"]+header.PAXRecords["GNU.sparse.realsize"] != ""
		members = append(members, member{header.Name, func() (io.Reader, error) {
			for ; reached < number; reached++ {
				if _, err := nextTarHeader(contents); err != nil {
					return nil, asDamage("tar", err)
				}
			}
			if sparse {
				return f.Metered("tar", contents), nil
			}
			return contents, nil
		}})
	}
}

func lastCopies(members []member) []member {
	copies := map[string]int{}
	for _, m := range members {
		copies[path.Clean(m.name)]++
	}
	var last []member
	for _, m := range members {
		name := path.Clean(m.name)
		copies[name]--
		if copies[name] == 0 {
			last = append(last, m)
		}
	}
	return last
}
