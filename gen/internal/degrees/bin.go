package degrees

import "math/bits"

// Bin is the bin of a positive degree: k for 2^k up to the next power of two.
func Bin(degree uint32) int { return bits.Len32(degree) - 1 }
