package figure

import (
	"bytes"
	"image"
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/bgq/bgq/cmd/bgq/internal/matrix"
	"github.com/bgq/bgq/store"
)

var frameLine = draw.LineStyle{Color: color.Black, Width: 0.5}

// drawFrame draws the cells, and over them the outlines of the blocks.
func (p matrixPanel) drawFrame(frame draw.Canvas, scale matrix.Scale) {
	rows, columns := len(p.axes[store.Left].labels), len(p.axes[store.Right].labels)
	switch {
	case p.matrix.Info.Edges == 0:
		p.write(frame, frame.Center(), anchorMiddle, labelSize, "No edges", "")
	case rows > 0 && columns > 0:
		drawSquares(frame, p.matrix.Edges)
	default:
		frame.DrawImage(frame.Rectangle, enlarge(p.matrix.Image(scale), frame.Size()))
	}
	drawGrid(frame, rows, columns)
	frame.SetLineStyle(frameLine)
	frame.Stroke(frame.Path())
	for _, block := range p.matrix.Blocks {
		width := p.matrix.OutlineWidth(block, max(frame.Size().X, frame.Size().Y).Points())
		frame.SetLineStyle(draw.LineStyle{Color: matrix.OutlineColor, Width: vg.Length(width)})
		frame.Stroke(blockArea(frame, block).Path())
	}
}

func blockArea(frame draw.Canvas, block matrix.Block) draw.Canvas {
	rows, columns := block.Spans[store.Left], block.Spans[store.Right]
	size := vg.Point{X: frame.Size().X * vg.Length(columns.Length()), Y: frame.Size().Y * vg.Length(rows.Length())}
	return within(frame, frame.X(columns.From), frame.Y(1-rows.From), size)
}

// drawSquares draws each edge of an exact matrix as a shape.
func drawSquares(frame draw.Canvas, edges [][]uint32) {
	side := frame.Size().Y / vg.Length(len(edges))
	for y, row := range edges {
		for x, count := range row {
			if count > 0 {
				left, top := frame.Min.X+vg.Length(x)*side, frame.Max.Y-vg.Length(y)*side
				fill(within(frame, left, top, vg.Point{X: side, Y: side}), matrix.EdgeColor)
			}
		}
	}
}

// drawGrid leads the eye from a label to its cells.
func drawGrid(frame draw.Canvas, rows, columns int) {
	line := draw.LineStyle{Color: color.Gray{Y: 0xdc}, Width: 0.35}
	for row := 1; row < rows; row++ {
		y := frame.Y(float64(row) / float64(rows))
		frame.StrokeLine2(line, frame.Min.X, y, frame.Max.X, y)
	}
	for column := 1; column < columns; column++ {
		x := frame.X(float64(column) / float64(columns))
		frame.StrokeLine2(line, x, frame.Min.Y, x, frame.Max.Y)
	}
}

// enlarge repeats pixels until an image of a size has the resolution of print. Its
// cells then stay crisp in the viewers that smooth every image.
func enlarge(small *image.Paletted, size vg.Point) *image.Paletted {
	cells := small.Rect.Size()
	across := int(size.X.Dots(dotsPerInch))/cells.X + 1
	down := int(size.Y.Dots(dotsPerInch))/cells.Y + 1
	large := image.NewPaletted(image.Rect(0, 0, across*cells.X, down*cells.Y), small.Palette)
	row := make([]uint8, large.Stride)
	for y := range cells.Y {
		for x := range row {
			row[x] = small.ColorIndexAt(x/across, y)
		}
		copy(large.Pix[y*down*large.Stride:], bytes.Repeat(row, down))
	}
	return large
}
