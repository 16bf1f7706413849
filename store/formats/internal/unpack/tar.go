package unpack

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"strconv"
	"strings"
)

// The headers of a tar archive are read here because archive/tar imports
// os/user, which links the C library and slows the start of every command.

const (
	tarBlock   = 512
	maxTarNote = 1 << 20 // a long name or a pax header
)

// isTar reports whether a block is a header, by its checksum.
func isTar(block string) bool {
	if len(block) < tarBlock || !strings.Contains(block[:156], "\x00") {
		return false
	}
	var sum int64
	for _, b := range []byte(block[:148] + "        " + block[156:tarBlock]) {
		sum += int64(b)
	}
	return sum == tarNumber(block[148:156])
}

// tarMembers lists a ustar, GNU or pax archive.
func tarMembers(whole *io.SectionReader) ([]member, error) {
	var members []member
	next := map[string]string{} // what notes say about the next member
	for at := int64(0); at < whole.Size(); {
		block, err := readAt(whole, at, tarBlock)
		if err != nil || strings.Trim(block, "\x00") == "" {
			return members, err
		}
		size := tarNumber(block[124:136])
		if given, err := strconv.ParseInt(next["size"], 10, 64); err == nil {
			size = given
		}
		start := at + tarBlock
		if !isTar(block) || size < 0 {
			return nil, errors.New("a header is wrong")
		}
		if size > whole.Size()-start {
			return nil, io.ErrUnexpectedEOF
		}
		at = start + (size+tarBlock-1)/tarBlock*tarBlock
		kind := block[156]
		switch kind {
		case 'L', 'x':
			note, err := readAt(whole, start, min(size, maxTarNote))
			if err != nil {
				return nil, err
			}
			readTarNote(next, kind, note)
			continue
		case '0', 0:
			members = append(members, member{cmp.Or(next["path"], tarName(block)), func() (io.Reader, error) {
				return io.NewSectionReader(whole, start, size), nil
			}})
		}
		clear(next)
	}
	return members, nil
}

func readTarNote(next map[string]string, kind byte, note string) {
	if kind == 'L' {
		next["path"] = untilZero(note)
		return
	}
	for record := range strings.SplitSeq(note, "\n") {
		_, pair, _ := strings.Cut(record, " ")
		key, value, _ := strings.Cut(pair, "=")
		next[key] = value
	}
}

func tarName(block string) string {
	name := untilZero(block[:100])
	prefix := untilZero(block[345:500])
	if prefix != "" && block[257:263] == "ustar\x00" {
		return prefix + "/" + name
	}
	return name
}

// tarNumber reads an octal or base-256 field, and gives -1 for anything else.
func tarNumber(field string) int64 {
	if field[0] == 0x80 {
		return int64(binary.BigEndian.Uint64([]byte(field[len(field)-8:])))
	}
	n, err := strconv.ParseInt(strings.Trim(field, " \x00"), 8, 64)
	if err != nil {
		return -1
	}
	return n
}

func untilZero(field string) string {
	before, _, _ := strings.Cut(field, "\x00")
	return before
}

func readAt(whole io.ReaderAt, at, size int64) (string, error) {
	data := make([]byte, size)
	n, err := whole.ReadAt(data, at)
	if n == len(data) {
		return string(data), nil
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return "", err
}
