package figure

import (
	"context"
	"image/color"
	"io"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/bgq/bgq/cmd/bgq/internal/network"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

const (
	nodeLabelSize = 7
	// minNetworkWidth holds a heading and any entry of the key.
	minNetworkWidth = 300
	keyGap          = 8
)

// labelBackground dims the edges behind a label, but does not hide where they go.
var labelBackground = color.NRGBA{0xff, 0xff, 0xff, 0xa0}

// A networkPicture is a heading, a drawing of a graph, and a key.
type networkPicture struct {
	*typesetter
	partition             *query.Partition
	communities, isolated int
	// These are by node, with the left side first.
	nodes   []network.Node
	labels  []string
	markers []nodeMarker

	drawing vg.Point // its size
	key     [][]keyEntry
}

// WriteNetwork draws a graph of at most network.MaxNodes nodes, with all its labels.
func WriteNetwork(ctx context.Context, w io.Writer, format Format, partition *query.Partition) error {
	t, err := newTypesetter(format == SVG)
	if err != nil {
		return err
	}
	t.fixedWidths = true
	p := &networkPicture{typesetter: t, partition: partition}
	for _, side := range store.Sides() {
		for node := range uint32(partition.Graph.NumNodes(side)) {
			p.addNode(side, node)
		}
	}
	size, err := network.Arrange(ctx, p.nodes, (figureWidth - 2*margin).Points())
	if err != nil {
		return err
	}
	p.drawing = point(size)
	p.key = p.wrapKey(p.keyEntries(), p.innerWidth())
	return write(ctx, w, format, t, p)
}

func (p *networkPicture) addNode(side store.Side, node uint32) {
	g := p.partition.Graph
	label := p.fitLabel(g.Labels(side).Label(node), nodeLabelSize)
	n := network.Node{
		Community:         int(p.partition.Community[side][node]),
		LabelSize:         r2.Vec{X: p.width(label, nodeLabelSize).Points(), Y: nodeLabelSize},
		LabelMayBeShorter: p.mayBeShorter(label),
	}
	firstNodes := [2]int{0, g.NumNodes(store.Left)}
	for _, neighbor := range g.Neighbors(side, node) {
		n.Neighbors = append(n.Neighbors, firstNodes[side.Other()]+int(neighbor))
	}
	p.nodes = append(p.nodes, n)
	p.labels = append(p.labels, label)
	p.markers = append(p.markers, markerOf(side, n))
	p.communities = max(p.communities, n.Community)
	if len(n.Neighbors) == 0 {
		p.isolated++
	}
}

func point(v r2.Vec) vg.Point { return vg.Point{X: vg.Length(v.X), Y: vg.Length(v.Y)} }

func (p *networkPicture) innerWidth() vg.Length { return max(p.drawing.X, minNetworkWidth) }
func (p *networkPicture) keyHeight() vg.Length  { return keyGap + vg.Length(len(p.key))*legendRow }

func (p *networkPicture) size() vg.Point {
	return vg.Point{X: 2*margin + p.innerWidth(), Y: 2*margin + headingHeight + p.drawing.Y + p.keyHeight()}
}

func (p *networkPicture) draw(c draw.Canvas) {
	c = draw.Crop(c, margin, -margin, margin, -margin)
	p.writeHeading(c, p.partition.Info.Name, DescribeCommunities(p.communities, p.isolated, p.partition.Modularity))
	origin := vg.Point{X: c.Center().X - p.drawing.X/2, Y: c.Min.Y + p.keyHeight()}
	p.drawEdges(c, origin, false)
	p.drawEdges(c, origin, true)
	for i, n := range p.nodes {
		p.drawNode(c, p.markers[i], origin.Add(point(n.At)))
		label := vg.Rectangle{Min: origin.Add(point(n.Label.Min)), Max: origin.Add(point(n.Label.Max))}
		c.SetColor(labelBackground)
		c.Fill(label.Path())
		baseline := label.Min.Add(vg.Point{Y: 0.22 * nodeLabelSize})
		p.write(c, baseline, anchorStart, nodeLabelSize, p.labels[i], "")
	}
	p.drawKey(c)
}

// drawEdges draws either the edges inside communities or those between them. They are
// pale, so that a label can be read across them, and thinner the more they are.
func (p *networkPicture) drawEdges(c draw.Canvas, origin vg.Point, inside bool) {
	edges := float64(p.partition.Graph.NumEdges())
	line := draw.LineStyle{Color: color.Gray{Y: 0xcc}, Width: vg.Length(min(0.6, 15/math.Sqrt(edges)))}
	if inside {
		line.Width *= 1.4
	}
	for i, n := range p.nodes {
		if inside {
			line.Color = paler(communityColor(n.Community))
		}
		for _, j := range n.Neighbors {
			if i < j && inside == (n.Community == p.nodes[j].Community) {
				from, to := origin.Add(point(n.At)), origin.Add(point(p.nodes[j].At))
				c.StrokeLine2(line, from.X, from.Y, to.X, to.Y)
			}
		}
	}
}
