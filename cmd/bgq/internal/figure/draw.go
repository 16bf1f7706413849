package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The figure is as wide as the text of a two-column paper. Lengths are in points.
const (
	figureWidth = 7 * vg.Inch
	margin      = 8
	panelWidth  = (figureWidth - 2*margin) / 2
	panelHeight = 180

	// The room around a panel's frame.
	roomLeft, roomRight, roomBelow, roomAbove = 48, 6, 34, 20

	titleSize, labelSize, tickSize = 9.5, 9, 8
	tickLength                     = 3

	legendRow, legendGap, sampleWidth, sampleGap = 14, 16, 30, 5
)

// A sheet is the whole figure: a legend, and under it the panels, two to a row.
type sheet struct {
	*typesetter
	legend [][]entry // by row
	panels []Panel
}

// An entry is one graph in the legend.
type entry struct {
	name  string
	style Style
	width vg.Length
}

func newSheet(t *typesetter, graphs []Graph) *sheet {
	s := &sheet{typesetter: t, panels: Panels(graphs)}
	const rowWidth = figureWidth - 2*margin
	var free vg.Length
	for i, g := range graphs {
		name := t.fit(g.Info.Name, labelSize, rowWidth-sampleWidth-sampleGap)
		e := entry{name, StyleOf(i), sampleWidth + sampleGap + t.width(name, labelSize)}
		if e.width > free {
			s.legend, free = append(s.legend, nil), rowWidth
		}
		last := len(s.legend) - 1
		s.legend[last], free = append(s.legend[last], e), free-e.width-legendGap
	}
	return s
}

func (s *sheet) height() vg.Length {
	return vg.Length(2*margin + len(s.legend)*legendRow + len(s.panels)/2*panelHeight)
}

func (s *sheet) draw(c draw.Canvas) {
	c.SetColor(color.White)
	c.Fill(c.Path())
	top := c.Max.Y - margin
	for _, row := range s.legend {
		s.drawLegendRow(c, row, top-legendRow/2)
		top -= legendRow
	}
	for i, p := range s.panels {
		corner := vg.Point{X: margin + vg.Length(i%2)*panelWidth, Y: top - vg.Length(i/2+1)*panelHeight}
		s.drawPanel(draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{
			Min: corner.Add(vg.Point{X: roomLeft, Y: roomBelow}),
			Max: corner.Add(vg.Point{X: panelWidth - roomRight, Y: panelHeight - roomAbove}),
		}}, p)
	}
}

func (s *sheet) drawLegendRow(c draw.Canvas, row []entry, y vg.Length) {
	x := (figureWidth + legendGap) / 2
	for _, e := range row {
		x -= (e.width + legendGap) / 2
	}
	for _, e := range row {
		c.StrokeLine2(e.style.line(), x, y, x+sampleWidth, y)
		e.style.drawMarker(c, vg.Point{X: x + sampleWidth/2, Y: y})
		s.write(c, vg.Point{X: x + sampleWidth + sampleGap, Y: y - labelSize/3}, start, labelSize, e.name, "")
		x += e.width + legendGap
	}
}

// drawPanel takes the canvas of the panel's frame, and writes around it.
func (s *sheet) drawPanel(c draw.Canvas, p Panel) {
	s.drawAxes(c, p)
	s.write(c, vg.Point{X: c.Min.X, Y: c.Max.Y + 5}, start, titleSize, s.fit(p.Title, titleSize, c.Size().X), "")
	s.write(c, c.Center(), middle, labelSize, p.Note, "")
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

func (s *sheet) drawAxes(c draw.Canvas, p Panel) {
	ink := draw.LineStyle{Color: color.Black, Width: 0.5}
	grid := draw.LineStyle{Color: color.Gray{Y: 0xe0}, Width: 0.4}
	for _, tick := range p.X.Ticks {
		x := c.X(tick.Position)
		c.StrokeLine2(ink, x, c.Min.Y, x, c.Min.Y-tickLength)
		s.write(c, vg.Point{X: x, Y: c.Min.Y - tickLength - tickSize - 2}, middle, tickSize, tick.Label, tick.Power)
	}
	var widest vg.Length
	for _, tick := range p.Y.Ticks {
		y := c.Y(tick.Position)
		c.StrokeLine2(grid, c.Min.X, y, c.Max.X, y)
		c.StrokeLine2(ink, c.Min.X, y, c.Min.X-tickLength, y)
		widest = max(widest, s.write(c, vg.Point{X: c.Min.X - tickLength - 2, Y: y - tickSize/3.0}, end, tickSize, tick.Label, tick.Power))
	}
	c.SetLineStyle(ink)
	c.Stroke(c.Path())
	s.write(c, vg.Point{X: c.Center().X, Y: c.Min.Y - roomBelow + labelSize}, middle, labelSize, s.fit(p.X.Label, labelSize, c.Size().X), "")
	c.Push()
	c.Translate(vg.Point{X: c.Min.X - tickLength - widest - 7, Y: c.Center().Y})
	c.Rotate(math.Pi / 2)
	s.write(c, vg.Point{}, middle, labelSize, p.Y.Label, "")
	c.Pop()
}

func (s Style) line() draw.LineStyle {
	line := draw.LineStyle{Color: s.Color, Width: 1}
	for _, dash := range s.Dashes {
		line.Dashes = append(line.Dashes, vg.Length(dash))
	}
	return line
}

func (s Style) drawMarker(c draw.Canvas, at vg.Point) {
	var outline vg.Path
	for _, corner := range s.Marker {
		outline.Line(at.Add(vg.Point{X: vg.Length(corner.X), Y: vg.Length(corner.Y)}))
	}
	outline[0].Type = vg.MoveComp
	outline.Close()
	c.SetLineStyle(draw.LineStyle{Color: s.Color, Width: 0.9})
	c.Stroke(outline)
}
