// Package figure draws the paper's four panels of curves, the matrix and the network
// as SVG, PNG or PDF. The same graphs give the same bytes.
//
// The layout is its own, because the report draws the same panels and captions in
// HTML. Of gonum/plot it uses the canvases.
package figure

import (
	"context"
	"fmt"
	"image/color"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store"
)

// A Format is a kind of picture, named by its extension.
type Format string

// The formats.
const (
	SVG Format = "svg"
	PNG Format = "png"
	PDF Format = "pdf"
)

// Formats lists the formats.
var Formats = []Format{SVG, PNG, PDF}

const dotsPerInch = 300

// A picture is laid out, and can be drawn on a white canvas of its size.
type picture interface {
	size() vg.Point
	draw(draw.Canvas)
}

// write draws a picture that was laid out with a typesetter.
func write(ctx context.Context, w io.Writer, format Format, t *typesetter, p picture) error {
	size := p.size()
	var canvas vg.CanvasWriterTo
	switch format {
	case SVG:
		canvas = &svgCanvas{Canvas: vgsvg.New(size.X, size.Y), typesetter: t}
	case PNG:
		const pixelBytes = 8 // in the image and its mask, with room to encode them
		if err := memory.Reserve(int64(pixelBytes*size.X.Dots(dotsPerInch)*size.Y.Dots(dotsPerInch)), 0); err != nil {
			return err
		}
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(dotsPerInch))}
	case PDF:
		canvas = newPDFCanvas(size.X, size.Y)
	default:
		return fmt.Errorf("a figure cannot be drawn as %q", format)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	p.draw(page)
	if t.usedCodes {
		store.ObserverFrom(ctx).Notice("the figure's font lacks some characters of the names, so their codes stand in; SVG keeps them")
	}
	_, err := canvas.WriteTo(w)
	return err
}
