package report

import (
	"fmt"
	"strings"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
)

// pixelsPerPoint enlarges the figure's dashes and markers for a screen.
const pixelsPerPoint = 1.5

// These turn a position in a panel into a percentage of its size.
func percentFromLeft(x float64) string { return fmt.Sprintf("%.1f", 100*x) }
func percentFromTop(y float64) string  { return percentFromLeft(1 - y) }

func polylinePoints(run []figure.Point) string {
	return joinWith(run, func(p figure.Point) string { return percentFromLeft(p.X) + "," + percentFromTop(p.Y) })
}

func markerPoints(s figure.Style) string {
	return joinWith(s.Marker, func(p figure.Point) string { return pixels(p.X) + "," + pixels(-p.Y) })
}

func dashArray(s figure.Style) string { return joinWith(s.Dashes, pixels) }

func pixels(points float64) string { return fmt.Sprintf("%.1f", pixelsPerPoint*points) }

func joinWith[T any](values []T, text func(T) string) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = text(value)
	}
	return strings.Join(texts, " ")
}

// cssColor turns black into the colour of the text, which is light in dark mode.
func cssColor(s figure.Style) string {
	c := s.Color
	if c.R|c.G|c.B != 0 {
		return hexColor(c)
	}
	return "currentColor"
}

func binName(degree int) string {
	if degree == 1 {
		return "Degree 1"
	}
	return fmt.Sprintf("Degrees %s to %s", formatSize(degree), formatSize(2*degree-1))
}

// binValue is 0 beyond a graph's last bin, as for any bin without nodes.
func binValue(curve figure.Curve, bin int) float64 {
	if bin >= len(curve.Values) {
		return 0
	}
	return curve.Values[bin]
}
