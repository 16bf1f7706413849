package store

import "fmt"

// A Side is one of the two sets of nodes of a bipartite graph. It indexes
// arrays of length two.
type Side uint8

// The two sides.
const (
	Left Side = iota
	Right
)

// Sides returns Left and Right, to range over.
func Sides() [2]Side { return [2]Side{Left, Right} }

// Other returns the opposite side.
func (s Side) Other() Side { return s ^ 1 }

// String returns "left" or "right".
func (s Side) String() string {
	if s == Left {
		return "left"
	}
	return "right"
}

// MarshalText returns the side as String does.
func (s Side) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText accepts "left" and "right".
func (s *Side) UnmarshalText(text []byte) error {
	for _, side := range Sides() {
		if string(text) == side.String() {
			*s = side
			return nil
		}
	}
	return fmt.Errorf("a side is left or right, not %q", text)
}
