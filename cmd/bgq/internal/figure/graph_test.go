package figure

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/bgq/bgq/cmd/bgq/internal/matrix"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func partitionOf(t *testing.T, g *store.Graph) *query.Partition {
	engine := query.NewEngine(storetest.Catalog(t, map[string]*store.Graph{"g": g}), 0)
	defer engine.Close()
	p, err := engine.Partition(t.Context(), "g")
	check(t, err)
	return p
}

func renderMatrix(t *testing.T, format Format, p *query.Partition) []byte {
	m, err := matrix.New(t.Context(), p)
	check(t, err)
	var file bytes.Buffer
	check(t, WriteMatrices(t.Context(), &file, format, []*matrix.Matrix{m}))
	return file.Bytes()
}

func renderNetwork(t *testing.T, format Format, p *query.Partition) []byte {
	var file bytes.Buffer
	check(t, WriteNetwork(t.Context(), &file, format, p))
	return file.Bytes()
}

var graphRenderers = map[string]func(*testing.T, Format, *query.Partition) []byte{"matrix": renderMatrix, "network": renderNetwork}

func matching(edges int) *store.Graph {
	pairs := make([]store.Edge, edges)
	for i := range pairs {
		pairs[i] = store.Edge{Left: uint32(i), Right: uint32(i)}
	}
	return storetest.Numbered(edges, edges, pairs)
}

func TestAwkwardGraphsAreDrawnReproducibly(t *testing.T) {
	for _, c := range []struct {
		kind  string
		graph *store.Graph
		shows string
	}{
		{"matrix", storetest.Numbered(0, 0, nil), "0 communities, no edges"},
		{"network", storetest.Numbered(0, 0, nil), "0 communities, no edges"},
		{"matrix", storetest.Numbered(400, 0, nil), "400 communities (400 isolated nodes), no edges"},
		{"network", storetest.Numbered(2, 1, []store.Edge{{}}), "isolated"},
		{"matrix", storetest.Complete(1, 1), "1 community, modularity 0.000"},
		{"matrix", storetest.Complete(2, 900), "A cell is 1 by 3 nodes."},
		{"matrix", matching(200), "A filled cell is an edge."},
		{"matrix", matching(3000), "The communities are too small to outline."},
		{"network", matching(9), "smaller communities, by number"},
	} {
		p, render := partitionOf(t, c.graph), graphRenderers[c.kind]
		svg := render(t, SVG, p)
		if !slices.Contains(svgTexts(t, svg), c.shows) || bytes.Contains(svg, []byte(`"NaN`)) {
			t.Errorf("the %s does not show %q, or holds NaN", c.kind, c.shows)
		}
		if !bytes.Equal(svg, render(t, SVG, p)) {
			t.Errorf("the %s with %q differs between runs", c.kind, c.shows)
		}
	}
}

func TestImagesOfOneSizeKeepTheirOrderInAPDF(t *testing.T) {
	var first []byte
	for range 10 {
		c := newPDFCanvas(10, 10)
		for shade := range uint8(8) {
			c.DrawImage(vg.Rectangle{Max: vg.Point{X: 1, Y: 1}}, &image.Gray{Pix: []uint8{shade}, Stride: 1, Rect: image.Rect(0, 0, 1, 1)})
		}
		var file bytes.Buffer
		storetest.Must(c.WriteTo(&file))
		if first == nil {
			first = file.Bytes()
		}
		if !bytes.Equal(first, file.Bytes()) {
			t.Fatal("the PDF differs between runs")
		}
	}
}

func TestAnSVGStatesTheWidthsOfLabels(t *testing.T) {
	// A digit of this font is 0.556 of its size wide.
	svg := renderNetwork(t, SVG, partitionOf(t, storetest.GraphOf([][2]string{{"2020", "x"}})))
	if !regexp.MustCompile(`textLength="15\.5\d"[^>]*>2020<`).Match(svg) {
		t.Errorf("got %s", svg)
	}
}

func TestLabelsStayText(t *testing.T) {
	const markup = `</text><script>"&(\)`
	p := partitionOf(t, storetest.GraphOf([][2]string{
		{markup, "a\x00\u202eb"}, {markup, "図書館"}, {"مرحبا", "図書館"}, {"start" + strings.Repeat("W", 5000) + "end", "Zürich"},
	}))
	for kind, render := range graphRenderers {
		texts := svgTexts(t, render(t, SVG, p))
		for _, want := range []string{markup, `a\x00\u202eb`, "図書館", "مرحبا"} {
			if !slices.Contains(texts, want) {
				t.Errorf("the %s does not simply show %q", kind, want)
			}
		}
		text := pdfText(t, render(t, PDF, p))
		for _, want := range []string{markup, `\u56f3\u66f8\u9928`, "Zürich", "startW", "W…W", "Wend"} {
			if !strings.Contains(text, want) {
				t.Errorf("the %s in PDF lacks %q:\n%s", kind, want, text)
			}
		}
	}
}

func TestTheMatrixStartsAtTheTopLeft(t *testing.T) {
	if testing.Short() {
		t.Skip("drawing a PNG is slow under the race detector")
	}
	// The first row and the first column are full, so the ink lies above and left of its middle.
	for _, nodes := range []uint32{6, 160} {
		var edges []store.Edge
		for i := range nodes {
			edges = append(edges, store.Edge{Left: 3, Right: i}, store.Edge{Left: i, Right: 2})
		}
		g := storetest.Numbered(int(nodes), int(nodes), edges)
		all := slices.Repeat([]uint32{1}, int(nodes))
		p := &query.Partition{Graph: g, Info: store.Info{Edges: g.NumEdges()}, Community: [2][]uint32{all, all}}
		picture, err := png.Decode(bytes.NewReader(renderMatrix(t, PNG, p)))
		check(t, err)
		var xs, ys []int
		for y := 0; y < picture.Bounds().Dy(); y += 3 {
			for x := 0; x < picture.Bounds().Dx(); x += 3 {
				if picture.At(x, y) == color.Color(matrix.EdgeColor) {
					xs, ys = append(xs, x), append(ys, y)
				}
			}
		}
		for _, places := range [][]int{xs, ys} {
			slices.Sort(places)
			if len(places) == 0 || 2*places[len(places)/2] > places[0]+places[len(places)-1] {
				t.Errorf("with %d nodes a side, the hubs are not at the top and the left", nodes)
			}
		}
	}
}

func TestNoTwoCommunitiesLookAlike(t *testing.T) {
	p := &networkPicture{typesetter: storetest.Must(newTypesetter(true)), partition: partitionOf(t, matching(30))}
	seen := map[string]bool{}
	for node := range uint32(30) {
		p.addNode(store.Left, node)
		m := p.markers[node]
		seen[string([]byte{m.color.R, m.color.G, m.color.B})+m.number] = true
	}
	if len(seen) != 30 {
		t.Errorf("only %d of 30 differ", len(seen))
	}
}

func TestAModularityNearZeroHasNoSign(t *testing.T) {
	got := DescribeCommunities(1200, 1, -math.SmallestNonzeroFloat64)
	if got != "1,200 communities (1 isolated node), modularity 0.000" {
		t.Errorf("got %q", got)
	}
}
