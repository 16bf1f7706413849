package matrix

import (
	"image"
	"image/color"

	"github.com/bgq/bgq/store"
)

var (
	// EdgeColor fills the cells of an exact matrix.
	EdgeColor = color.RGBA{0x14, 0x47, 0x82, 0xff}
	// OutlineColor is Okabe and Ito's vermilion, which no one takes for a blue.
	OutlineColor = color.RGBA{0xd5, 0x5e, 0x00, 0xff}
)

// Image has a pixel for each cell, which is white if the cell has no edge. The scale
// must have been made for the matrix.
func (m *Matrix) Image(scale Scale) *image.Paletted {
	if m.Exact() {
		scale = Scale{{1, EdgeColor}}
	}
	palette := color.Palette{color.White}
	for _, shade := range scale {
		palette = append(palette, shade.Color)
	}
	picture := image.NewPaletted(image.Rect(0, 0, m.Axes[store.Right].Cells, m.Axes[store.Left].Cells), palette)
	for y, row := range m.Edges {
		for x, edges := range row {
			picture.SetColorIndex(x, y, scale.shadesUpTo(edges))
		}
	}
	return picture
}

// OutlineWidth is thin enough to leave a small block, and the first row of a large one,
// in view. It and the side of the matrix's frame are in points.
func (m *Matrix) OutlineWidth(b Block, frame float64) float64 {
	widest := 0.6
	if m.Exact() {
		widest = 1.1
	}
	side := frame * max(b.Spans[store.Left].Length(), b.Spans[store.Right].Length())
	return min(side/6, widest)
}
