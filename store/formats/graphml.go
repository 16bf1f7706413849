package formats

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/batch"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/internal/textwriter"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/markup"
)

func looksLikeGraphML(head string) bool { return markup.Root(head) == "graphml" }

func readGraphML(s *sourceFile) error {
	x, err := s.newXMLNetworkReader("GraphML")
	if err != nil {
		return err
	}
	var key markup.Element
	return x.read(func(e markup.Event) error {
		switch {
		case e.Name == "graph" && !e.End && e.Parent == "graphml":
			x.graphs++
		case x.graphs > 1:
		case e.Name == "graph" && !e.End:
			return errors.New("a graph is nested in another; flatten it first")
		case e.Name == "hyperedge":
			return errors.New("GraphML hyperedges are not read; write the hypergraph as HIF, or its hyperedges as nodes")
		case e.Name == "key":
			key = e.Element
			x.names[e.Get("id")] = cmp.Or(e.Get("attr.name"), e.Get("id"))
		case e.Parent == "NodeLabel" && !e.End: // yEd's label comes before the elements that place it
			x.values = append(x.values, [2]string{"name", e.Text})
		case !e.End:
		case e.Name == "default" && e.Parent == "key":
			x.setDefault(cmp.Or(key.Get("for"), "all"), x.names[key.Get("id")], e.Text)
		case e.Name == "data" && (e.Parent == "node" || e.Parent == "edge"):
			x.values = append(x.values, [2]string{cmp.Or(x.names[e.Get("key")], e.Get("key")), e.Text})
		case e.Name == "NodeLabel" || e.Name == "Label.Text": // yEd and yEd Live
			x.values = append(x.values, [2]string{"name", e.Text})
		case e.Parent == "graph" && (e.Name == "node" || e.Name == "edge"):
			return x.addElement(e)
		}
		return nil
	})
}

// writeGraphML marks the sides as NetworkX expects, by bipartite, and as igraph
// does, by type. Labels serve as ids too if no label is on both sides.
// A graphMLKey declares an attribute of nodes or of edges.
type graphMLKey struct{ name, owner, kind string }

func isBeyondXML(label string) bool {
	return strings.ContainsFunc(label, func(r rune) bool { return !markup.Allowed(r) })
}

// startGraphML writes all that comes before the nodes, and reports whether XML can hold every label.
func (out *outputFile) startGraphML(keys ...graphMLKey) bool {
	keys = append([]graphMLKey{{"label", "node", "string"}}, keys...)
	inexact, example := out.countLabels(isBeyondXML)
	if inexact > 0 {
		keys = append(keys, graphMLKey{exactLabel, "node", "string"})
		out.notef("XML cannot hold the control characters in %s, such as %.40q; other programs will show U+FFFD for them", text.Count(inexact, "label"), example)
	}
	out.print(`<?xml version="1.0" encoding="UTF-8"?>`, "\n", `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	for _, key := range keys {
		out.print(`  <key id="`, key.name, `" for="`, key.owner, `" attr.name="`, key.name, `" attr.type="`, key.kind, "\"/>\n")
	}
	out.print(`  <graph edgedefault="undirected">`, "\n")
	return inexact == 0
}

// printGraphMLNode writes a node, whose further data is XML already.
func (out *outputFile) printGraphMLNode(id, label, data string) {
	out.print(`    <node id="`, markup.Escape(id), `"><data key="label">`, markup.Escape(label), `</data>`, data)
	if isBeyondXML(label) {
		out.print(`<data key="`, exactLabel, `">`, markup.Escape(strconv.Quote(label)), `</data>`)
	}
	out.print("</node>\n")
}

// graphMLEdges is the style of edges whose columns are two ids, and then any data.
func graphMLEdges(ending string, beforeData ...string) textwriter.Style {
	return textwriter.Style{
		Before:        append([]string{`    <edge source="`, `" target="`}, beforeData...),
		Ending:        ending,
		Special:       textwriter.Holding(`"'&<>`).OrUnprintable(),
		AppendSpecial: func(line []byte, text string) []byte { return append(line, markup.Escape(text)...) },
	}
}

func writeGraphML(out *outputFile) error {
	labelsAreIDs := out.startGraphML(graphMLKey{"bipartite", "node", "int"}, graphMLKey{"type", "node", "boolean"})
	for _, label := range out.nodes(store.Left) {
		if _, shared := out.labels[store.Right].Find(label); shared {
			labelsAreIDs = false
			break
		}
	}
	id := func(s store.Side, node uint32) string {
		if labelsAreIDs {
			return out.labels[s].Label(node)
		}
		return s.String()[:1] + strconv.Itoa(int(node)+1)
	}
	for _, s := range store.Sides() {
		side := fmt.Sprintf(`<data key="bipartite">%d</data><data key="type">%t</data>`, s, s == store.Right)
		for node, label := range out.nodes(s) {
			out.printGraphMLNode(id(s, node), label, side)
		}
	}
	columns := []batch.Column[store.Edge]{
		{Text: func(e store.Edge) string { return id(store.Left, e.Left) }},
		{Text: func(e store.Edge) string { return id(store.Right, e.Right) }},
	}
	putRows(out, graphMLEdges("\"/>\n"), columns, out.edges())
	out.print("  </graph>\n</graphml>\n")
	return nil
}
