package figure

import (
	"context"
	"image/color"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The figure is as wide as the text of a two-column paper. Lengths are in points.
const (
	figureWidth = 7 * vg.Inch
	margin      = 8
	panelWidth  = (figureWidth - 2*margin) / 2
	panelHeight = 180

	// The padding around a panel's frame.
	paddingLeft, paddingRight, paddingBelow, paddingAbove = 48, 6, 34, 20

	titleSize, labelSize, tickSize = 9.5, 9, 8
	tickLength                     = 3

	legendRow, legendGap, sampleWidth, sampleGap = 14, 16, 30, 5
)

// A curvesPicture is a legend, and under it the panels, two to a row.
type curvesPicture struct {
	*typesetter
	legend [][]legendEntry // by row
	panels []Panel
}

// A legendEntry is one graph in the legend.
type legendEntry struct {
	name  string
	style Style
	width vg.Length
}

// WriteCurves draws the four panels of some graphs under one legend.
func WriteCurves(ctx context.Context, w io.Writer, format Format, graphs []Graph) error {
	t, err := newTypesetter(format == SVG)
	if err != nil {
		return err
	}
	return write(ctx, w, format, t, newCurvesPicture(t, graphs))
}

func newCurvesPicture(t *typesetter, graphs []Graph) *curvesPicture {
	l := &curvesPicture{typesetter: t, panels: Panels(graphs)}
	const rowWidth = figureWidth - 2*margin
	var free vg.Length
	for i, g := range graphs {
		name := t.fit(g.Info.Name, labelSize, rowWidth-sampleWidth-sampleGap)
		e := legendEntry{name, StyleOf(i), sampleWidth + sampleGap + t.width(name, labelSize)}
		if e.width > free {
			l.legend = append(l.legend, nil)
			free = rowWidth
		}
		last := len(l.legend) - 1
		l.legend[last] = append(l.legend[last], e)
		free = free - e.width - legendGap
	}
	return l
}

func (l *curvesPicture) size() vg.Point {
	return vg.Point{X: figureWidth, Y: vg.Length(2*margin + len(l.legend)*legendRow + len(l.panels)/2*panelHeight)}
}

func (l *curvesPicture) draw(c draw.Canvas) {
	top := c.Max.Y - margin
	for _, row := range l.legend {
		l.drawLegendRow(c, row, top-legendRow/2)
		top -= legendRow
	}
	for i, p := range l.panels {
		corner := vg.Point{X: margin + vg.Length(i%2)*panelWidth, Y: top - vg.Length(i/2+1)*panelHeight}
		l.drawPanel(draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{
			Min: corner.Add(vg.Point{X: paddingLeft, Y: paddingBelow}),
			Max: corner.Add(vg.Point{X: panelWidth - paddingRight, Y: panelHeight - paddingAbove}),
		}}, p)
	}
}

func (l *curvesPicture) drawLegendRow(c draw.Canvas, row []legendEntry, y vg.Length) {
	x := (figureWidth + legendGap) / 2
	for _, e := range row {
		x -= (e.width + legendGap) / 2
	}
	for _, e := range row {
		c.StrokeLine2(e.style.line(), x, y, x+sampleWidth, y)
		e.style.drawMarker(c, vg.Point{X: x + sampleWidth/2, Y: y})
		l.write(c, vg.Point{X: x + sampleWidth + sampleGap, Y: y - labelSize/3}, anchorStart, labelSize, e.name, "")
		x += e.width + legendGap
	}
}

// drawPanel takes the canvas of the panel's frame, and writes around it.
func (l *curvesPicture) drawPanel(c draw.Canvas, p Panel) {
	l.drawAxes(c, p)
	l.write(c, vg.Point{X: c.Min.X, Y: c.Max.Y + 5}, anchorStart, titleSize, l.fit(p.Title, titleSize, c.Size().X), "")
	l.write(c, c.Center(), anchorMiddle, labelSize, p.Note, "")
	for i, curve := range p.Curves {
		style := StyleOf(i)
		for _, run := range curve.Runs {
			points := make([]vg.Point, len(run))
			for j, point := range run {
				points[j] = vg.Point{X: c.X(point.X), Y: c.Y(point.Y)}
				style.drawMarker(c, points[j])
			}
			if len(points) > 1 {
				c.StrokeLines(style.line(), points)
			}
		}
	}
}

func (l *curvesPicture) drawAxes(c draw.Canvas, p Panel) {
	ink := draw.LineStyle{Color: color.Black, Width: 0.5}
	grid := draw.LineStyle{Color: color.Gray{Y: 0xe0}, Width: 0.4}
	for _, tick := range p.X.Ticks {
		x := c.X(tick.Position)
		c.StrokeLine2(ink, x, c.Min.Y, x, c.Min.Y-tickLength)
		l.write(c, vg.Point{X: x, Y: c.Min.Y - tickLength - tickSize - 2}, anchorMiddle, tickSize, tick.Label, tick.Power)
	}
	var widest vg.Length
	for _, tick := range p.Y.Ticks {
		y := c.Y(tick.Position)
		c.StrokeLine2(grid, c.Min.X, y, c.Max.X, y)
		c.StrokeLine2(ink, c.Min.X, y, c.Min.X-tickLength, y)
		widest = max(widest, l.write(c, vg.Point{X: c.Min.X - tickLength - 2, Y: y - tickSize/3.0}, anchorEnd, tickSize, tick.Label, tick.Power))
	}
	c.SetLineStyle(ink)
	c.Stroke(c.Path())
	l.write(c, vg.Point{X: c.Center().X, Y: c.Min.Y - paddingBelow + labelSize}, anchorMiddle, labelSize, l.fit(p.X.Label, labelSize, c.Size().X), "")
	l.writeUpwards(c, vg.Point{X: c.Min.X - tickLength - widest - 7, Y: c.Center().Y}, anchorMiddle, labelSize, p.Y.Label)
}

func (s Style) line() draw.LineStyle {
	line := draw.LineStyle{Color: s.Color, Width: 1}
	for _, dash := range s.Dashes {
		line.Dashes = append(line.Dashes, vg.Length(dash))
	}
	return line
}

func (s Style) drawMarker(c draw.Canvas, at vg.Point) {
	c.SetLineStyle(draw.LineStyle{Color: s.Color, Width: 0.9})
	c.Stroke(outline(s.Marker, at))
}
