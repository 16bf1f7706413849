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
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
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
	Cohesive []cohesiveLists
}

// New gathers the page for at least one of an engine's graphs. The others are compared
// with the first. It ranks the nodes and edges of the first, and of any other that was
// not generated, loading one at a time.
func New(ctx context.Context, engine *query.Engine, graphs []figure.Graph) (*Page, error) {
	p := &Page{Graphs: slices.Clone(graphs)}
	for i, g := range graphs {
		if g.Summary.Butterflies == 0 || i > 0 && g.Info.Recipe != nil {
			continue
		}
		ranked, err := rankCohesive(ctx, engine, g)
		if err != nil {
			return nil, err
		}
		p.Graphs[i] = ranked.Graph
		p.Cohesive = append(p.Cohesive, ranked)
	}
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
		"across": percentFromLeft, "down": percentFromTop,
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
