package main

import (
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
