// Package rng derives random streams from a seed. Each fixed piece of work gets a
// stream of its own, so the number of threads leaves no trace in a result.
package rng

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// A Seed stands for a tree of independent random streams.
type Seed uint64

// Sub returns the seed of one branch, by the finalizer of SplitMix64.
func (s Seed) Sub(branch uint64) Seed { return Seed(mix(mix(uint64(s)) + branch)) }

func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Stream starts the seed's own stream.
func (s Seed) Stream() Stream {
	var r Stream
	r.Seed(uint64(s), mix(uint64(s)))
	return r
}

// A Stream is a generator that hot loops can keep on the stack and inline.
type Stream struct{ rand.PCG }

// Below returns an integer in [0, n), uniform to within n/2^64.
func (r *Stream) Below(n uint64) uint64 {
	high, _ := bits.Mul64(r.Uint64(), n)
	return high
}

// Float returns a uniform number in [0, 1).
func (r *Stream) Float() float64 { return float64(int64(r.Uint64()>>11)) / (1 << 53) }

// Skip returns the number of failures before a success of probability p > 0,
// or 2^40, which is past the end of anything, if that is less.
func (r *Stream) Skip(p float64) uint64 {
	if p >= 1 {
		return 0
	}
	return uint64(min(math.Log(1-r.Float())/math.Log1p(-p), 1<<40))
}
