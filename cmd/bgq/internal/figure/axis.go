package figure

import (
	"math"
	"strconv"
	"strings"
)

// An Axis is one scale of a panel.
type Axis struct {
	Label string
	Ticks []Tick

	log       bool
	low, high float64 // the ends, as powers of ten if log
}

// A Tick is a mark on an axis. It reads as its Label, if any, raised to its Power, if any.
type Tick struct {
	Position     float64 // from 0 to 1
	Label, Power string
}

func (a *Axis) position(value float64) float64 {
	if a.log {
		value = math.Log10(value)
	}
	return (value - a.low) / (a.high - a.low)
}

func (a *Axis) addTick(value float64, label, power string) {
	a.Ticks = append(a.Ticks, Tick{a.position(value), label, power})
}

// maxLabels fit along an axis on a phone.
const maxLabels = 9

// labelEvery is the stride at which to label a number of ticks.
func labelEvery(ticks int) int { return (ticks + maxLabels - 1) / maxLabels }

// binAxis gives each power of two an equal stretch, with the tick in its middle.
func binAxis(bins []int) Axis {
	last, halfBin := bins[len(bins)-1], math.Log10(2)/2
	a := Axis{log: true, low: -halfBin, high: math.Log10(float64(last)) + halfBin}
	for k, degree := range bins {
		switch {
		case k%labelEvery(len(bins)) != 0:
			a.addTick(float64(degree), "", "")
		case last < 10_000:
			a.addTick(float64(degree), strconv.Itoa(degree), "")
		default:
			a.addTick(float64(degree), "2", strconv.Itoa(k))
		}
	}
	return a
}

// padded leaves room at both ends for a marker.
func padded(low, high float64) (float64, float64) {
	room := 0.05 * (high - low)
	return low - room, high + room
}

// logAxis holds two positive values and at least two powers of ten.
func logAxis(least, most float64) Axis {
	low, high := math.Log10(least), math.Log10(most)
	if high-low < 2 {
		low = math.Floor(low)
		high = max(high, low+1)
	}
	a := Axis{log: true}
	a.low, a.high = padded(low, high)
	first := math.Ceil(a.low)
	decades := int(math.Floor(a.high)-first) + 1
	for i := 0; i < decades; i += labelEvery(decades) {
		a.addTick(math.Pow10(int(first)+i), "10", exponent(int(first)+i))
	}
	return a
}

// linearAxis runs from 0 past a positive value, in at most six round steps.
func linearAxis(_, most float64) Axis {
	power := int(math.Floor(math.Log10(most))) - 1
	step := 2
	for _, wider := range []int{5, 10, 20} {
		if most > 6*float64(step)*math.Pow10(power) {
			step = wider
		}
	}
	if step >= 10 {
		step, power = step/10, power+1
	}
	unit := math.Pow10(power)
	steps := int(math.Ceil(most/(float64(step)*unit) - 1e-9))
	var a Axis
	a.low, a.high = padded(0, float64(steps*step)*unit)
	a.addTick(0, "0", "")
	for n := step; n <= steps*step; n += step {
		value := float64(n) * unit
		if power >= -4 {
			a.addTick(value, strconv.FormatFloat(value, 'f', max(0, -power), 64), "")
		} else {
			a.addTick(value, strconv.Itoa(n)+"×10", exponent(power))
		}
	}
	return a
}

func exponent(power int) string { return strings.Replace(strconv.Itoa(power), "-", "−", 1) }
