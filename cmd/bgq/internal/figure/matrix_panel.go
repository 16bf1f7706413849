package figure

import (
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/bgq/bgq/cmd/bgq/internal/matrix"
	"github.com/bgq/bgq/store"
)

const (
	// An axis title lies above and to the left of a frame, and the communities' numbers below and to the right.
	axisTitleRoom, numbersRoom = 14, 16
	numberSize                 = 7
	notesHeight                = 2 * lineHeight

	// A frame without labels fills the figure's width, alone or with one other.
	largeFrame = figureWidth - 2*margin - axisTitleRoom - numbersRoom
	smallFrame = (figureWidth-2*margin-matrixGap)/2 - axisTitleRoom - numbersRoom

	// A labelled cell is as large as lets the frame fit in labelledFrame, within limits.
	labelledFrame, minCell, maxCell = 380, 6, 13
	labelGap                        = 3
	// titleLength is allowed to the title of the rows, however few they are.
	titleLength = 90
)

// A matrixPanel is one matrix in a frame, with all that is written around it.
type matrixPanel struct {
	*typesetter
	matrix   *matrix.Matrix
	axes     [2]panelAxis // by side
	fontSize vg.Length    // of the labels
}

// A panelAxis is the rows or the columns of a panel.
type panelAxis struct {
	length    vg.Length
	labels    []string
	labelRoom vg.Length
}

func newSmallPanel(t *typesetter, m *matrix.Matrix) matrixPanel {
	return matrixPanel{typesetter: t, matrix: m, axes: [2]panelAxis{{length: smallFrame}, {length: smallFrame}}}
}

func newLargePanel(t *typesetter, m *matrix.Matrix) matrixPanel {
	if m.Info.Edges == 0 {
		return newSmallPanel(t, m)
	}
	labels := max(1, len(m.Axes[store.Left].Labels), len(m.Axes[store.Right].Labels))
	cell := min(max(labelledFrame/vg.Length(labels), minCell), maxCell)
	p := matrixPanel{typesetter: t, matrix: m, fontSize: min(tickSize, 0.88*cell)}
	for side, axis := range m.Axes {
		a := &p.axes[side]
		for _, label := range axis.Labels {
			label = t.fitLabel(label, p.fontSize)
			a.labels = append(a.labels, label)
			a.labelRoom = max(a.labelRoom, t.width(label, p.fontSize)+labelGap)
		}
		a.length = cell * vg.Length(len(a.labels))
	}
	for side := range p.axes {
		if p.axes[side].labels == nil {
			p.axes[side].length = largeFrame - p.axes[store.Side(side).Other()].labelRoom
		}
	}
	return p
}

func (p matrixPanel) size() vg.Point {
	rows, columns := p.axes[store.Left], p.axes[store.Right]
	return vg.Point{
		X: axisTitleRoom + max(rows.labelRoom+columns.length, smallFrame) + numbersRoom,
		Y: headingHeight + axisTitleRoom + columns.labelRoom + max(rows.length+numbersRoom+numberSize, p.width(p.rowsTitle(), labelSize)) + notesHeight,
	}
}

func (p matrixPanel) draw(c draw.Canvas, scale matrix.Scale) {
	m, rows, columns := p.matrix, p.axes[store.Left], p.axes[store.Right]
	p.writeHeading(c, m.Info.Name, DescribeCommunities(m.Communities, m.Isolated, m.Modularity))
	left := c.Min.X + axisTitleRoom + rows.labelRoom
	top := c.Max.Y - headingHeight - axisTitleRoom - columns.labelRoom
	frame := within(c, left, top, vg.Point{X: columns.length, Y: rows.length})
	p.drawFrame(frame, scale)
	p.writeAxisTitles(c, frame)
	p.writeLabels(frame)
	p.writeNumbers(frame)
	for i, note := range MatrixNotes(m) {
		p.write(c, vg.Point{X: c.Min.X, Y: c.Min.Y + notesHeight - vg.Length(i+1)*lineHeight + 2}, anchorStart, tickSize, note, "")
	}
}

func (p matrixPanel) rowsTitle() string {
	return p.fit(AxisTitles(p.matrix)[store.Left], labelSize, max(p.axes[store.Left].length, titleLength))
}

// writeAxisTitles centres each title on its axis, as far as that keeps it inside the panel.
func (p matrixPanel) writeAxisTitles(panel, frame draw.Canvas) {
	down := p.rowsTitle()
	y := min(frame.Center().Y, frame.Max.Y-p.width(down, labelSize)/2)
	p.writeUpwards(panel, vg.Point{X: panel.Min.X + labelSize - 1, Y: y}, anchorMiddle, labelSize, down)

	across := p.fit(AxisTitles(p.matrix)[store.Right], labelSize, panel.Max.X-frame.Min.X)
	x := max(frame.Center().X, frame.Min.X+p.width(across, labelSize)/2)
	p.write(panel, vg.Point{X: x, Y: panel.Max.Y - headingHeight - labelSize + 1}, anchorMiddle, labelSize, across, "")
}

func (p matrixPanel) writeLabels(frame draw.Canvas) {
	rows, columns := p.axes[store.Left], p.axes[store.Right]
	x, align := frame.Min.X-labelGap, anchorEnd
	if slices.ContainsFunc(rows.labels, p.mayBeShorter) {
		x, align = frame.Min.X-rows.labelRoom, anchorStart
	}
	for i, label := range rows.labels {
		y := frame.Y(1 - (float64(i)+0.5)/float64(len(rows.labels)))
		p.write(frame, vg.Point{X: x, Y: y - p.fontSize/3}, align, p.fontSize, label, "")
	}
	for i, label := range columns.labels {
		x := frame.X((float64(i) + 0.5) / float64(len(columns.labels)))
		p.writeUpwards(frame, vg.Point{X: x + p.fontSize/3, Y: frame.Max.Y + labelGap}, anchorStart, p.fontSize, label)
	}
}

// writeNumbers numbers the blocks to the right of the frame and below it. It passes
// over a number that would crowd the one before.
func (p matrixPanel) writeNumbers(frame draw.Canvas) {
	if len(p.matrix.Blocks) > 0 {
		p.write(frame, vg.Point{X: frame.Center().X, Y: frame.Min.Y - numbersRoom - 2}, anchorMiddle, numberSize, "community", "")
	}
	lowest, rightmost := frame.Max.Y+numberSize, frame.Min.X-numberSize // of the numbers so far
	for _, block := range p.matrix.Blocks {
		area := blockArea(frame, block)
		number, centre := strconv.Itoa(block.Community), area.Center()
		if centre.Y <= lowest-1.2*numberSize {
			frame.StrokeLine2(frameLine, frame.Max.X, centre.Y, frame.Max.X+2, centre.Y)
			p.write(frame, vg.Point{X: frame.Max.X + 4, Y: centre.Y - numberSize/3.0}, anchorStart, numberSize, number, "")
			lowest = centre.Y
		}
		half := p.width(number, numberSize) / 2
		if centre.X-half >= rightmost+numberSize/2.0 {
			frame.StrokeLine2(frameLine, centre.X, frame.Min.Y, centre.X, frame.Min.Y-2)
			p.write(frame, vg.Point{X: centre.X, Y: frame.Min.Y - numberSize - 2}, anchorMiddle, numberSize, number, "")
			rightmost = centre.X + half
		}
	}
}
