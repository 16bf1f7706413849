package main

import (
	"os"
	"os/exec"
	"regexp"
	"testing"

	"github.com/bgq/bgq/store/storetest"
)

// checkWithPeers runs command lines on a graph g with awkward labels. Each writes one
// file, which testdata/peers.py compares with its own answer.
func checkWithPeers(t *testing.T, kind string, lines ...string) {
	python, dir := storetest.FindPython(t), newWorkDir(t)
	t.Parallel()
	rows := "left,right\nalone,own\n007,1\ntrue,1\n1.50,2\n\"Zoë, <b> & \"\"co\"\"\",2\n\"two\nlines\",3\n"
	for _, pair := range storetest.Pairs(storetest.Random(4, 40, 30, 200)) {
		rows += pair[0] + "," + pair[1] + "\n"
	}
	dir.write("g.csv", []byte(rows))
	dir.bgq("import g g.csv")
	for _, line := range lines {
		dir.bgq(line)
	}
	var checked int
	python.Run(&checked, "testdata/peers.py", kind, dir.path)
	if checked != len(lines) {
		t.Errorf("%d of %d files were checked", checked, len(lines))
	}
}

func TestOtherProgramsReadParquetLists(t *testing.T) {
	checkWithPeers(t, "parquet", "edges g -o edges.parquet", "nodes g -o nodes.parquet", "stats g -o stats.parquet",
		"edges g --limit 0 -o empty.parquet", "generate g twin --model cl --seed 18446744073709551615 -o generate.parquet", "ls -o ls.parquet")
}

func TestOtherProgramsReadProjections(t *testing.T) {
	const project = "project g --side left "
	checkWithPeers(t, "graphml", project+"-o count.graphml", project+"--weight jaccard -o jaccard.graphml",
		project+"--weight overlap -o overlap.graphml", project+"--weight newman -o newman.graphml.gz")
}

// runExamples runs the blocks of one language in docs/python-and-r.md, followed by
// some checks, and then compares the graphs that they imported with their source.
func runExamples(t *testing.T, language, interpreter, checks string, imported ...string) {
	t.Parallel()
	var script string
	page := storetest.Must(os.ReadFile("../../docs/python-and-r.md"))
	for _, block := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllSubmatch(page, -1) {
		script += string(block[1])
	}
	dir := newWorkDir(t)
	dir.write("g.csv", []byte("author,paper\n007,1\n7,1\nNA,1\nNA,007\n\"Zoë, \"\"Z\"\"\",007\n7,x\n"))
	dir.write("examples", []byte(script+checks))
	dir.bgq("import papers g.csv")
	command := exec.CommandContext(t.Context(), interpreter, "examples")
	command.Dir, command.Env = dir.path, append(os.Environ(), "BGQ_DB=bgq.db", "LC_ALL=C.UTF-8")
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for _, name := range imported {
		if got, want := dir.bgq("export "+name), dir.bgq("export papers"); got != want {
			t.Errorf("%s is\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestThePythonExamplesWork(t *testing.T) {
	runExamples(t, "python", storetest.FindPython(t).Path, `
assert list(nodes.node) == ["007", "7", "NA", 'Zoë, "Z"', "1", "007", "x"]
assert matrix.toarray().tolist() == [[1, 0, 0], [1, 0, 1], [1, 1, 0], [0, 1, 0]]
assert {(["left", "right"][data["bipartite"]], data["label"], graph.degree(n)) for n, data in graph.nodes(data=True)} == set(
    zip(nodes.side, nodes.node, nodes.degree))
`, "piped", "from-file")
}

func TestTheRExamplesWork(t *testing.T) {
	if _, err := exec.LookPath("Rscript"); err != nil {
		t.Skip("R is not installed")
	}
	runExamples(t, "r", "Rscript", `
stopifnot(identical(nodes$node, c("007", "7", "NA", 'Zoë, "Z"', "1", "007", "x")))
stopifnot(t(web) == c(1, 0, 0, 1, 0, 1, 1, 1, 0, 0, 1, 0), is.numeric(edges$metamorphosis))
`, "piped")
}
