package formats_test

import (
	"strings"
	"testing"
)

func TestMatrixMarket(t *testing.T) {
	const banner = "%%MatrixMarket matrix "
	checkReads(t, []readCase{
		{about: "pattern", content: banner + "coordinate pattern general\n% note\n\n2 3 2\n1 3\n1 1\n", graph: "1>1 1>3 2> >2"},
		{about: "a stored zero", content: banner + "Coordinate Real General\n1 3 3\n1 1 0.0\n1 2 -2.5D0\n1 3 nan\n", graph: "1>2 1>3 >1", notice: "1 stored zero"},
		{about: "complex", content: banner + "coordinate complex hermitian\n2 2 2\n1 1 0 0\n2 1 0 1\n", graph: "1>2 2>1"},
		{about: "an array goes by columns", content: banner + "array integer general\n2 3\n0\n1\n0\n0\n7\n0\n", graph: "1>3 2>1 >2"},
		{about: "a symmetric array", content: banner + "array real symmetric\n3 3\n1\n0\n1\n0\n0\n0\n", graph: "1>1 1>3 2> 3>1 >2", notice: "mirror"},
		{about: "a skew array", content: banner + "array real skew-symmetric\n3 3\n0\n0\n1\n", graph: "1> 2>3 3>2 >1"},
		{about: "cut short", content: banner + "coordinate pattern general\n3 3 5\n1 1\n", refusal: "declares 5 entries, but the file ends after 1"},
		{about: "too long", content: banner + "coordinate pattern general\n3 3 1\n1 1\n2 2\n", refusal: "line 4: the header declares 1 entries"},
		{about: "outside", content: banner + "coordinate pattern general\n3 3 1\n1 4\n", refusal: `line 3: "4" is no column`},
		{about: "no value", content: banner + "coordinate real general\n3 3 1\n1 1\n", refusal: "line 3"},
		{about: "huge", content: banner + "coordinate pattern general\n900000000000 2 1\n1 1\n", refusal: "past a limit"},
		{about: "no banner", file: "a.mtx", content: "2 2 1\n1 1 1\n", refusal: "no banner"},
		{about: "no columns", content: banner + "coordinate pattern general\n1 1 0\n", options: options{Left: "2"}, refusal: "drop ReadOptions.Left"},
	})
}

func TestKONECTAndSNAP(t *testing.T) {
	checkReads(t, []readCase{
		{about: "sizes", content: "% bip unweighted\n% 2 2 3\n1 3 \n1 1\n", graph: "1>1 1>3 2> >2"},
		{about: "commas", content: "%bip unweighted\n%2 1 2\n1,1\n1, 2\n", graph: "1>1 1>2"},
		{about: "weights and times", content: "% bip positive\n2 1\t1 1\n2 2 0\n1 1\n", graph: "2>1 2>2 1>1", notice: "1 row with weight 0"},
		{about: "filtered", content: "% bip positive\n1 1 0\n1 2 3\n", options: options{Where: keepPositive("weight")}, graph: "1>2 >1"},
		{about: "cut short", content: "% bip unweighted\n% 3 2 2\n1 1\n", refusal: "cut short"},
		{about: "outside", content: "% bip unweighted\n% 1 2 2\n3 1\n", refusal: `line 3: "3" is no left node`},
		{about: "one-mode", content: "% sym unweighted\n1 2\n", refusal: "one-mode"},
		{about: "one-mode, as two sides", content: "% asym unweighted\n% 1 2 2\n1 2\n", options: options{Format: "edges"}, graph: "1>2"},
		{about: "SNAP", content: "# Directed graph: a\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t5\n0\t6\n", graph: "0>5 0>6", notice: `"FromNodeId"`},
		{about: "SNAP, one-mode", content: "# Undirected graph: a\n# Nodes: 3 Edges: 2\n0\t1\n1\t2\n", refusal: "one-mode"},
		{about: "SNAP, unsure", content: "# Directed graph\n0\t1\n1\t2\n", graph: "0>1 1>2", notice: "one-mode"},
	})
}

func TestPajek(t *testing.T) {
	const vertices = "% note\n*Vertices 5 2\n1 \"a a\" 0.1 0.2\n2 b\n3 \"x\"\n4 \"&#34;y\"\n"
	const graph = `a a>x a a>"y b>x >5`
	checkReads(t, []readCase{
		{about: "edges and arcs", content: vertices + "*Arcs\n3 2 1\n*Edges :1 \"likes\"\n1 3 c Red\n1 4 2\n", graph: graph},
		{about: "lists", content: vertices + "*Edgeslist\n1 3 4\n2 3\n", graph: graph},
		{about: "a matrix", content: vertices + "*matrix\n1 1 0\n1 0\n0\n", graph: graph},
		{
			about: "a project", content: "*Network one\n" + vertices + "*Edgeslist\n1 3 4\n2 3\n*Network two\n*Vertices 2 1\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n2\n",
			graph: graph, notice: "holds 1 other network",
		},
		{about: "igraph's escapes", content: "*Vertices 3 1\n" + `1 "a \"b\" c"` + "\n" + `2 "x\\y"` + "\n" + `3 "z\"`, graph: `a "b" c> >x\y >z\`},
		{about: "bare quotes in a label", content: "*Vertices 2 1\n1 \"a \"b\" c\" 0 0 box url \"u\"\n2 \"12\"\"", graph: `a "b" c> >12"`},
		{about: "a space in a bare label", content: "*Vertices 2 1\n1 a box\n2 Big Park\n", refusal: `line 3: "Park" follows the label`},
		{about: "an open quote", content: "*Vertices 2 1\n1 \"a b\n", refusal: "line 2: a quote opens"},
		{about: "a vertex twice", content: vertices + "4 z\n", refusal: "line 7: vertex 4 is listed twice"},
		{about: "equal labels", content: "*Vertices 3 2\n1 a\n2 a\n3 a\n*Edges\n2 3\n", graph: "a> a (2)>a", notice: "added an id"},
		{about: "one-mode", content: "*Vertices 2\n*Edges\n1 2\n", refusal: "line 1: *Vertices gives no size for the first side"},
		{about: "within a side", content: vertices + "*Edges\n1 2\n", refusal: "line 8: vertices 1 and 2 are on the same side"},
		{about: "outside", content: vertices + "*Edges\n1 6\n", refusal: "line 8"},
		{about: "a short matrix", content: vertices + "*Matrix\n1 1 0\n", refusal: "cut short"},
		{about: "huge", content: "*Vertices 99999999999 2\n", refusal: "past a limit"},
	})
}

func TestDL(t *testing.T) {
	const graph = "a>x a>y y b>x >z"
	const lists = "row labels:\na,b\ncol labels:\nx \"y y\"\nz\n"
	checkReads(t, []readCase{
		{about: "a full matrix", content: "DL\nNR=2 NC=3\nFORMAT = FULLMATRIX DIAGONAL PRESENT\n" + lists + "DATA:\n1 1 0\n1 0 0\n", graph: graph},
		{about: "no labels", content: "dl nr = 1, nc = 2 data:\n0 2\n", graph: "1>2 >1"},
		{about: "embedded labels", content: "dl nr=2 nc=3\nlabels embedded\ndata:\nx \"y y\" z\na 1 1 0\nb 1 0 0\n", graph: graph},
		{about: "embedded row labels", content: "dl nr=1 nc=2\ncolumn labels:\nx y\nrow labels embedded\ndata:\na 0 1\n", graph: "a>y >x"},
		{about: "pairs", content: "dl nr=2 nc=3 format=edgelist2\n" + lists + "data:\n1 1\n1 2 5\n2 1\n", graph: graph},
		{about: "embedded lists", content: "dl nr=2 nc=3 format=nodelist2\nlabels embedded:\ndata:\na x \"y y\"\nb x\n", graph: "a>x a>y y b>x >3"},
		{about: "several matrices", content: "dl nr=1 nc=2 nm=2\nmatrix labels:\nm n\ndata:\n1 0\n0 1\n", graph: "1>1 >2", notice: "first of its 2"},
		{about: "one-mode", content: "dl n=2\ndata:\n0 1\n1 0\n", refusal: "one-mode"},
		{about: "cut short", content: "dl nr=2 nc=2\ndata:\n0 1\n1\n", refusal: "cut short"},
		{about: "too long", content: "dl nr=1 nc=2\ndata:\n0 1\n1\n", refusal: "line 4"},
		{about: "too many labels", content: "dl nr=1 nc=1\nrow labels:\na b\ndata:\n1\n", refusal: "2 labels"},
		{about: "a space in a bare label", content: "dl nr=1 nc=1 format=el2\nlabels embedded\ndata:\nAnn Lee x\n", refusal: "line 4: an edge is two nodes"},
		{about: "a label DL", content: "DL x\nDL y\n", graph: "DL>x DL>y"},
	})
}

func TestHypergraphs(t *testing.T) {
	const stamp = "#save.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n"
	checkReads(t, []readCase{
		{about: "hMETIS", file: "a.hgr", content: "% note\n2 3\n1 2 \n2\n", graph: "1>1 2>1 2>2 3>"},
		{about: "hMETIS with weights", file: "a.HGR", content: "1 2 11\n9 2\n5\n5\n", graph: "1> 2>1"},
		{about: "hMETIS cut short", file: "a.hgr", content: "2 3\n1 2\n", refusal: "cut short"},
		{about: "hMETIS too long", file: "a.hgr", content: "1 3\n1 2\n1 3\n", refusal: "line 3"},
		{about: "hMETIS outside", file: "a.hgr", content: "1 3\n1 4\n", refusal: `line 2: "4" is no node`},
		{about: "lines", content: "oat milk,tea,\ntea\n\ntea\n", options: options{Format: "hyperedges"}, graph: "oat milk>1 tea>1 tea>2 tea>3"},
		{about: "adjacency", content: "0 4 5\n1\n", options: options{Format: "adjacency"}, graph: "0>4 0>5 1>"},
		{about: "sets", content: "{1, 2}\n{2}\n", options: options{Format: "hyperedges"}, graph: "1>1 2>1 2>2"},
		{about: "labels in braces", content: "{a},{b}\n", options: options{Format: "hyperedges"}, graph: "{a}>1 {b}>1"},
		{about: "JSON arrays", content: `[[1, "a"], [1]]`, options: options{Format: "hyperedges"}, graph: "1>1 1>2 a>1"},
		{about: "JSON arrays in arrays", content: `[["a", ["x"]]]`, options: options{Format: "adjacency"}, refusal: "row 1 holds a list"},
		{about: "JSON objects", content: `[{"a": ["x", "y"]}]`, options: options{Format: "adjacency"}, refusal: "JSON objects"},
		{about: "a no-break space after a colon", file: "a.adjlist", content: "a:\u00a0x y\nb: x\n", graph: "a>x a>y b>x", quiet: true},
		{about: "a colon with no space", file: "a.adjlist", content: "a: x\nb:x y\n", graph: "a>x b:x>y", notice: `missing on 1 line, as at "b:x"`},
		{about: "no colon on the first line", file: "a.adjlist", content: "a\nb: x\n", graph: "a> b:>x", notice: `kept the colon in the node on 1 line, as at "b:"`},
		{about: "a title with a colon", file: "a.adjlist", content: "Up\tx\nIt: Two\tx\nUs\tx\n", graph: "Up>x It: Two>x Us>x", quiet: true},
		{about: "such a title first", file: "a.adjlist", content: "It: Two\tx\nUp\tx\n", graph: "It>Two It>x Up>x", notice: `missing on 1 line, as at "Up"`},
		{about: "colons inside labels", file: "a.adjlist", content: "GO:1 x\nGO:2 x\n", graph: "GO:1>x GO:2>x", quiet: true},
		{about: "no-break spaces", file: "a.adjlist", content: "a\u00a0x\nb x\n", graph: "a\u00a0x> b>x", notice: "no-break spaces"},
		{about: "other spaces", file: "a.adjlist", content: "a\u3000x\nb\u2009x\nc\u202fx\nd\u200bx\né \"x y\"\n",
			graph: "a\u3000x> b\u2009x> c\u202fx> d\u200bx> é>x y", notice: "non-ASCII spaces inside labels on 4 lines"},
		{about: "NetworkX lists both sides", file: "a.adjlist", content: stamp + "y\na x y\nb x\nx\nc\n", graph: "a>x a>y b>x c>", notice: "put 1 node"},
		{about: "NetworkX, either end first", file: "a.adjlist", content: stamp + "a x\nx b\nb\n", refusal: "sides are mixed"},
		{about: "NetworkX's multiline lists", file: "a.adjlist", content: stamp + "a 1\nx {}\n", refusal: "multiline"},
		{about: "adjacency with colons", content: "a: x, y\nb:\nc: y\n", options: options{Format: "adjacency"}, graph: "a>x a>y b> c>y"},
		{
			about: "HIF", graph: "7>e n> >f",
			content: `{"metadata": {"a": [1, {}]}, "incidences": [{"edge": "e", "node": 7, "direction": "head", "attrs": {"node": 1}}],
				"nodes": [{"node": "n"}, {"node": 7}], "edges": [{"edge": "f"}]}`,
		},
		{about: "HIF with no id", content: "{\"incidences\": [\n{\"edge\": 1, \"node\": 1},\n{\"edge\": 1}\n]}", refusal: `line 3: an entry of "incidences" has no "node"`},
		{about: "HIF with no incidences", content: `{"nodes": [{"node": 1}]}`, refusal: `no "incidences"`},
		{about: "HIF cut short", content: "{\"incidences\": [\n{\"edge\": 1, \"no", refusal: "line 2: the JSON is broken or cut short"},
		{about: "HIF nested too deeply", content: `{"metadata": ` + strings.Repeat("[", 100_000), refusal: "depth"},
	})
}

func TestJSONRows(t *testing.T) {
	checkReads(t, []readCase{
		{about: "lines", content: "{\"foo\": \"Zo\\u00eb\", \"bar\": 9007199254740993}\n\n{\"bar\": 1.0, \"foo\": \"a\"}\n", graph: "Zoë>9007199254740993 a>1.0"},
		{about: "an array", content: ` [ {"meta": {"a": 1}, "target": "x", "source": "a"}, {"source": null, "target": "y"} ]`, graph: "a>x", notice: "empty side"},
		{about: "a key that the first row lacks", content: `[{"user": 1}, {"user": 2, "item": 3}]`, graph: "2>3"},
		{about: "arrays", content: `[["a", "x"], ["a", "y"]]`, graph: "a>x a>y"},
		{about: "arrays of many lengths", content: "[[1, 2], [2, 3, 4]]", refusal: "row 2 has 3 values where the first has 2"},
		{about: "optional weights", content: "[[1, 2], [2, 3, 4]]", options: options{Format: "edges"}, graph: "1>2 2>3"},
		{about: "lines of arrays", content: "[1, 2]\n[1, 3]\n", graph: "1>2 1>3"},
		{about: "filtered", content: `[{"user": 1, "item": 2, "n": 0}, {"user": 2, "item": 3, "n": 1}]`, options: options{Where: keepPositive("n")}, graph: "2>3"},
		{about: "a list for a label", content: `{"user": 1, "item": [2, 3]}`, refusal: `ReadOptions.Split = "item"`},
		{about: "broken", content: "{\"a\": 1, \"b\": 2}\n{\"a\": 1, \"b\" 2}\n", refusal: "line 2: the JSON is broken"},
		{about: "cut short", content: `[{"a": 1, "b": 2}`, refusal: "cut short"},
		{about: "mixed", content: `[{"a": 1, "b": 2}, 3]`, refusal: "all objects or all arrays"},
		{about: "two arrays", content: `[{"a": 1, "b": 2}] [{"a": 1, "b": 3}]`, refusal: "more follows"},
	})
}

func TestNetworks(t *testing.T) {
	graphML := func(keys, body string) string {
		return "<?xml version='1.0'?>\n<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>" + keys + "<graph>\n" + body + "</graph></graphml>"
	}
	const path = " edge [ source 2 target 1 ] edge [ source 3 target 2 ] ]"
	gml := func(a, b, c string) string {
		return "Creator \"x\"\ngraph\n[ node [ id 1 " + a + " ] node [ id 2 " + b + " ]\n# note\nnode [ id 3 " + c + " ]" + path
	}
	checkReads(t, []readCase{
		{
			about: "GraphML", graph: "a>X b>", content: graphML(
				`<key id="d0" for="node" attr.name="bipartite"><default>0</default></key><key id="d1" for="node" attr.name="name"/>`,
				`<edge source="x" target="a"/><node id="x"><data key="d0">1</data><data key="d1">X</data></node><node id="a"/><node id="b"/>`),
		},
		{about: "GraphML in Latin-1", content: "<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><node id='\xe9'/><node id='x'/><edge source='\xe9' target='x'/></graph></graphml>", graph: "é>x"},
		{about: "an undeclared node", content: graphML("", `<node id="a"/><edge source="a" target="x"/>`), refusal: `line 3: an edge refers to "x"`},
		{about: "a node twice", content: graphML("", `<node id="a"/><node id="a"/>`), refusal: "already declared"},
		{about: "XML cut short", content: "<graphml><graph>\n<node id='a'/>", refusal: "line 2: the XML is broken or cut short"},
		{about: "XML nested too deeply", content: "<graphml>" + strings.Repeat("<a>", 1000), refusal: "past a limit"},
		{about: "an entity", content: `<!DOCTYPE graphml [<!ENTITY a "b">]><graphml><graph><node id="&a;"/></graph></graphml>`, refusal: "entity"},
		{
			about: "GEXF", graph: "Ann>x", content: `<gexf><graph><attributes class="node"><attribute id="0" title="kind"><default>place</default></attribute></attributes>
				<attributes class="edge"><attribute id="0" title="day"/></attributes>
				<nodes><node id="1" label="Ann"><attvalues><attvalue for="0" value="person"/></attvalues></node><node id="x"/></nodes>
				<edges><edge source="x" target="1" weight="2"><attvalues><attvalue for="0" value="3"/></attvalues></edge></edges></graph></gexf>`,
		},
		{about: "GML", content: gml(`label "a &amp; b" bipartite 1 graphics [ x 1 ]`, "bipartite 0", "bipartite 1"), graph: "2>a & b 2>3"},
		{about: "an ampersand that starts no reference", content: gml(`label "?a&reg=1&notes;&#235;" type 0`, "type 1", "type 0"), graph: "?a&reg=1&notes;ë>2 3>2"},
		{about: "no-break spaces in GML", content: gml("label\u00a0\"a\u00a0b\" type\u202f0", "type 1\u3000name \"x\"", "type 0"), graph: "a\u00a0b>x 3>x", quiet: true},
		{about: "zero-width spaces in GML", content: gml("label\u200b \"a\" type 0", "\n\ufeff\n\u2060type 1", "type 0"), graph: "a>2 3>2", quiet: true},
		{about: "curly quotes in GML", content: gml("label “Ann B Lee” type 0", "type 1", "type 0"), graph: "“Ann>2 3>2", notice: "line 3: only straight double quotes"},
		{about: "igraph's type", content: gml("type 0 odd 1", "type 1 odd 1", "type 0 odd 0"), graph: "1>2 3>2"},
		{about: "any attribute that fits", content: gml(`role "actor"`, `role "film"`, `role "actor"`), graph: "1>2 3>2", notice: `"role" = "actor" are left`},
		{about: "picked", content: gml(`role "actor"`, `role "film"`, `role "writer"`), options: options{Left: "role=film"}, graph: "2>1 2>3"},
		{about: "picked in vain", content: gml(`role "a"`, `role "b"`, `role "a"`), options: options{Right: "role=c"}, refusal: "no node has"},
		{about: "within a side", content: gml("bipartite 0", "bipartite 0", "bipartite 1"), refusal: "1 of its 2 edges join nodes of the same kind"},
		{about: "a node with no side", content: gml("bipartite 0", "bipartite 1", ""), refusal: `line 5: the node "3" has no "bipartite"`},
		{about: "no sides", content: gml("", "", ""), refusal: "one-mode"},
		{about: "GML cut short", content: "graph [ node [ id 1", refusal: "cut short"},
		{about: "GML nested too deeply", content: "graph [ " + strings.Repeat("a [ ", 1000), refusal: "past a limit"},
	})
}
