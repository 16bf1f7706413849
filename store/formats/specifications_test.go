package formats_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/bgq/bgq/store/storetest"
)

func TestOtherProgramsFilesAreRefusedByName(t *testing.T) {
	for content, want := range map[string]string{
		gzipped(t, "X\n\x00\x00\x00\x03\x00\x04"): "write.csv(readRDS(",
		"A\n2\n262913\n131840\n":                  "write.csv(readRDS(",
		"RDX3\nX\n\x00":                           "load(",
		"RDA2\r\nA\r\n2\r\n":                      "load(",
		"\x89HDF\r\n":                             "biom convert",
		"\x80\x04\x95":                            "pickle",
		"\x93NUMPY\x01":                           "NumPy",
		zipped(t, "a.npy", "x", "b.npy", "y"):     "NumPy",
		"$FL2@(#) IBM":                            "SPSS",
		"r\x02\x01\x00":                           "Stata",
		"HEADER RECORD*******LIBRARY":             "SAS",
	} {
		if _, _, err := read("", content, options{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%.20q: got %v, want %q", content, err, want)
		}
	}
}

func TestDefaultsAndLabelsInXML(t *testing.T) {
	graphML := func(class string) string {
		return `<graphml><key id="w" ` + class + ` attr.name="weight"><default>0</default></key><graph><node id="a"/><node id="x"/><node id="y"/>
			<edge source="a" target="x"/><edge source="a" target="y"><data key="w">2</data></edge></graph></graphml>`
	}
	heavy := options{Where: keepPositive("weight")}
	checkReads(t, []readCase{
		{about: "for edges", content: graphML(`for="edge"`), options: heavy, graph: "a>y >x"},
		{about: "for all", content: graphML(`for="all"`), options: heavy, graph: "a>y >x"},
		{about: "for nothing in particular", content: graphML(""), options: heavy, graph: "a>y >x"},
		{about: "for nodes", content: graphML(`for="node"`), options: heavy, graph: "a>x a>y"},
		{
			about: "GEXF", options: heavy, graph: "a> >x",
			content: `<gexf><graph><attributes class="edge"><attribute id="0" title="weight"><default>0</default></attribute></attributes>
				<nodes><node id="a"/><node id="x"/></nodes><edges><edge source="a" target="x"/></edges></graph></gexf>`,
		},
		{
			about: "yEd", graph: "Ann>Choir",
			content: `<graphml><graph><node id="n0"><data key="g"><y:NodeLabel>Ann<y:LabelModel><y:Smart/></y:LabelModel> <y:ModelParameter/></y:NodeLabel></data></node>
				<node id="n1"><data key="g"><y:NodeLabel hasText="false"/><y:NodeLabel>Choir</y:NodeLabel></data></node><edge source="n0" target="n1"/></graph></graphml>`,
		},
		{about: "DL in mixed case", content: "Dl Nr=1, Nc=1, Format=EdgeList2\nLabels Embedded\nData:\nAnn Choir\n", graph: "Ann>Choir"},
	})
}

func TestParquetLists(t *testing.T) {
	type pair struct{ A, B int }
	type record struct {
		Left    int      `parquet:"left"`
		Right   int      `parquet:"right"`
		Words   []string `parquet:"words,list"`
		Numbers []int    `parquet:"numbers"`
		Pairs   []pair   `parquet:"pairs,list"`
		Lists   [][]int  `parquet:"lists,list"`
	}
	cells := []string{"||\xff|\xff", "\xff[\"a\"]|\xff[\"1\"]|\xff|\xff", "\xff[\"a\",\"b\\\"\"]|\xff[\"1\",\"2\"]|\xff|\xff"}
	records := make([]record, 900)
	for i := range records {
		records[i] = record{Left: i, Words: []string{"a", `b"`}[:i%3], Numbers: []int{1, 2}[:i%3]}
	}
	for version := 1; version <= 2; version++ {
		var out bytes.Buffer
		storetest.Check(t, parquet.Write(&out, records, parquet.DataPageVersion(version), parquet.PageBufferSize(500), parquet.MaxRowsPerRowGroup(400)))
		rows := 0
		_, _, err := read("", out.String(), options{Where: func([]string) (func([]string) (bool, error), error) {
			return func(row []string) (bool, error) {
				got, want := strings.Join(row[2:], "|"), cells[rows%3]
				rows++
				if got != want {
					return false, fmt.Errorf("got %q, want %q", got, want)
				}
				return true, nil
			}, nil
		}})
		if err != nil || rows != len(records) {
			t.Errorf("pages of version %d: got %d rows and %v", version, rows, err)
		}
	}
}

func TestParquetWithHadoopsLZ4(t *testing.T) {
	const sizes, block = "\x00\x00\x00\x04\x00\x00\x00\x05", "\x40\x07\x00\x00\x00"
	page := func(data string) string { return parquetOfPage(t, format.Int32, format.Lz4, format.Plain, 4, data) }
	checkReads(t, []readCase{
		{about: "with sizes", content: page(sizes + block), graph: "7>7"},
		{about: "bare", content: page(block), graph: "7>7"},
		{about: "cut short", content: page(sizes + block[:3]), refusal: "cannot be decompressed"},
	})
}
