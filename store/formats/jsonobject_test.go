package formats_test

import (
	"strings"
	"testing"
)

// longValue is longer than the start of a file by which formats are recognised.
var longValue = `"` + strings.Repeat("x", 200_000) + `"`

const (
	sparseBIOM = `{"data": [[0, 1, 2.0], [1, 0, 1], [1, 1, 0]], "matrix_type": "sparse", "shape": [3, 3],
		"rows": [{"id": "a", "metadata": {"id": 1}}, {"id": "b"}, {"id": "c"}], "columns": [{"id": "x"}, {"id": "y"}, {"id": "z"}]}`
	nodeLink = `{"links": [{"source": "x", "target": "a", "key": 0, "weight": 0}, {"source": "a", "target": "x", "key": 1, "weight": 0},
		{"source": "b", "target": "x"}], "nodes": [{"id": "x", "bipartite": 1}, {"id": "a", "bipartite": 0}, {"id": "b", "bipartite": 0}]}`
	xgiJSON    = `{"edge-dict": {"e": ["1", 2], "f": []}, "node-data": {"1": {}, "2": {}, "3": {}}, "edge-data": {"e": {}, "g": {}}}`
	splitFrame = `{"data": [["a", "x"], ["a", "y"]], "index": [0, 1], "columns": ["person", "place"]}`
)

func TestBIOM(t *testing.T) {
	changed := func(from, to string) string { return strings.Replace(sparseBIOM, from, to, 1) }
	dense := func(data string) string {
		return `{"rows": [{"id": "a"}, {"id": ["b"]}], "columns": [{"id": "x"}, {"id": "y"}], "matrix_type": ["dense"], "data": ` + data + `}`
	}
	const graph = "a>y b>x c> >z"
	checkReads(t, []readCase{
		{about: "sparse", content: sparseBIOM, graph: graph, notice: "skipped 1 stored zero"},
		{about: "named", content: sparseBIOM, options: options{Format: "biom"}, graph: graph},
		{about: "after a long value", content: changed("{", `{"comment": `+longValue+","), graph: graph},
		{about: "dense, from R", content: dense("[[0, 3], [1, 0.5]]"), graph: "a>y b>x b>y"},
		{about: "a short row", content: dense("[[0, 3],\n[1]]"), refusal: `line 2: row 2 of "data" has 1 value for 2 samples`},
		{about: "too few rows", content: dense("[[0, 3]]"), refusal: "1 row for 2 observations"},
		{about: "too many rows", content: dense("[[0, 3], [0, 3], [0, 3]]"), refusal: "more rows"},
		{about: "a false shape", content: changed("[3, 3]", "[3, 4000000000]"), refusal: `its "shape" is`},
		{about: "outside the table", content: changed("[0, 1,", "[0, 3,"), refusal: `"3" is no column`},
		{about: "a short entry", content: changed("[0, 1,", "[0,"), refusal: "a row, a column and a value"},
		{about: "no id", content: changed(`{"id": "b"}`, "{}"), refusal: `line 2: an entry of "rows" has no "id"`},
		{about: "no layout", content: changed("sparse", "csr"), refusal: "sparse or dense"},
		{about: "cut short", content: sparseBIOM[:100], refusal: "cut short"},
		{about: "columns chosen", content: sparseBIOM, options: options{Left: "1"}, refusal: "fixes the two sides"},
		{about: "classic", file: "t.biom", content: "#OTU ID\tx\ty\na\t1.0\t2.0\nb\t3.0\t4.0\n", graph: "a>x a>y b>x b>y"},
	})
}

func TestNodeLink(t *testing.T) {
	const d3 = `{"nodes": [{"name": "x", "group": "club"}, {"name": "a", "group": "person"}], "links": [{"source": 1, "target": 0}]}`
	checkReads(t, []readCase{
		{about: "a multigraph", content: nodeLink, graph: "a>x b>x", notice: "merged 1 repeated edge"},
		{about: "edges, after a long value", content: strings.Replace(nodeLink, `"links"`, `"graph": `+longValue+`, "edges"`, 1), graph: "a>x b>x"},
		{about: "filtered", content: nodeLink, options: options{Where: keepPositive("weight")}, graph: "a> b>x"},
		{about: "places", content: d3, options: options{Left: "group=person"}, graph: "a>x", notice: "places in the list"},
		{about: "places beside numbers", content: `{"nodes": [{"id": 7}, {"id": 8}], "links": [{"source": 0, "target": 1}]}`, graph: "7>8", notice: "warning"},
		{about: "ids before places", content: `{"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 1.0, "target": 0}]}`, graph: "1>0"},
		{about: "a number and a string", content: `{"nodes": [{"id": 1}, {"id": "1"}], "links": [{"source": 1, "target": "1"}]}`, graph: "1>1"},
		{about: "tuples", content: `{"nodes": [{"id": [0, 1]}, {"id": true}], "links": [{"source": [0,1], "target": true}]}`, graph: "[0,1]>true"},
		{about: "no links", content: `{"nodes": [{"id": "a", "bipartite": 0}], "links": []}`, graph: "a>"},
		{about: "undeclared", content: strings.Replace(nodeLink, `"source": "b"`, `"source": "c"`, 1), refusal: `line 2: an edge refers to "c"`},
		{about: "declared twice", content: strings.Replace(nodeLink, `"id": "b"`, `"id": "a"`, 1), refusal: "already declared"},
		{about: "one-mode", content: strings.Replace(nodeLink, `"bipartite": 1`, `"bipartite": 0`, 1), refusal: "one-mode"},
	})
}

func TestHypergraphsInJSON(t *testing.T) {
	checkReads(t, []readCase{
		{about: "XGI", content: xgiJSON, graph: "1>e 2>e 3> >g >f"},
		{about: "XGI, directed", content: `{"edge-dict": {"e": [["1"], ["2"]]}}`, refusal: "a list or a record"},
		{about: "XGI with no array", content: `{"edge-dict": {"e": 1}}`, refusal: "not an array"},
		{about: "HIF after a long value", content: `{"metadata": ` + longValue + `, "incidences": [{"node": 1, "edge": 2}]}`, graph: "1>2"},
		{
			about: "HIF's numbers", graph: "1>1500000000000000003 1>1500000000000000004 1>0.5 1.0>1e999999999",
			content: `{"incidences": [{"node": 1.0, "edge": 1500000000000000003}, {"node": 1e0, "edge": 1500000000000000004.0},
				{"node": 1, "edge": 0.50}, {"node": "1.0", "edge": 1e999999999}]}`,
		},
	})
}

func TestDictionaries(t *testing.T) {
	const unclear = `{"a": ["x", "y"], "b": ["z", "w"]}`
	checkReads(t, []readCase{
		{about: "lists", content: `{"a": ["x", "y\"]"], "b": [], "c": [1.0], "d": null}`, graph: `a>x a>y"] c>1 b> d>`},
		{about: "only empty lists", content: `{"a": [], "b": []}`, graph: "a> b>"},
		{about: "hyperedges", content: `{"e": ["a", "b"], "f": []}`, options: options{Format: "hyperedges"}, graph: "a>e b>e >f"},
		{about: "equal lists", content: `{"a": ["x", "y"], "b": ["y", "z"], "c": ["x", "z"]}`, graph: "a>x a>y b>y b>z c>x c>z"},
		{about: "two equal lists", content: `{"a": ["x", "y"], "b": ["y", "z"]}`, graph: "a>x a>y b>y b>z", notice: "if they are columns"},
		{about: "columns", content: `{"person": ["a", "a"], "place": ["x", "y"]}`, graph: "a>x a>y"},
		{about: "unclear", content: unclear, refusal: "may name columns or left nodes"},
		{about: "said to be lists", content: unclear, options: options{Format: "adjacency"}, graph: "a>x a>y b>z b>w"},
		{about: "said to be columns", content: unclear, options: options{Format: "edges"}, graph: "x>z y>w"},
		{about: "no columns", content: `{"a": ["x"], "b": []}`, options: options{Left: "a"}, refusal: "not columns of one length"},
		{about: "both ends", content: `{"a": ["x"], "b": ["x"], "x": ["a", "b"]}`, graph: "a>x b>x x>a x>b", notice: "from both ends"},
		{about: "weights", content: `{"a": {"x": 2, "y": 0}, "b": {"z": 1}}`, graph: "a>x b>z"},
		{about: "attributes", content: `{"a": {"x": {}}, "b": {"x": {"weight": 0}}}`, options: options{Where: keepPositive("weight")}, graph: "a>x"},
		{about: "single values", content: `{"a": 1, "b": 2}`, graph: "1>2", notice: "taken for a single row"},
		{about: "single values, as advised", content: `{"a": 1, "b": 2}`, options: options{Format: "adjacency"}, graph: "a>1 b>2"},
		{about: "pairs in lists", content: `{"a": [["x", 1]], "b": []}`, refusal: "a list or a record"},
		{about: "lines with lists", content: strings.Repeat(`{"user": 1, "item": 2, "nodes": [3]}`+"\n", 2), graph: "1>2"},
	})
}

func TestASymmetricDictionaryDrawsOneWarningWithAdviceThatWorks(t *testing.T) {
	for _, content := range []string{
		`{"a": ["x"], "b": ["x"], "x": ["a", "b"]}`,
		`{"1": [3], "2": [3], "3": [1, 2]}`,
		`{"a": ["b", "c"], "b": ["a", "c"], "c": ["a", "b", "d"], "d": ["c"]}`,
	} {
		_, notices, err := read("", content, options{})
		if err != nil || strings.Count(notices, "warning: ") != 1 {
			t.Errorf("%s: got %q and %v, want one warning", content, notices, err)
		}
		checkAdvice(t, readCase{content: content})
	}
}

func TestJSONInAWrongEncoding(t *testing.T) {
	const refusal = "line 2: the text is not UTF-8"
	checkReads(t, []readCase{
		{about: "rows", content: "[[\"é\", 1],\n[\"\xff\", 1]]", refusal: refusal},
		{about: "a dictionary", content: "{\"a\": [\"é\"],\n\"b\": [\"\xff\"]}", refusal: refusal},
		{about: "HIF", content: "{\"incidences\": [{\"node\": \"é\", \"edge\": 1},\n{\"node\": \"\xff\"}]}", refusal: refusal},
	})
}

func TestDataFrames(t *testing.T) {
	const list, matrix = "a>x a>y", "a>x b>x b>y"
	checkReads(t, []readCase{
		{about: "columns", content: `{"person": {"0": "a", "1": "a"}, "place": {"1": "y", "0": "x"}}`, graph: list},
		{about: "columns, rows dropped", content: `{"person": {"3": "a", "8": "a"}, "place": {"3": "x", "8": "y"}}`, graph: list},
		{about: "numbers, rows dropped", content: `{"a": {"3": 0, "8": 5}, "b": {"3": 7, "8": 7}}`, graph: "0>7 5>7"},
		{about: "index", content: `{"0": {"person": "a", "place": "x"}, "1": {"person": "a", "place": "y"}}`, graph: list},
		{about: "index with no names", content: `{"0": {"0": 5, "1": 7}, "1": {"0": 5, "1": 8}, "2": {"0": 6, "1": 8}}`, graph: "5>7 5>8 6>8"},
		{about: "split", content: splitFrame, graph: list},
		{about: "split, chosen", content: splitFrame, options: options{Left: "place", Right: "1"}, graph: "x>a y>a"},
		{about: "split with no index", content: strings.Replace(splitFrame, `"index": [0, 1],`, "", 1), graph: list},
		{about: "split, short index", content: strings.Replace(splitFrame, "[0, 1]", "[0]", 1), refusal: "row 2"},
		{about: "split, long index", content: strings.Replace(splitFrame, "[0, 1]", "[0, 1, 2]", 1), refusal: `"index" has 3`},
		{about: "a series", content: `{"name": "place", "index": ["a", "a"], "data": ["x", "y"]}`, graph: list},
		{
			about: "table", graph: list,
			content: `{"schema": {"primaryKey": ["index"]}, "data": [{"index": 4, "person": "a", "place": "x"}, {"index": 9, "person": "a", "place": "y"}]}`,
		},
		{about: "rows under one key", content: `{"edges": [{"source": "a", "target": "x"}, {"source": "a", "target": "y"}]}`, graph: list},
		{about: "a matrix", content: `{"x": {"a": 1, "b": 2}, "y": {"a": 0, "b": 3}}`, graph: matrix, notice: "taken for columns"},
		{about: "a matrix by rows", content: `{"a": {"x": 1, "y": 0}, "b": {"x": 2, "y": 3}}`, options: options{Format: "adjacency"}, graph: matrix},
		{about: "a split matrix", content: `{"columns": ["x", "y"], "index": ["a", "b"], "data": [[1, null], [2, 3]]}`, graph: matrix},
		{about: "a matrix from R", content: `{"x": [1, 1], "y": [0, 1], "_row": ["a", "b"]}`, options: options{Format: "matrix"}, graph: matrix},
		{about: "tuples", content: `{"n": {"('a', 'x')": 1}}`, refusal: "reset_index"},
	})
}

func FuzzJSONObjects(f *testing.F) {
	fuzzReader(f, "json", nil, sparseBIOM, nodeLink, xgiJSON, splitFrame, `{"a": ["x"], "b": []}`, `{"a": {"0": 1}, "b": {"0": "\\"}}`, `{"schema": {}, "data": [{}]}`)
}
