package figure

import (
	"fmt"
	"io"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// An svgCanvas mends what gonum writes.
type svgCanvas struct {
	*vgsvg.Canvas
	typesetter *typesetter
	textTags   []string // the start of each text's element, in order
}

// No name can match these or textTag, since its quotation marks and brackets are escaped.
var svgRepairs = strings.NewReplacer(
	// Viewers without Liberation Sans get fonts of the same widths.
	`style="font-family:Liberation Sans`, `style="font-family:Liberation Sans,Arial,Helvetica,sans-serif`,
	// An image is a PNG, and its cells keep their corners when it is enlarged.
	`xlink:href="data:image/jpg`, `style="image-rendering:pixelated" preserveAspectRatio="none" xlink:href="data:image/png`,
)

const textTag = "<text "

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	tag := textTag
	if c.typesetter.fixedWidths && !c.typesetter.mayBeShorter(text) {
		tag += fmt.Sprintf(`textLength="%.2f" lengthAdjust="spacingAndGlyphs" `, c.typesetter.width(text, face.Font.Size))
	}
	c.textTags = append(c.textTags, tag)
	c.Canvas.FillString(face, at, text)
}

func (c *svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var svg strings.Builder
	if _, err := c.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	pieces := strings.Split(svgRepairs.Replace(svg.String()), textTag)
	for i, tag := range c.textTags {
		pieces[i] += tag
	}
	n, err := io.WriteString(w, strings.Join(pieces, ""))
	return int64(n), err
}
