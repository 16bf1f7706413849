package report

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"html/template"
	"image/color"
	"image/png"
	"slices"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
	"github.com/bgq/bgq/cmd/bgq/internal/matrix"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

const (
	listedCommunities = 5
	// maxAxisLabels can be read along a matrix on a phone.
	maxAxisLabels = 30
	// usualFrame is about the side of a matrix on a screen, in points.
	usualFrame = 260
)

// graphCommunities hold a graph's matrix and its largest communities.
type graphCommunities struct {
	Graph   figure.Graph
	Matrix  *matrix.Matrix
	Sides   [2]string
	Largest []query.Community // only those with an edge inside
}

func describeCommunities(ctx context.Context, g figure.Graph, p *query.Partition) (graphCommunities, error) {
	m, err := matrix.New(ctx, p)
	if err != nil {
		return graphCommunities{}, err
	}
	all, err := p.Communities(ctx)
	if err != nil {
		return graphCommunities{}, err
	}
	all = slices.DeleteFunc(all, func(c query.Community) bool { return c.Edges == 0 })
	// The copy lets the other communities go.
	largest := slices.Clone(all[:min(len(all), listedCommunities)])
	return graphCommunities{g, m, figure.SideNames(g), largest}, nil
}

// imageURL holds a matrix with a pixel for each cell.
func imageURL(m *matrix.Matrix, scale matrix.Scale) (template.URL, error) {
	var file bytes.Buffer
	err := png.Encode(&file, m.Image(scale))
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(file.Bytes())), err
}

func axisLabels(a matrix.Axis) []string {
	if len(a.Labels) > maxAxisLabels {
		return nil
	}
	return a.Labels
}

// gridLines returns the places between the labelled cells of an axis.
func gridLines(a matrix.Axis) (places []float64) {
	for i := 1; i < len(axisLabels(a)); i++ {
		places = append(places, float64(i)/float64(a.Cells))
	}
	return places
}

// numberedBlocks returns the blocks whose numbers have room beside the matrix.
func numberedBlocks(m *matrix.Matrix) (blocks []matrix.Block) {
	const lineHeight = 0.055 // as a share of a matrix on a phone
	var next float64
	for _, b := range m.Blocks {
		middle := b.Spans[store.Left].Middle()
		if middle >= next {
			blocks = append(blocks, b)
			next = middle + lineHeight
		}
	}
	return blocks
}

func outlineWidth(m *matrix.Matrix, b matrix.Block) string {
	return pixels(m.OutlineWidth(b, usualFrame))
}

func finePercent(share float64) string { return fmt.Sprintf("%.2f%%", 100*share) }

func hexColor(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
