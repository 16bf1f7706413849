package figure

import (
	"context"
	"image/color"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/bgq/bgq/cmd/bgq/internal/matrix"
)

const (
	matrixGap = 14

	swatchWidth, swatchHeight = 22, 8
	scaleHeight               = 26
)

// A matrixPicture is some matrices, two to a row, over the scale that they share.
type matrixPicture struct {
	*typesetter
	panels []matrixPanel // all of one size
	scale  matrix.Scale
}

// WriteMatrices draws at least one matrix. One that is alone has its labels, if it
// has any; several stand side by side without them.
func WriteMatrices(ctx context.Context, w io.Writer, format Format, matrices []*matrix.Matrix) error {
	t, err := newTypesetter(format == SVG)
	if err != nil {
		return err
	}
	t.fixedWidths = true
	p := &matrixPicture{typesetter: t, scale: matrix.NewScale(matrices)}
	for _, m := range matrices {
		if len(matrices) == 1 {
			p.panels = append(p.panels, newLargePanel(t, m))
		} else {
			p.panels = append(p.panels, newSmallPanel(t, m))
		}
	}
	return write(ctx, w, format, t, p)
}

// stride is the distance from one panel to the next, across and down.
func (p *matrixPicture) stride() vg.Point {
	return p.panels[0].size().Add(vg.Point{X: matrixGap, Y: matrixGap})
}

func (p *matrixPicture) size() vg.Point {
	columns, rows := min(2, len(p.panels)), (len(p.panels)+1)/2
	size := vg.Point{
		X: 2*margin + vg.Length(columns)*p.stride().X - matrixGap,
		Y: 2*margin + vg.Length(rows)*p.stride().Y - matrixGap,
	}
	if len(p.scale) > 0 {
		size.X = max(size.X, 2*margin+p.scaleWidth())
		size.Y += scaleHeight
	}
	return size
}

func (p *matrixPicture) draw(c draw.Canvas) {
	for i, panel := range p.panels {
		left := margin + vg.Length(i%2)*p.stride().X
		top := c.Max.Y - margin - vg.Length(i/2)*p.stride().Y
		panel.draw(within(c, left, top, panel.size()), p.scale)
	}
	if len(p.scale) > 0 {
		p.drawScale(c)
	}
}

func (p *matrixPicture) scaleWidth() vg.Length {
	return p.width(ScaleTitle, tickSize) + sampleGap + vg.Length(len(p.scale))*swatchWidth
}

func (p *matrixPicture) drawScale(c draw.Canvas) {
	at := vg.Point{X: margin, Y: margin + 2}
	at.X += p.write(c, at.Add(vg.Point{Y: tickSize + 1}), anchorStart, tickSize, ScaleTitle, "") + sampleGap
	for _, shade := range p.scale {
		fill(within(c, at.X, at.Y+tickSize+swatchHeight, vg.Point{X: swatchWidth, Y: swatchHeight}), shade.Color)
		p.write(c, at.Add(vg.Point{X: swatchWidth / 2}), anchorMiddle, tickSize, shade.Label(), "")
		at.X += swatchWidth
	}
}

// within returns the part of a canvas that has a top left corner and a size.
func within(c draw.Canvas, left, top vg.Length, size vg.Point) draw.Canvas {
	c.Rectangle = vg.Rectangle{Min: vg.Point{X: left, Y: top - size.Y}, Max: vg.Point{X: left + size.X, Y: top}}
	return c
}

func fill(c draw.Canvas, ink color.Color) {
	c.SetColor(ink)
	c.Fill(c.Path())
}
