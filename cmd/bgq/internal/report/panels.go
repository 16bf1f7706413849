package report

import (
	"fmt"
	"strings"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
)

// pixelsPerPoint enlarges the figure's dashes and markers for a screen.
const pixelsPerPoint = 1.5

// across and down turn a position in a panel into a percentage from its top left.
func across(x float64) string { return fmt.Sprintf("%.1f", 100*x) }
func down(y float64) string   { return across(1 - y) }

func line(run []figure.Point) string {
	return joined(run, func(p figure.Point) string { return across(p.X) + "," + down(p.Y) })
}

func marker(s figure.Style) string {
	return joined(s.Marker, func(p figure.Point) string { return pixels(p.X) + "," + pixels(-p.Y) })
}

func dashes(s figure.Style) string { return joined(s.Dashes, pixels) }

func pixels(points float64) string { return fmt.Sprintf("%.1f", pixelsPerPoint*points) }

func joined[T any](values []T, text func(T) string) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = text(value)
	}
	return strings.Join(texts, " ")
}

// cssColor turns black into the colour of the text, which is light in dark mode.
func cssColor(s figure.Style) string {
	if c := s.Color; c.R|c.G|c.B != 0 {
		return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
	}
	return "currentColor"
}

func binName(degree int) string {
	if degree == 1 {
		return "Degree 1"
	}
	return fmt.Sprintf("Degrees %s to %s", size(degree), size(2*degree-1))
}

// binValue is 0 beyond a graph's last bin, as for any bin without nodes.
func binValue(curve figure.Curve, bin int) float64 {
	if bin >= len(curve.Values) {
		return 0
	}
	return curve.Values[bin]
}
