package figure

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/bgq/bgq/cmd/bgq/internal/matrix"
	"github.com/bgq/bgq/store"
)

// DescribeCommunities words the result of a search for communities. It owns up to the
// isolated nodes, which may be most of them.
func DescribeCommunities(communities, isolated int, modularity float64) string {
	text := counted(communities, "community", "communities")
	if isolated > 0 {
		text += " (" + counted(isolated, "isolated node", "isolated nodes") + ")"
	}
	if math.IsNaN(modularity) {
		return text + ", no edges"
	}
	if math.Abs(modularity) < 0.0005 {
		modularity = 0 // so that it has no sign
	}
	return fmt.Sprintf("%s, modularity %.3f", text, modularity)
}

// AxisTitles names the rows and the columns of a matrix, with their numbers.
func AxisTitles(m *matrix.Matrix) (titles [2]string) {
	for side, name := range SideNames(Graph{Info: m.Info}) {
		titles[side] = fmt.Sprintf("%s (%s)", name, comma(m.Axes[side].Nodes))
	}
	return titles
}

// ScaleTitle stands before the shades of a matrix.Scale.
const ScaleTitle = "Edges in a cell, at least"

// MatrixNotes says what the cells and the outlines of a matrix are, in a short sentence each.
func MatrixNotes(m *matrix.Matrix) []string {
	if m.Info.Edges == 0 {
		return nil
	}
	cells := "A filled cell is an edge."
	if !m.Exact() {
		cells = fmt.Sprintf("A cell is %s by %s nodes.", comma(m.Axes[store.Left].NodesPerCell), comma(m.Axes[store.Right].NodesPerCell))
	}
	switch {
	case len(m.Blocks) == 0:
		return []string{cells, "The communities are too small to outline."}
	case !m.BlocksOmitted:
		return []string{cells, "An outline is a community."}
	case len(m.Blocks) == 1:
		return []string{cells, "The largest community is outlined."}
	}
	return []string{cells, fmt.Sprintf("The %d largest communities are outlined.", len(m.Blocks))}
}

func comma(n int) string { return humanize.Comma(int64(n)) }

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return comma(n) + " " + many
}

const (
	lineHeight    = 12
	headingHeight = 2*lineHeight + 6
)

// writeHeading puts a graph's name at the top left of a canvas, and a line under it.
func (t *typesetter) writeHeading(c draw.Canvas, name, line string) {
	at := vg.Point{X: c.Min.X, Y: c.Max.Y - titleSize}
	t.write(c, at, anchorStart, titleSize+1, t.fit(name, titleSize+1, c.Size().X), "")
	at.Y -= lineHeight
	size := tickSize * min(1, c.Size().X/t.width(line, tickSize))
	t.write(c, at, anchorStart, size, line, "")
}
