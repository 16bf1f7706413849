// Package report writes one HTML page on some graphs. The page holds no script and
// loads nothing, and its size follows the number of graphs, not of their edges.
package report

import (
	"context"
	"embed"
	"fmt"
	"html/template"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
	"github.com/bgq/bgq/cmd/bgq/internal/matrix"
	"github.com/bgq/bgq/query"
)

//go:embed *.html page.css
var templates embed.FS

// A Page holds all that a report shows.
type Page struct {
	Graphs   []figure.Graph
	First    figure.Graph
	Sides    [2]string
	Overview string
	Panels   []figure.Panel
	Cohesive []*cohesiveLists

	Communities []graphCommunities // by graph
	Scale       matrix.Scale       // of all the matrices
}

// New gathers the page for at least one of an engine's graphs, loading one at a time.
// The others are compared with the first. It ranks the nodes and edges of the first,
// and of any other that was not generated. The options are those of Engine.Partition.
func New(ctx context.Context, engine *query.Engine, graphs []figure.Graph, options ...query.Option) (*Page, error) {
	p := new(Page)
	var matrices []*matrix.Matrix
	for i, g := range graphs {
		parts, err := gatherGraph(ctx, engine, g, i == 0 || g.Info.Recipe == nil, options)
		if err != nil {
			return nil, err
		}
		p.Graphs = append(p.Graphs, parts.graph)
		if parts.cohesive != nil {
			p.Cohesive = append(p.Cohesive, parts.cohesive)
		}
		p.Communities = append(p.Communities, parts.communities)
		matrices = append(matrices, parts.communities.Matrix)
	}
	p.Scale = matrix.NewScale(matrices)
	p.First = p.Graphs[0]
	p.Sides = figure.SideNames(p.Graphs...)
	p.Overview = overview(p.Graphs)
	p.Panels = figure.Panels(p.Graphs)
	return p, nil
}

// Write writes the page.
func (p *Page) Write(w io.Writer) error {
	parsed, err := template.New("page.html").Funcs(template.FuncMap{
		"name": shortName, "label": shortLabel, "whole": fullText, "isolated": isolatedNodes,
		"count": formatCount, "size": formatSize, "real": formatReal, "binName": binName, "binValue": binValue,
		"style": figure.StyleOf, "color": cssColor, "dashes": dashArray, "marker": markerPoints, "line": polylinePoints,
		"across": percentFromLeft, "down": percentFromTop, "percent": finePercent, "hex": hexColor, "heading": asHeading,
		"communities": figure.DescribeCommunities, "axisTitles": figure.AxisTitles, "matrixNotes": figure.MatrixNotes,
		"axisLabels": axisLabels, "gridLines": gridLines, "imageURL": imageURL, "numberedBlocks": numberedBlocks,
		"outlineWidth": outlineWidth, "outlineColor": func() string { return hexColor(matrix.OutlineColor) },
		"scaleTitle": func() string { return figure.ScaleTitle },
	}).ParseFS(templates, "*")
	if err != nil {
		return err
	}
	return parsed.Execute(w, p)
}

// A shortName is short enough to repeat and a shortLabel to list. fullText holds any graph's name.
func shortName(g figure.Graph) string { return figure.Shorten(g.Info.Name, 48) }
func shortLabel(text string) string   { return figure.Shorten(text, 80) }
func fullText(text string) string     { return figure.Shorten(text, 300) }

// asHeading starts a side's name with a capital, unless it has a spelling of its own, as miRNA has.
func asHeading(name string) string {
	if name != strings.ToLower(name) {
		return name
	}
	first, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToTitle(first)) + name[size:]
}

func formatCount(n uint64) string { return humanize.BigComma(new(big.Int).SetUint64(n)) }
func formatSize(n int) string     { return formatCount(uint64(n)) }

// formatReal gives three significant digits, or a dash for a value with no meaning.
func formatReal(x float64) string {
	switch {
	case math.IsNaN(x):
		return "–"
	case x >= 999.5:
		return formatCount(uint64(math.Round(x)))
	case x == math.Trunc(x):
		return strconv.Itoa(int(x))
	}
	return strings.TrimSuffix(fmt.Sprintf("%#.3g", x), ".")
}

// isolatedNodes counts the nodes that are in no bin.
func isolatedNodes(g figure.Graph) (nodes int) {
	for _, d := range g.Summary.Degrees {
		if d.Degree == 0 {
			nodes += d.Nodes
		}
	}
	return nodes
}
