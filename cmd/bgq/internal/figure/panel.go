package figure

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A Graph is a stored graph with its measures.
type Graph struct {
	Info    store.Info
	Summary *query.Summary
}

// A Panel overlays one binned measure of one side for several graphs.
type Panel struct {
	Title string
	X, Y  Axis
	// Bins are the lower ends of the bins, which share the width equally.
	Bins   []int
	Curves []Curve // by graph
	// Note says why there is nothing to see, if so.
	Note string
}

// A Curve is one graph's part of a panel.
type Curve struct {
	Values []float64 // by bin, up to the graph's last
	// Runs are the points to join. A zero has no place on a log axis and ends a run.
	Runs [][]Point
}

// A Point is a place in a panel, from 0 to 1 rightwards and upwards.
type Point struct{ X, Y float64 }

// A panelKind is one row of panels.
type panelKind struct {
	title, label string
	value        func(query.Bin) float64
	axis         func(least, most float64) Axis
}

// Panels returns the degree distributions of the left and the right side, and then
// their metamorphosis.
func Panels(graphs []Graph) (panels []Panel) {
	names := SideNames(graphs...)
	for _, kind := range []panelKind{
		{"Degree distribution", "Nodes per degree", func(b query.Bin) float64 { return b.Nodes }, logAxis},
		{"Metamorphosis", "Metamorphosis coefficient", func(b query.Bin) float64 { return b.Metamorphosis }, linearAxis},
	} {
		for side, name := range names {
			p := kind.panel(graphs, store.Side(side))
			p.Title = fmt.Sprintf("(%c) %s: %s", 'a'+len(panels), kind.title, name)
			p.X.Label, p.Y.Label = fmt.Sprintf("Degree (%s)", name), kind.label
			panels = append(panels, p)
		}
	}
	return panels
}

func (kind panelKind) panel(graphs []Graph, side store.Side) Panel {
	p := Panel{Curves: make([]Curve, len(graphs))}
	var positive []float64
	for i, g := range graphs {
		curve := &p.Curves[i]
		for _, bin := range g.Summary.Bins() {
			if bin.Side != side {
				continue
			}
			curve.Values = append(curve.Values, kind.value(bin))
			if len(curve.Values) > len(p.Bins) {
				p.Bins = append(p.Bins, bin.Degree)
			}
			if kind.value(bin) > 0 {
				positive = append(positive, kind.value(bin))
			}
		}
	}
	if len(p.Bins) == 0 {
		p.Note = "No edges"
		return p
	}
	if len(positive) == 0 {
		p.Note, positive = "No butterflies", []float64{1}
	}
	p.X, p.Y = binAxis(p.Bins), kind.axis(slices.Min(positive), slices.Max(positive))
	for i := range p.Curves {
		p.Curves[i].Runs = p.runs(p.Curves[i].Values)
	}
	return p
}

func (p Panel) runs(values []float64) (runs [][]Point) {
	broken := true
	for bin, value := range values {
		if value == 0 && p.Y.log {
			broken = true
			continue
		}
		if broken {
			runs, broken = append(runs, nil), false
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], Point{p.X.position(float64(p.Bins[bin])), p.Y.position(value)})
	}
	return runs
}

const longestSideName = 32

// SideNames returns what to call each side: the name on which all the graphs that
// have one agree, or else "left nodes" and "right nodes".
func SideNames(graphs ...Graph) (names [2]string) {
	for side := range names {
		for _, g := range graphs {
			own := g.Info.SideNames[side]
			names[side] = cmp.Or(names[side], own)
			if own != "" && own != names[side] {
				names[side] = ""
				break
			}
		}
		names[side] = Shorten(names[side], longestSideName)
	}
	alike := names[store.Left] == names[store.Right]
	for side, name := range names {
		if name == "" || alike {
			names[side] = store.Side(side).String() + " " + cmp.Or(name, "nodes")
		}
	}
	return names
}
