package figure

import (
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
)

// Shorten makes a user's text fit to show in at most so many characters. It spells
// out control characters, and cuts from the middle, since names often differ at the end.
func Shorten(text string, most int) string {
	// XML allows neither of these two.
	runes := []rune(strings.NewReplacer("\ufffe", "\ufffd", "\uffff", "\ufffd").Replace(console.Escape(text, "")))
	if len(runes) <= most {
		return string(runes)
	}
	return string(runes[:most/2]) + "…" + string(runes[len(runes)-(most-1)/2:])
}

// A typesetter measures and draws lines of text in the figure's one font.
type typesetter struct {
	font *opentype.Font
	// viewerFonts says that the viewer supplies the characters that the font lacks.
	viewerFonts bool
	// fixedWidths makes an SVG state the width of each text, so that labels that are
	// set close stay apart in a viewer that has only a wider font.
	fixedWidths bool
	// usedCodes says that some character had to be written as its code.
	usedCodes bool
}

func newTypesetter(viewerFonts bool) (*typesetter, error) {
	parsed, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		return nil, fmt.Errorf("reading the built-in font: %w", err)
	}
	return &typesetter{font: parsed, viewerFonts: viewerFonts}, nil
}

func (t *typesetter) face(size vg.Length) *font.Face {
	return &font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Face: t.font}
}

// hasGlyph denies Hebrew, which the font has but the canvases would write backwards.
func (t *typesetter) hasGlyph(r rune) bool {
	glyph, err := t.font.GlyphIndex(nil, r)
	return err == nil && glyph != 0 && r <= 0xffff && !unicode.Is(unicode.Hebrew, r)
}

func (t *typesetter) width(text string, size vg.Length) vg.Length {
	var foreign vg.Length
	known := strings.Map(func(r rune) rune {
		if t.hasGlyph(r) {
			return r
		}
		foreign += 1.25 * size // as wide as an emoji
		return -1
	}, text)
	return t.face(size).Width(known) + foreign
}

// longestLine is more characters than fit across the figure.
const longestLine = 200

// fit returns a text in characters that can be drawn, shortened to a width.
func (t *typesetter) fit(text string, size, width vg.Length) string {
	var drawable strings.Builder
	for _, r := range Shorten(text, longestLine) {
		if t.viewerFonts || t.hasGlyph(r) {
			drawable.WriteRune(r)
		} else {
			drawable.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
			t.usedCodes = true
		}
	}
	text = drawable.String()
	for most := min(len(text), longestLine); most > 0 && t.width(text, size) > width; most-- {
		text = Shorten(drawable.String(), most)
	}
	return text
}

// A node's label has at most longestLabel characters, and is at most widestLabel times as wide as its size.
const longestLabel, widestLabel = 40, 20

// fitLabel is fit for the label of a node.
func (t *typesetter) fitLabel(label string, size vg.Length) string {
	return t.fit(Shorten(label, longestLabel), size, widestLabel*size)
}

// mayBeShorter reports whether a text's width is only an upper bound, as the viewer's fonts decide it.
func (t *typesetter) mayBeShorter(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return !t.hasGlyph(r) })
}

// An anchor is the share of a text's width that lies left of its place.
type anchor vg.Length

const (
	anchorStart  anchor = 0
	anchorMiddle anchor = 0.5
	anchorEnd    anchor = 1
)

// write draws a text, with a raised power after it, on the baseline through a place.
// It returns the width of the two.
func (t *typesetter) write(c vg.Canvas, at vg.Point, a anchor, size vg.Length, text, power string) vg.Length {
	small, width := 0.75*size, t.width(text, size)
	whole := width + t.width(power, small)
	at.X -= vg.Length(a) * whole
	c.SetColor(color.Black)
	if text != "" {
		c.FillString(*t.face(size), at, text)
	}
	if power != "" {
		c.FillString(*t.face(small), at.Add(vg.Point{X: width, Y: 0.42 * size}), power)
	}
	return whole
}

// writeUpwards is write for a text that is turned to run up the page.
func (t *typesetter) writeUpwards(c vg.Canvas, at vg.Point, a anchor, size vg.Length, text string) {
	c.Push()
	c.Translate(at)
	c.Rotate(math.Pi / 2)
	t.write(c, vg.Point{}, a, size, text, "")
	c.Pop()
}
