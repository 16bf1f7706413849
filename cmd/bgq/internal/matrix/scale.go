package matrix

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
)

// maxShades can be told apart, and cover all counts at one for each power of ten.
const maxShades = 10

// ramp darkens steadily, so it reads in grey and with any colour blindness. Its
// lightest colour still shows on white.
var ramp = []color.RGBA{{0xbf, 0xdc, 0xee, 0xff}, {0x62, 0xa8, 0xd6, 0xff}, {0x1c, 0x62, 0xa8, 0xff}, {0x08, 0x1d, 0x4a, 0xff}}

// A Scale shades cells by their number of edges, in about equal ratios. It ascends.
type Scale []Shade

// A Shade is the colour of the cells with at least so many edges, up to the next shade.
type Shade struct {
	Edges uint64
	Color color.RGBA
}

// Label writes the shade's least number of edges shortly, as in 500 or 20k.
func (s Shade) Label() string {
	return strings.ReplaceAll(humanize.SI(float64(s.Edges), ""), " ", "")
}

// NewScale returns one scale for all the matrices that are not exact, so that they
// can be compared. It is empty if none of those has an edge.
func NewScale(matrices []*Matrix) Scale {
	least, most := uint64(math.MaxUint64), uint64(0)
	for _, m := range matrices {
		if m.Exact() {
			continue
		}
		for _, edges := range slices.Concat(m.Edges...) {
			if edges > 0 {
				least = min(least, uint64(edges))
				most = max(most, uint64(edges))
			}
		}
	}
	if most == 0 {
		return nil
	}
	var scale Scale
	for _, digits := range [][]uint64{{1, 2, 3, 5, 7}, {1, 2, 5}, {1, 3}, {1}} {
		scale = roundSteps(least, most, digits)
		if len(scale) <= maxShades {
			break
		}
	}
	for i := range scale {
		scale[i].Color = rampColor(len(scale)-1-i, len(scale))
	}
	return scale
}

// roundSteps covers a range with the numbers that are one of the digits and then zeros.
func roundSteps(least, most uint64, digits []uint64) (steps Scale) {
	for power := uint64(1); power <= most; power *= 10 {
		for _, digit := range digits {
			edges := digit * power
			if edges <= least {
				steps = steps[:0]
			}
			if edges <= most {
				steps = append(steps, Shade{Edges: edges})
			}
		}
	}
	return steps
}

// rampColor spreads some shades over the ramp, and returns the one so many from the
// darkest. One or two shades keep to its dark half.
func rampColor(fromDarkest, shades int) color.RGBA {
	place := float64(len(ramp)-1) * (1 - float64(fromDarkest)/float64(max(2, shades-1)))
	below := min(int(place), len(ramp)-2)
	a, b := ramp[below], ramp[below+1]
	mix := func(from, to uint8) uint8 {
		return uint8(math.Round(float64(from) + (place-float64(below))*(float64(to)-float64(from))))
	}
	return color.RGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 0xff}
}

func (s Scale) shadesUpTo(edges uint32) (shades uint8) {
	for _, shade := range s {
		if shade.Edges <= uint64(edges) {
			shades++
		}
	}
	return shades
}
