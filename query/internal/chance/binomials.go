package chance

import (
	"math"
	"math/cmplx"
)

// A binomial is the number of successes in some trials of one chance.
type binomial struct{ trials, chance float64 }

// atLeast returns the chance that a sum of binomials is s or more. It overwrites them.
func atLeast(terms []binomial, s float64) float64 {
	if s > tiltedMean(terms, 0) {
		return upperTail(terms, s)
	}
	var trials float64
	for i, b := range terms {
		trials += b.trials
		terms[i].chance = 1 - b.chance
	}
	return 1 - upperTail(terms, trials-s+1)
}

// upperTail is atLeast for an s above the mean. Its cost does not grow with s.
//
// Multiplying every trial's odds by e^t multiplies the chance of each sum k by e^(tk)/M, for a
// constant M. A t that moves the mean to s makes the chances near s large, so that a short
// Fourier sum gives them to twelve digits. Undoing the tilt keeps those digits.
func upperTail(terms []binomial, s float64) float64 {
	var possible float64
	for _, b := range terms {
		if b.chance > 0 {
			possible += b.trials
		}
	}
	if s > possible {
		return 0
	}
	t := tiltFor(terms, s-0.5)
	var logM, variance float64
	growth := math.Expm1(t)
	for i, b := range terms {
		logM += b.trials * math.Log1p(b.chance*growth)
		terms[i].chance = b.tilted(growth)
		variance += b.trials * terms[i].chance * (1 - terms[i].chance)
	}
	return min(1, math.Exp(logM-t*s)*discountedTail(terms, s, t, variance))
}

// tilted returns the chance once its odds have grown by a share.
func (b binomial) tilted(growth float64) float64 {
	return min(1, b.chance*(1+growth)/(1+b.chance*growth))
}

func tiltedMean(terms []binomial, t float64) (mean float64) {
	growth := math.Expm1(t)
	for _, b := range terms {
		mean += b.trials * b.tilted(growth)
	}
	return mean
}

// tiltFor returns a t of at least 0 that brings the mean near to one that is within reach.
func tiltFor(terms []binomial, mean float64) float64 {
	const near, maxTilt = 0.25, 700
	if tiltedMean(terms, 0) >= mean-near {
		return 0
	}
	low, high := 0.0, float64(maxTilt)
	for high-low > negligible*high {
		t := min(2*low+1, (low+high)/2)
		switch miss := tiltedMean(terms, t) - mean; {
		case miss > near:
			high = t
		case miss < -near:
			low = t
		default:
			return t
		}
	}
	return low
}

// discountedTail adds up e^(−tk) times the chance of s + k, for an s near the mean.
func discountedTail(terms []binomial, s, t, variance float64) float64 {
	// By Bernstein's inequality, a sum is further than this from its mean once in 10^12 times.
	reach := math.Ceil(7.5*math.Sqrt(variance) + 19)
	points := 2*reach + 1
	sum := reach
	if t > 0 {
		sum = math.Expm1(-t*reach) / math.Expm1(-t)
	}
	for j := 1.0; j <= reach; j++ {
		angle := 2 * math.Pi * j / points
		sin, cos := math.Sincos(angle)
		if math.Exp(-variance*(1-cos)) < negligible {
			break
		}
		// The characteristic function of the sum less s, in polar form.
		logSize, phase := 0.0, -angle*s
		for _, b := range terms {
			logSize += b.trials * math.Log1p(-2*b.chance*(1-b.chance)*(1-cos)) / 2
			phase += b.trials * math.Atan2(b.chance*sin, 1-b.chance*(1-cos))
		}
		step := complex(-t, -angle)
		geometric := (1 - cmplx.Exp(step*complex(reach, 0))) / (1 - cmplx.Exp(step))
		sum += 2 * real(cmplx.Exp(complex(logSize, phase))*geometric)
	}
	return sum / points
}
