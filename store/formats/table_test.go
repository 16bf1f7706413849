package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

const (
	visitRows = "Zoë,Café\nZoë,Park\nAnn,Park\n"
	visits    = "Zoë>Café Zoë>Park Ann>Park"
)

func TestSeparators(t *testing.T) {
	var cases []readCase
	for _, separator := range []string{",", "\t", ";", "|", "::", " ", "   ", ", ", " \t", " | "} {
		for _, header := range []string{"", "person,place\n"} {
			content := strings.ReplaceAll(header+visitRows, ",", separator)
			cases = append(cases, readCase{about: fmt.Sprintf("%q", content), content: content, graph: visits})
		}
	}
	checkReads(t, append(cases, []readCase{
		{about: "labels with spaces", content: "Ann Lee,Big Park\nAnn Lee,Old Zoo\n", graph: "Ann Lee>Big Park Ann Lee>Old Zoo"},
		{about: "tabs beat commas", content: "Lee, A.\tPark\nLee, A.\tZoo\n", graph: "Lee, A.>Park Lee, A.>Zoo"},
		{about: "a comma before a space", content: "Lee, A.;Park\nLee, A.;Zoo\n", graph: "Lee, A.>Park Lee, A.>Zoo"},
		{about: "decimal commas", content: "a;x;1,5\na;y;2,5\n", graph: "a>x a>y"},
		{about: "decimal commas among spaces", content: "1 2 0,5\n1 3 1,5\n", graph: "1>2 1>3"},
		{about: "tabs and spaces mixed", content: "1\t2\n1 3\n2\t\t3\n", graph: "1>2 1>3 2>3"},
		{about: "a space, then a tab", content: "5 2\t7\n5 3\t8\n", graph: "5>2 5>3"},
		{about: "a tab ends each line", content: "a x\t\na y\t\n", graph: "a>x a>y"},
		{about: "two fit", content: "a;b,x\na;b,y\n", refusal: "ReadOptions.Separator"},
		{about: "colons or commas", content: "std::map,a.h\nstd::set,a.h\n", refusal: "ReadOptions.Separator"},
		{about: "colons, then a list", content: "1::5::a|b\n1::6::a|c\n", options: options{Format: "edges"}, graph: "1>5 1>6"},
		{about: "one is chosen", content: "a;b,x\na;b,y\n", options: options{Separator: "comma"}, graph: "a;b>x a;b>y"},
		{about: "an unusual one", content: "a->x\na->y\n", options: options{Separator: "->"}, graph: "a>x a>y"},
		{about: "none", content: "a->x\na->y\n", refusal: "ReadOptions.Separator"},
		{about: "a spreadsheet's hint", content: "sep=;\na,b;x\na,b;y\n", graph: "a,b>x a,b>y"},
		{about: "NetworkX attributes", content: "a x {}\na y {'weight': 2, 'day': 3}\n", graph: "a>x a>y"},
		{about: "NetworkX attributes throughout", content: "a x {'w': 1, 'd': 3}\na y {'w': 2, 'd': 3}\n", graph: "a>x a>y"},
		{about: "NetworkX, either end first", content: "a x {}\nx b {}\n", refusal: "sides are mixed"},
		{about: "NetworkX, as two sides", content: "a x {}\nx b {}\n", options: options{Format: "edges"}, graph: "a>x x>b"},
		{about: "a comment ends a line", content: "a x # first\na y\n", graph: "a>x a>y"},
	}...))
}

func TestHeaders(t *testing.T) {
	joined := "Salbei,Biene\nSalbei,Fliege\nThymian,Biene\n"
	checkReads(t, []readCase{
		{about: "known names in any case", content: "SOURCE,Target\na,x\n", graph: "a>x"},
		{about: "known names in any order", content: "note,item_id,userId\nok,x,a\n", graph: "a>x"},
		{about: "two known pairs", content: "user,item,source,target\na,x,b,y\n", refusal: `Left = "user", ReadOptions.Right = "item"`},
		{about: "plain words", content: "author,paper\nAnn,Graphs\n", graph: "Ann>Graphs"},
		{about: "numbered names", content: "node1,node2\na,x\n", graph: "a>x"},
		{about: "any words over numbers", content: "foo bar\n1 2\n", graph: "1>2"},
		{about: "any words over a weight", content: "foo,bar,baz\na,x,2\nb,y,3\n", graph: "a>x b>y"},
		{about: "words plainer than all labels", content: "foo,bar\nu1,i1\nu2,i2\nu3,i3\n", graph: "u1>i1 u2>i2 u3>i3"},
		{about: "names with a usual word each", content: "Staff Member,Flower visited\n" + joined, graph: "Salbei>Biene Salbei>Fliege Thymian>Biene"},
		{about: "labels with a usual word each", content: "Red Team,Film Club\nOld Team,Go Club\nNew Team,Go Club\nNew Team,Art Club\n", refusal: "formats.WithHeader"},
		{about: "R's own names", content: "Var1,Var2\n" + visitRows, graph: visits},
		{about: "over a rule in Markdown", content: "| Wer | Wo |\n|:---|---|\n| Ann | Park |\n", graph: "Ann>Park"},
		{about: "over a rule in a database shell", content: " who | n\n-----+---\n Ann | 1\n", graph: "Ann>1"},
		{about: "dashes under left and right", content: "left,right\n---,---\n", graph: "--->---"},
		{about: "pandas' numbers", content: "0,1\n" + visitRows, graph: visits},
		{about: "only a header", content: "person,place\n", graph: "", notice: "formats.NoHeader"},
		{about: "in a comment", content: "# made today\n# user item\n1 1\n", graph: "1>1", notice: `"user"`},
		{about: "in a comment, sides reversed", content: "#target,source\n1,2\n", graph: "2>1"},
		{about: "again, as in joined files", content: "person,place\na,x\nperson,place\nb,y\n", graph: "a>x b>y", notice: "1 repeated header"},
		{about: "R's, with no corner", content: "\"foo\" \"bar\"\n\"1\" \"a\" \"x\"\n\"2\" \"a\" \"y\"\n", graph: "a>x a>y"},

		{about: "one row", content: "Ann,Park\n", graph: "Ann>Park", notice: "formats.WithHeader"},
		{about: "one row of a series", content: "user1 item1", graph: "user1>item1"},
		{about: "two rows", content: "Ann,Park\nBob,Zoo\n", graph: "Ann>Park Bob>Zoo", notice: "formats.WithHeader"},
		{about: "letters", content: "a b\nc d\nc e\nf d\n", graph: "a>b c>d c>e f>d"},
		{about: "a series", content: "u1,i1\nu2,i2\nu2,i3\nu3,i2\n", graph: "u1>i1 u2>i2 u2>i3 u3>i2"},
		{about: "names that come again", content: "user,book\nuser,pen\n", graph: "user>book user>pen"},
		{about: "a number in the first row", content: "Ann,1\nBob,2\n", graph: "Ann>1 Bob>2"},
		{about: "a code among numbers", content: "a,034545104X\nb,0155061224\n", graph: "a>034545104X b>0155061224"},
		{about: "a missing weight", content: "a,x,NA\nb,y,2\nb,z,1\n", graph: "a>x b>y b>z"},

		{about: "in doubt", content: "Pflanze,Insekt\n" + joined, refusal: "formats.WithHeader or formats.NoHeader"},
		{about: "half a name", content: "Person,Haunt\nAnn,Park\n", refusal: "formats.WithHeader or formats.NoHeader"},
		{about: "settled as a header", content: "Pflanze,Insekt\nSalbei,Biene\n", options: options{Header: formats.WithHeader}, graph: "Salbei>Biene"},
		{about: "settled as data", content: "left,right\n", options: options{Header: formats.NoHeader}, graph: "left>right"},
		{about: "settled by a name", content: "Pflanze,Insekt\nSalbei,Biene\n", options: options{Left: "insekt"}, graph: "Biene>Salbei"},
		{
			about: "settled far down", content: "Minze,Hummel\n" + strings.Repeat(joined, 500) + "Minze,Biene\n",
			graph: "Minze>Hummel Minze>Biene Salbei>Biene Salbei>Fliege Thymian>Biene",
		},
	})
}

func TestColumns(t *testing.T) {
	const wide = "day,Plant name,insect,note\n1,sage,bee,ok\n2,,fly,\n3,mint,bee\n"
	checkReads(t, []readCase{
		{about: "numbers and dates follow", content: "7,x,4.5,2024-01-02 10:00,3 Mar 2020\n7,y,1e3,2024-01-02T10:00Z,NA\n", graph: "7>x 7>y"},
		{about: "a slip among the weights", content: "plant,insect,visits\na,x,some\na,y,2\n", graph: "a>x a>y"},
		{about: "text follows", content: wide, refusal: `4 columns ("day", "Plant name", "insect", "note"), and which two`},
		{about: "chosen by name", content: wide, options: options{Left: "plant_name", Right: "INSECT"}, graph: "sage>bee mint>bee", notice: "1 row with an empty side"},
		{about: "chosen by number", content: wide, options: options{Left: "3", Right: "2"}, graph: "bee>sage bee>mint"},
		{about: "no such name", content: wide, options: options{Left: "tree", Right: "insect"}, refusal: `"tree" is none of its 4 columns`},
		{about: "no such number", content: wide, options: options{Left: "9", Right: "1"}, refusal: `"9" is none`},
		{about: "the same twice", content: wide, options: options{Left: "3", Right: "insect"}, refusal: "same column"},
		{about: "one in all", content: "# x\na\n", options: options{Left: "x"}, refusal: "one column"},
		{about: "one of many", content: wide, options: options{Left: "insect"}, refusal: `ReadOptions.Right = "Plant name"`},
		{about: "row numbers", content: ",foo,bar\n0,5,7\n1,5,8\n", graph: "5>7 5>8", notice: "row numbers"},
		{about: "what is left of an index", content: ",person,place\n2,a,x\n7,a,y\n", graph: "a>x a>y"},
		{about: "an index beside words and ids", content: ",foo,bar\n2,a,5\n7,b,5\n", graph: "a>5 b>5"},
		{about: "an index beside ids", content: ",foo,bar\n2,4,5\n7,6,5\n", refusal: `ReadOptions.Format = "edges"`},
		{about: "an index beside ids, named", content: ",foo,bar\n2,4,5\n7,6,5\n", options: options{Format: "edges"}, graph: "4>5 6>5"},
		{about: "an index saved twice", content: ",Unnamed: 0,author,paper\n0,0,1,5\n1,3,2,5\n", graph: "1>5 2>5"},
		{about: "a year before the sides", content: "year,author,paper\n2001,a,20\n2001,b,21\n", refusal: `Left = "author", ReadOptions.Right = "paper"`},
		{about: "a number of unknown kind before them", content: "overall,reviewerID,asin\n5.0,a,01\n4.0,b,01\n", refusal: `Left = "reviewerID", ReadOptions.Right = "asin"`},
		{about: "a key before them", content: "id,author_id,paper_id\n1,10,20\n2,10,21\n", refusal: `Left = "author_id", ReadOptions.Right = "paper_id"`},
		{about: "an id and its name", content: "author_id,author_name,paper_id\n1,a,20\n1,a,21\n", refusal: `Left = "author_id", ReadOptions.Right = "paper_id"`},
		{about: "a third id", content: "author_id,paper_id,venue_id\n1,20,7\n1,21,7\n", graph: "1>20 1>21"},
		{about: "from and to as dates", content: "person,firm,from,to\na,x,2001,2005\n", refusal: `Left = "person", ReadOptions.Right = "firm"`},
		{about: "from and to as ids", content: "id,date,from,to\n1,2001-02-03,4,5\n", graph: "4>5"},
		{about: "named row numbers", content: "id,person,place\n1,a,x\n2,a,y\n", graph: "a>x a>y"},
		{about: "row numbers under #", content: "#,person,place\n1,a,x\n2,a,y\n", graph: "a>x a>y"},
		{about: "row numbers with no header", content: "1,a,x\n2,a,y\n", graph: "a>x a>y"},
		{about: "ids that count up", content: "id,group,weight\n1,5,2\n2,5,3\n", graph: "1>5 2>5"},
		{about: "row numbers or ids", content: "1 7 4\n2 7 5\n3 8 4\n", refusal: `ReadOptions.Left = "2", ReadOptions.Right = "3"`},
		{about: "empty columns", content: ",person,place,\n,a,x,\n,a,y,\n", graph: "a>x a>y"},
		{about: "zero weights", content: "plant,insect,visits\na,x,0\na,y,2\n", graph: "a>x a>y", notice: `1 row with weight 0: every row is an edge. To drop such rows, use ReadOptions.Where = "visits > 0"`},
		{about: "filtered", content: "plant,insect,visits\nb,x,0\na,y,2\n", options: options{Where: keepPositive("visits")}, graph: "a>y", notice: "left out 1 row"},
		{about: "a filter that fails", content: "user,item,n\nb,x,1\na,y,many\n", options: options{Where: keepPositive("n")}, refusal: "line 3"},
		{about: "repeats", content: "a,x\na,x\na,x\n", graph: "a>x", notice: "merged 2 repeated edges"},
	})
}

func TestTablesAsTyped(t *testing.T) {
	const header = "person,place\n"
	checkReads(t, []readCase{
		{about: "a title", content: "Visits in March,\n,\n" + header + visitRows + ",\n", graph: visits, notice: "1 row above"},
		{about: "a title with commas", content: "Visits, March, 2020\n\n" + header + visitRows, graph: visits},
		{about: "details above", content: "Exported,2024\nBy,the desk\n\n" + header + visitRows, graph: visits},
		{about: "a title over no header", content: "Visits\n\n" + visitRows, graph: visits},
		{about: "a title among spaces", content: "Visits in March\nuser item\na x\nb y\n", graph: "a>x b>y"},
		{about: "groups above the names", content: "Details,,Values\nplant,insect,visits\na,x,1\na,y,2\n", graph: "a>x a>y"},
		{about: "two forms of an accent", content: "Zoe\u0308,Café\nZoë,Park\nAnn,Park", graph: visits},
		{about: "ids are text", content: "007,1\n7,1.0\n7,01\n", graph: "007>1 7>1.0 7>01"},
		{about: "quotes", content: header + ` "a,""b""" ,"x` + "\r\n" + `y"` + "\n", graph: "a,\"b\">x\r\ny"},
		{about: "quotes after backslashes", content: header + `"a \"b\", c","C:\"` + "\n", graph: `a "b", c>C:\`},
		{about: "a first row taken for a comment", content: "#go\tx\na\tx\n", graph: "a>x", notice: "skipped 1 comment"},
		{about: "quotes inside a label", content: "\"Big\" Joe\tx\n12\" disc\tx\n", graph: `"Big" Joe>x 12" disc>x`},
		{about: "comments", content: "% one\n# two, three\na x\n#b y\na y\n", graph: "a>x a>y", notice: "1 comment among the rows, the first on line 4"},
		{about: "a label with #", content: header + "a,x\n#1 fan,x\n# a note, here\n", graph: "a>x #1 fan>x", notice: "1 row starting with #"},
		{about: "a first label with #", content: "#go,x\na,x\n", graph: "#go>x a>x"},
		{about: "a row of ids commented out", content: "1,2\n#3,4\n5,6\n", graph: "1>2 5>6"},

		{about: "empty", refusal: "empty"},
		{about: "only comments", content: "# nothing\n\n", refusal: "no rows"},
		{about: "a short row", content: header + visitRows + "Ann\n", refusal: "line 5 has 1 field"},
		{about: "a short first row", content: "Ann\n" + visitRows, refusal: "line 1 has 1 field"},
		{about: "a long row", content: header + "Lee, A.,Park\n" + visitRows, refusal: "line 2 has 3 fields"},
		{about: "lists", content: "0 4 5 6\n1 4 5\n2 4\n", refusal: `ReadOptions.Format = "adjacency"`},
		{about: "baskets", content: "whole milk,bread\nwhole milk,eggs,tea\n", refusal: `ReadOptions.Format = "hyperedges"`},
		{about: "optional weights", content: "1 4 5\n2 4\n", options: options{Format: "edges"}, graph: "1>4 2>4"},
		{about: "an open quote", content: header + "Ann,\"Park\nZoë,Park\n", refusal: "line 2: a quote opens and never closes"},
		{about: "a quote closed too late", content: header + "Ann,\"Park\nZoë,\"Zoo\"\n", refusal: "line 2: a quote opens"},
		{about: "a long label", content: header + "a," + strings.Repeat("x", 1<<16+1), refusal: "line 2: past a limit"},
		{about: "a web page", content: "<!DOCTYPE html>\n<html><body>a,b</body></html>", refusal: "web page"},
		{about: "other XML", content: "<?xml version='1.0'?>\n<rows><row a='1'/></rows>", refusal: "neither GraphML nor GEXF"},
		{about: "an old workbook", content: "\xd0\xcf\x11\xe0\xa1\xb1", refusal: "xls"},
		{about: "binary data", content: "\x7fELF\x02\x01 a\x00 b", refusal: "binary"},
		{about: "markup in a label", content: "<b>a</b>,1\n", graph: "<b>a</b>>1"},
		{about: "labels in brackets", content: "[deleted],<a>\n{x},<a>\n", graph: "[deleted]><a> {x}><a>"},
	})
}

func TestMatrices(t *testing.T) {
	const labelled = "a>x a>y b>y c> >z"
	checkReads(t, []readCase{
		{about: "labelled", content: ",x,y,z\na,1,1,0\nb,0,0.5,\nc,0,NA,0\n", graph: labelled},
		{about: "a named corner", content: "plant\tx\ty\tz\na\t1\t3\t0\nb\t0\t2\t0\nc\t0\t0\t0\n", graph: labelled},
		{about: "no corner", content: "x y z\na 1 1 0\nb 0 1 0\nc 0 0 0\n", graph: labelled},
		{about: "truth values", content: ",x,y,z\na,TRUE,TRUE,FALSE\nb,FALSE,TRUE,FALSE\nc,FALSE,FALSE,FALSE\n", graph: labelled},
		{about: "row numbers first", content: ",plant,x,y,z\n0,a,1,1,0\n1,b,0,1,0\n2,c,0,0,0\n", graph: labelled},
		{about: "a commented header", content: "#OTU ID\tx\ty\tz\na\t1\t1\t0\nb\t0\t1\t0\nc\t0\t0\t0\n", graph: labelled},
		{about: "a title", content: "Visits,,,\n,x,y,z\na,1,1,0\nb,0,1,0\nc,0,0,0\n", graph: labelled},
		{about: "totals", content: ",x,y,z,Total\na,1,2,0,3\nb,0,1,0,1\nc,0,0,0,0\nTotal,1,3,0,4\n", graph: labelled, notice: "totals"},
		{about: "ticks", content: ",x,y,z\na,x,x,\nb,,x,\nc,,,\n", options: options{Format: "matrix"}, graph: labelled},
		{about: "ticks under a named corner", content: "name,E1,E2\na,x,x\nb,,x\n", refusal: `ReadOptions.Format = "matrix"`},
		{about: "ticks under a named corner, named", content: "name,E1,E2\na,yes,no\nb,no,yes\n", options: options{Format: "matrix"}, graph: "a>E1 b>E2"},
		{about: "pandas' name for no name", content: "Unnamed: 0,x,y\n17,2,0\n4,0,1\n", graph: "17>x 4>y"},
		{about: "one row of three", content: "0 1 1\n", refusal: `ReadOptions.Format = "matrix" or ReadOptions.Format = "edges"`},
		{about: "years", content: "site,2001,2002\na,0,3\nb,1,0\n", graph: "a>2002 b>2001"},
		{about: "years under any corner", content: "Sp,2001,2002\na,0,3\nb,1,0\n", graph: "a>2002 b>2001"},
		{about: "ids beside a number that may be 0", content: "order,customer_id,discount\n7,101,0\n9,102,3\n", refusal: `ReadOptions.Format = "matrix" or ReadOptions.Format = "edges"`},
		{about: "numbered rows", content: ",x,y,z\n1,1,0,0\n2,0,1,1\n", graph: "1>x 2>y 2>z"},
		{about: "numbered both ways", content: ",0,1,2\n0,1,0,0\n1,0,1,1\n", graph: "0>0 1>1 1>2"},
		{about: "ids on the rows", content: "id,x,y,z\n17,1,0,0\n4,0,1,1\n", graph: "17>x 4>y 4>z"},
		{about: "only column labels", content: "x,y,z\n1,0,0\n0,1,1\n", graph: "1>x 2>y 2>z"},
		{about: "bare", content: "1 0 0\n0 1 1\n0 0 0\n", graph: "1>1 2>2 2>3 3>"},
		{about: "two columns of 0 and 1 are edges", content: "1 0\n0 1\n", graph: "1>0 0>1"},
		{about: "bare counts", content: "3 0 0 2\n0 1 5 0\n0 0 1 4\n", refusal: `ReadOptions.Format = "matrix"`},
		{about: "bare counts, named", content: "3 0\n0 1\n", options: options{Format: "matrix"}, graph: "1>1 2>2"},
		{about: "only row labels", content: "a,1,0,1\nb,0,1,0\n", refusal: `ReadOptions.Format = "matrix"`},
		{about: "no empty cell", content: "foo,bar,baz\na,17,3\nb,18,4\n", refusal: `ReadOptions.Format = "matrix" or ReadOptions.Format = "edges"`},
		{about: "no empty cell, named", content: "foo,bar,baz\na,17,3\n", options: options{Format: "edges"}, graph: "a>17"},
		{about: "weights are no matrix", content: "author,paper,year\na,0,2001\nb,1,2002\n", graph: "a>0 b>1"},
		{about: "weights from 0", content: "0 0 5\n0 1 3\n1 0 2\n", graph: "0>0 0>1 1>0"},
		{about: "one-mode", content: ",a,b\na,0,1\nb,1,0\n", refusal: "one-mode"},
		{about: "equal labels", content: ",x,x\na,1,0\na,0,1\n", graph: "a>x a (2)>x (2)", notice: "added an id"},
		{about: "a short row", content: ",x,y,z\na,1,1,0\nb,0,1\n", refusal: "line 3 has 3 fields"},
		{about: "text in a cell", content: ",x,y\na,1,some\n", options: options{Format: "matrix"}, refusal: `line 2: the matrix has "some"`},
		{about: "a slip in the first column", content: ",x,y,z\na,#DIV/0!,1,0\nb,0,1,0\n", refusal: `line 2: the matrix has "#DIV/0!"`},
		{about: "a row of units", content: ",x,y\n,-,-\na,1,0\nb,0,1\n", refusal: "line 2: a row of the matrix has no label"},
		{about: "filtered", content: ",x,y\na,-1,2\n", options: options{Where: keepPositive("weight")}, graph: "a>y >x"},
	})
}

func TestLongLinesFit(t *testing.T) {
	const width = 300_000
	for format, edges := range map[string]int{"": 2 * width, "hyperedges": 2} {
		g, _, err := read("", strings.Repeat(strings.Repeat("1,", width-1)+"1\n", 2), options{Format: format})
		storetest.Check(t, err)
		if g.NumEdges() != edges {
			t.Errorf("format %q: got %d edges, want %d", format, g.NumEdges(), edges)
		}
	}
}

func TestSeveralFilesMakeOneGraph(t *testing.T) {
	g, err := formats.Read(t.Context(), options{},
		formats.Input{Reader: strings.NewReader("person,place\nZoë,Café\n")},
		formats.Input{Reader: strings.NewReader("Place\tPerson\nPark\tZoë\n")},
		formats.Input{Reader: strings.NewReader(`{"incidences": [{"node": "Ann", "edge": "Park"}]}`)})
	storetest.Check(t, err)
	got := outline(g) + " " + g.Labels(store.Left).Name() + " " + g.Labels(store.Right).Name()
	if got != visits+" person place" {
		t.Errorf("got %q", got)
	}

	g, err = formats.Read(t.Context(), options{Format: "hyperedges"},
		formats.Input{Reader: strings.NewReader("a b\n")}, formats.Input{Reader: strings.NewReader("a\n")})
	storetest.Check(t, err)
	got = outline(g)
	if got != "a>1 a>2 b>1" {
		t.Errorf("got %q: hyperedges are not numbered on through the files", got)
	}
}
