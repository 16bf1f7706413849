package figure

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/bgq/bgq/cmd/bgq/internal/network"
	"github.com/bgq/bgq/store"
)

// communityColors are Okabe and Ito's for colour blindness, with the most distinct first.
var communityColors = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0x56, 0xb4, 0xe9, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0xf0, 0xe4, 0x42, 0xff},
}

var (
	white = color.RGBA{0xff, 0xff, 0xff, 0xff}
	grey  = color.RGBA{0x70, 0x70, 0x70, 0xff}
)

// communityColor is grey once the colours have run out, since a repeated one would mislead.
func communityColor(community int) color.RGBA {
	if community > len(communityColors) {
		return grey
	}
	return communityColors[community-1]
}

// paler mixes a colour with light grey, since yellow mixed with white would vanish.
func paler(c color.RGBA) color.RGBA {
	return color.RGBA{c.R/2 + 0x6c, c.G/2 + 0x6c, c.B/2 + 0x6c, 0xff}
}

// sideShapes are a circle and a square of about the same area.
var sideShapes = [2][]Point{polygon(24, 0, network.Radius), polygon(4, 45, 1.27*network.Radius)}

// swatch has the shape of neither side.
var swatch = []Point{{-4, -2}, {4, -2}, {4, 2}, {-4, 2}}

// A nodeMarker shows a node's side by its shape, and its community by its colour or else by a number.
type nodeMarker struct {
	shape  []Point
	color  color.RGBA
	number string
}

func markerOf(side store.Side, n network.Node) nodeMarker {
	switch {
	case len(n.Neighbors) == 0:
		return nodeMarker{shape: sideShapes[side], color: white}
	case n.Community > len(communityColors):
		return nodeMarker{shape: sideShapes[side], color: white, number: strconv.Itoa(n.Community)}
	}
	return nodeMarker{shape: sideShapes[side], color: communityColor(n.Community)}
}

func (t *typesetter) drawNode(c draw.Canvas, m nodeMarker, at vg.Point) {
	path := outline(m.shape, at)
	c.SetColor(m.color)
	c.Fill(path)
	c.SetLineStyle(draw.LineStyle{Color: color.Gray{Y: 0x30}, Width: 0.45})
	c.Stroke(path)
	size := min(5.2, 11.5/vg.Length(max(1, len(m.number))))
	t.write(c, at.Sub(vg.Point{Y: 0.35 * size}), anchorMiddle, size, m.number, "")
}

// A keyEntry explains a marker.
type keyEntry struct {
	marker nodeMarker
	text   string
}

const keyIndent, keySpacing = 2*network.Radius + 3, 10

// keyEntries explains the shapes, and each kind of community that the drawing has.
func (p *networkPicture) keyEntries() (entries []keyEntry) {
	for side, name := range SideNames(Graph{Info: p.partition.Info}) {
		name = p.fit(name, tickSize, minNetworkWidth-keyIndent)
		entries = append(entries, keyEntry{nodeMarker{shape: sideShapes[side], color: paler(grey)}, name})
	}
	prefix := "community "
	for i, ink := range communityColors {
		if slices.ContainsFunc(p.markers, func(m nodeMarker) bool { return m.color == ink }) {
			entries = append(entries, keyEntry{nodeMarker{shape: swatch, color: ink}, fmt.Sprint(prefix, i+1)})
			prefix = ""
		}
	}
	if slices.ContainsFunc(p.markers, func(m nodeMarker) bool { return m.number != "" }) {
		marker := nodeMarker{shape: sideShapes[store.Left], color: white, number: strconv.Itoa(len(communityColors) + 1)}
		entries = append(entries, keyEntry{marker, "smaller communities, by number"})
	}
	if p.isolated > 0 {
		entries = append(entries, keyEntry{nodeMarker{shape: swatch, color: white}, "isolated"})
	}
	return entries
}

// wrapKey breaks the entries into rows of a width.
func (p *networkPicture) wrapKey(entries []keyEntry, width vg.Length) (rows [][]keyEntry) {
	var free vg.Length
	for _, e := range entries {
		needed := keyIndent + p.width(e.text, tickSize)
		if needed > free {
			rows = append(rows, nil)
			free = width
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
		free -= needed + keySpacing
	}
	return rows
}

func (p *networkPicture) drawKey(c draw.Canvas) {
	for i, row := range p.key {
		at := vg.Point{X: c.Min.X, Y: c.Min.Y + (vg.Length(len(p.key)-i)-0.5)*legendRow}
		for _, e := range row {
			p.drawNode(c, e.marker, at.Add(vg.Point{X: network.Radius}))
			at.X += keyIndent
			at.X += p.write(c, at.Sub(vg.Point{Y: tickSize / 3.0}), anchorStart, tickSize, e.text, "") + keySpacing
		}
	}
}
