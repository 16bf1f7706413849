// Package chance says how likely two nodes of a side are to share so many neighbours by
// chance, under two null models. However small that is, it keeps its relative precision.
package chance

import "math"

// A Tail returns the chance that two nodes with degrees a and b share at least s neighbours.
// Some two must do so. It is safe for concurrent use.
type Tail func(a, b, s uint32) float64

// negligible is the share of a sum below which terms are left out.
const negligible = 1e-15

// Hypergeometric lets each node draw its neighbours from so many nodes without replacement.
func Hypergeometric(nodes int) Tail {
	return func(degreeA, degreeB, shared uint32) float64 {
		n, a, b, s := float64(nodes), float64(degreeA), float64(degreeB), float64(shared)
		if s > a*b/n {
			return hypergeometricAbove(n, a, b, s)
		}
		// Sharing fewer than s is having more than a − s among the nodes that b leaves.
		return 1 - hypergeometricAbove(n, a, n-b, a-s+1)
	}
}

// hypergeometricAbove adds up the tail from an s above the mean, where the terms fall.
func hypergeometricAbove(n, a, b, s float64) float64 {
	if s > min(a, b) {
		return 0
	}
	first := logChoose(b, s) + logChoose(n-b, a-s) - logChoose(n, a)
	var sum float64
	for term := 1.0; term > negligible*sum; s++ {
		sum += term
		term *= (a - s) * (b - s) / ((s + 1) * (n - a - b + s + 1))
	}
	return min(1, math.Exp(first)*sum)
}

func logChoose(n, k float64) float64 { return logFactorial(n) - logFactorial(k) - logFactorial(n-k) }

func logFactorial(n float64) float64 {
	value, _ := math.Lgamma(n + 1)
	return value
}
