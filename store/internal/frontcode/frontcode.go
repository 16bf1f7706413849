// Package frontcode stores a list of texts without the beginning that each shares with
// the one before. An entry is the bytes shared and the bytes that follow, as two
// varints, and then those bytes.
package frontcode

import (
	"encoding/binary"

	"github.com/bgq/bgq/store/internal/fault"
)

// Append appends the entry of a text that follows previous, which is "" for the first.
func Append(list []byte, previous, text string) []byte {
	shared := 0
	for shared < min(len(previous), len(text)) && previous[shared] == text[shared] {
		shared++
	}
	list = binary.AppendUvarint(list, uint64(shared))
	list = binary.AppendUvarint(list, uint64(len(text)-shared))
	return append(list, text[shared:]...)
}

// A Reader reads lists. Its zero value has an empty one.
type Reader struct {
	rest, text []byte
}

// Reset starts on a list.
func (r *Reader) Reset(list []byte) { r.rest, r.text = list, r.text[:0] }

// More reports whether a text is left.
func (r *Reader) More() bool { return len(r.rest) > 0 }

var errMalformed = fault.Damagedf("a list of labels is malformed")

// Next returns the next text, which is valid until the following call.
func (r *Reader) Next() ([]byte, error) {
	shared, n := binary.Uvarint(r.rest)
	if n <= 0 || shared > uint64(len(r.text)) {
		return nil, errMalformed
	}
	rest := r.rest[n:]
	length, n := binary.Uvarint(rest)
	if n <= 0 || length > uint64(len(rest)-n) {
		return nil, errMalformed
	}
	end := n + int(length)
	r.text, r.rest = append(r.text[:shared], rest[n:end]...), rest[end:]
	return r.text, nil
}
