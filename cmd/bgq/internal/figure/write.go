package figure

import (
	"context"
	"fmt"
	"io"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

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

// Write draws the four panels of some graphs under one legend. The same graphs
// give the same bytes.
func Write(ctx context.Context, w io.Writer, format Format, graphs []Graph) error {
	t, err := newTypesetter(format == SVG)
	if err != nil {
		return err
	}
	l := newLayout(t, graphs)
	var canvas vg.CanvasWriterTo
	switch format {
	case SVG:
		canvas = svgCanvas{vgsvg.New(figureWidth, l.height())}
	case PNG:
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(figureWidth, l.height()), vgimg.UseDPI(dotsPerInch))}
	case PDF:
		canvas = newPDFCanvas(figureWidth, l.height())
	default:
		return fmt.Errorf("a figure cannot be drawn as %q", format)
	}
	l.draw(draw.New(canvas))
	if t.usedCodes {
		store.ObserverFrom(ctx).Notice("the figure's font lacks some characters of the names, so their codes stand in; SVG keeps them")
	}
	_, err = canvas.WriteTo(w)
	return err
}

// An svgCanvas adds fonts of the same widths, for viewers without Liberation Sans.
type svgCanvas struct{ *vgsvg.Canvas }

func (c svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var svg strings.Builder
	if _, err := c.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	// No name can match this, since its quotation marks are escaped.
	const family = `style="font-family:Liberation Sans`
	n, err := io.WriteString(w, strings.ReplaceAll(svg.String(), family, family+",Arial,Helvetica,sans-serif"))
	return int64(n), err
}
