package formats_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

// rows joins lines.
func rows(lines ...string) string { return strings.Join(lines, "\n") + "\n" }

func split(columns ...string) options { return options{Split: columns} }

func TestListsInCells(t *testing.T) {
	const papers = "p>A p>B q>A q>B q>C r>C"
	var cases []readCase
	for about, cells := range map[string][3]string{
		"semicolons":    {"A; B;", "C;B; A", "C"},
		"bars":          {"A|B", "C|B|A", "C"},
		"commas":        {`"A, B"`, `"C, B, A"`, "C"},
		"Python":        {`"['A', ""B""]"`, `"['C', None, 'B', 'A']"`, "['C']"},
		"tuples":        {`"('A', 'B')"`, `"('C', 'B', 'A')"`, `"('C',)"`},
		"NumPy":         {"['A' 'B']", "['C' 'B' 'A']", "['C']"},
		"JSON":          {`"[""\u0041"",""B""]"`, `"[""C"",""B"",null,""A""]"`, `"[""C""]"`},
		"PostgreSQL":    {`"{A,B}"`, `"{C,B,A}"`, "{C}"},
		"R's vectors":   {`"c(""A"", ""B"")"`, `"c(""C"", ""B"", ""A"")"`, "C"},
		"bare brackets": {`"[A, B]"`, `"[C, B, A]"`, "[C]"},
	} {
		content := rows("paper,authors", "p,"+cells[0], "q,"+cells[1], "r,"+cells[2])
		cases = append(cases,
			readCase{about: about, content: content, options: split("authors"), graph: papers, quiet: true},
			readCase{about: about + ", unaided", content: content, notice: "may hold lists", advised: papers})
	}
	export := rows("Authors,Author ID,Title,Year,EID", "Ann; Bob,1; 2,On moss,2019,e-1", "Cy; Bob; Ann,3; 2; 1,On tides,2020,e-2", "Cy,3,On dust,2019,e-3")
	checkReads(t, append(cases, []readCase{
		{about: "an export", content: export, refusal: "may hold lists", advised: "1>e-1 1>e-2 2>e-1 2>e-2 3>e-2 3>e-3"},
		{about: "an export, its sides chosen", content: export, options: options{Left: "Authors", Right: "Title"}, notice: "may hold lists",
			advised: "Ann>On moss Ann>On tides Bob>On moss Bob>On tides Cy>On tides Cy>On dust"},
		{about: "an export, only split", content: export, options: split("authors"), graph: "Ann>e-1 Ann>e-2 Bob>e-1 Bob>e-2 Cy>e-2 Cy>e-3"},
		{about: "both sides", content: rows("tags,authors", "x;y,A;B"), options: split("1", "2"), graph: "x>A x>B y>A y>B"},
		{about: "a separator", content: rows("paper,a=b", "p,A;B and C"), options: split("a=b= and "), graph: "p>A;B p>C"},
		{about: "a separator by name", content: rows("paper,tags", "p,A B"), options: split("tags=space"), graph: "p>A p>B"},
		{about: "initials", content: rows("paper,authors", `p,"Smith, J., Doe, A. B."`, `q,"Smith, J."`), options: split("authors"), graph: "p>Smith, J. p>Doe, A. B. q>Smith, J."},
		{about: "a rare name of initials", content: "film,cast\n" + strings.Repeat("f,\"Ann, Bo, Jr.\"\n", 10) + `g,"Ann, T.I."`, options: split("cast"),
			graph: "f>Ann f>Bo, Jr. g>Ann g>T.I."},
		{about: "a name that is also a value", content: rows("AU\tSI\tPY\tTC\tUT", "A; B\tSI\t2019\t0\tw:1", "C; B; A\t\t2019\t4\tw:2", "C\t\t2020\t0\tw:3"),
			refusal: "may hold lists", advised: "A>w:1 A>w:2 B>w:1 B>w:2 C>w:2 C>w:3"},
		{about: "a count beside lists", content: rows("paper,authors,patents", "p,A;B,0", "q,B,0"), options: split("authors"), graph: "p>A p>B q>B", quiet: true},
		{about: "tagged records", content: rows("FN Web of Science", "VR 1.0", "PT J", "AU Ann, B"), refusal: "a bibliography"},
		{about: "RIS", content: rows("TY  - JOUR", "AU  - Ann, B"), refusal: "a bibliography"},
		{about: "empty lists", content: rows("paper,tags", "p,[]", "q,['x']", "r,"), options: split("tags"), graph: "q>x", notice: "empty list"},
		{about: "a missing item", content: rows("paper,tags", "p,x;NA", "q,NA"), options: options{Split: []string{"tags"}, Missing: []string{"NA"}}, graph: "p>x"},
		{about: "escapes", content: rows("paper\ttags", "p\t"+`['it\'s', "a\/b", "\ud83d\ude00", 'c\xe9']`), options: split("tags"), graph: "p>it's p>a/b p>😀 p>cé"},
		{about: "lists far down", content: "paper,tags\n" + strings.Repeat("p,x\n", 2000) + "q,x|y\n", options: split("tags"), graph: "p>x q>x q>y"},
		{about: "JSON arrays", content: `[{"user": "a", "tags": ["x", 7]}]`, refusal: "may hold lists", advised: "a>x a>7"},
		{about: "records", content: rows("film,genres", `f,"[{'id': 1, 'name': 'x'}]"`), options: split("genres"), refusal: `line 2: "genres": it holds a list or a record`},
		{about: "an open quote", content: rows("film,genres", "f,['x]"), options: split("genres"), refusal: "never closes"},
		{about: "no side", content: export, options: options{Left: "Title", Right: "EID", Split: []string{"Authors"}}, refusal: "neither side"},
		{about: "no such column", content: export, options: split("Editors"), refusal: `"Editors" is none`},
		{about: "three columns", content: export, options: split("1", "2", "3"), refusal: "only the two sides"},
		{about: "no table", content: "% bip\n1 2\n", options: split("1"), refusal: "no table"},

		{about: "surnames", content: rows("paper,author", `p,"Lee, A."`, `p,"Lee, B."`, `q,"Kim, A."`), quiet: true},
		{about: "full names", content: rows("paper,author", `p,"Lee, Ann"`, `p,"Lee, Bob"`, `q,"Kim, Ann"`, `q,"Kim, Lee"`), quiet: true},
		{about: "addresses", content: rows("person,place", `a,"1 Mill St, Leeds, UK"`, `a,"Hall, 2 Mill St, Leeds, UK"`, `b,"York, UK"`), quiet: true},
		{about: "lineages", content: rows("sample,taxon", "a,Bacteria; Firmicutes", "a,Bacteria", "b,Bacteria; Firmicutes; Bacilli"), quiet: true},
		{about: "titles", content: rows("user,film", `a,"Road, The"`, "a,Kites", `b,"River, A"`, `b,"Ferry, The"`, "b,Kites"), quiet: true},
	}...))
}

func TestMissingValues(t *testing.T) {
	const header = "person,place\n"
	var cases []readCase
	for _, mark := range []string{"NA", "nan", "NULL", "#N/A", "None", "(no place listed)", "[deleted]"} {
		cases = append(cases, readCase{about: mark, content: header + visitRows + "Bob," + mark + "\n", graph: visits + " Bob>" + mark, notice: "warning", advised: visits})
	}
	checkReads(t, append(cases, []readCase{
		{about: "a database's", content: "1\t2\n\\N\t3\n1\t\\N\n", graph: "1>2", notice: "2 rows with a missing value", quiet: true},
		{about: "a database's, quoted", content: "1\t2\n\"\\N\"\t3\n", graph: `1>2 \N>3`},
		{about: "R's", content: rows(`"person","place"`, `"a","NA"`, `"b",NA`, `NA,"x"`), graph: "a>NA"},
		{about: "bare among labels that need quotes", content: rows("person,place", `a,"x, y"`, "b,NA"), graph: "a>x, y b>NA"},
		{about: "Namibia", content: rows("country,product", "AO,salt", "NA,salt", "ZA,gold"), graph: "AO>salt NA>salt ZA>gold", quiet: true},
		{about: "a number, far down", content: strings.Repeat("1,2\n", 5000) + strings.Repeat("3,0\n", 50), options: options{Missing: []string{"0"}}, graph: "1>2"},
		{about: "in gene sets", file: "sets.gmt", content: "s\tna\tA\tNA\nNA\tna\tA\n", notice: "warning", advised: "s>A"},
		{about: "in hyperedges", content: "a b NA\na NA NA\n", options: options{Format: "hyperedges"}, notice: "warning", advised: "a>1 a>2 b>1"},
		{about: "in adjacency lists", content: "a x NA\nNA x y\n", options: options{Format: "adjacency"}, notice: "warning", advised: "a>x"},
		{about: "in a matrix", content: rows(",x,NA", "a,1,0", "NA,1,1"), options: options{Missing: []string{"NA"}}, graph: "a>x"},
		{about: "declared nodes", content: "% bip\n1 2\n", options: options{Missing: []string{"1"}}, refusal: "does not apply"},
		{about: "on every row", content: header + "a,\nb,\\N\n", refusal: "no edge"},
		{about: "filtered to nothing", content: "user,item,n\na,x,0\n", options: options{Where: keepPositive("n")}, notice: "warning: standard input: it gives no edge"},
	}...))
}

func TestFirstColumnsThatAreNoSides(t *testing.T) {
	const want = "a>12 a>33 b>12 b>33 c>12 c>27"
	table := func(header string, row func(i int, person, room string) string) string {
		lines := []string{header}
		for i, edge := range strings.Fields(want) {
			person, room, _ := strings.Cut(edge, ">")
			lines = append(lines, row(i, person, room))
		}
		return strings.TrimPrefix(rows(lines...), "\n")
	}
	before := func(header, format string, from int) string {
		return table(header, func(i int, person, room string) string { return fmt.Sprintf(format+",%s,%s", from+3*i, person, room) })
	}
	between := func(header string, cell func(i int, person string) string) string {
		return table(header, func(i int, person, room string) string { return person + "," + cell(i, person) + "," + room })
	}
	after := func(name string, cells ...string) string {
		return table("person,room,"+name, func(i int, person, room string) string { return person + "," + room + "," + cells[i%len(cells)] })
	}
	checkReads(t, []readCase{
		{about: "a row's id", content: before("loan,who,where", "L%d", 10), notice: "row's id", advised: want},
		{about: "a time", content: before("logged,who,where", "2024-03-%d 08:00", 10), notice: "holds times", advised: want},
		{about: "a time, with no header", content: before("", "2024-03-%d 08:00", 10), notice: "holds times", advised: want},
		{about: "seconds since 1970", content: before("", "%d", 1_700_000_000), notice: "holds times", advised: want},
		{about: "a count", content: before("count,who,where", "%d", 1), notice: "holds counts", advised: want},
		{about: "a measurement", content: before("foo,who,where", "0.%d5", 1), notice: "measurements", advised: want},
		{about: "a name beside its id", content: between("card,holder,where", func(_ int, id string) string { return "Mr " + id }), notice: "one to one", advised: want},
		{about: "an empty column", content: between("person,alias,where", func(int, string) string { return "" }), refusal: "is empty", advised: want},
		{about: "a predicate", content: between("person,verb,where", func(int, string) string { return "uses" }), notice: "one value", advised: want},

		{about: "a weight", content: after("hours", "1", "2"), graph: want, quiet: true},
		{about: "remarks by name", content: after("Notes", "late", "ill"), graph: want, notice: "a column of remarks", quiet: true},
		{about: "few remarks", content: after("Extra", "", "Late", ""), graph: want, quiet: true},
		{about: "sentences", content: after("Extra", "came in late", "left at noon", "had no key", "was quite ill"), graph: want, quiet: true},
		{about: "a third kind of label", content: after("Extra", "Red", "Blue"), refusal: "which two"},
		{about: "one to one", content: rows("person,firm", "a,s", "b,t", "c,u", "d,v", "e,w"), quiet: true},
	})
}

func TestAWeightAsTheSecondOfTwoColumns(t *testing.T) {
	const graph = "Ann>3 Bob>3 Cy>0.5"
	under := func(header string) string { return rows(header, "Ann,3", "Bob,3", "Cy,0.5") }
	checkReads(t, []readCase{
		{about: "a weight", content: under("PARTNER,WEIGHT"), graph: graph, notice: `"WEIGHT" looks like a weight`, advised: graph},
		{about: "a count", content: under("person,visit count"), graph: graph, notice: "looks like a weight", advised: graph},
		{about: "chosen", content: under("PARTNER,WEIGHT"), options: options{Right: "WEIGHT"}, graph: graph, quiet: true},
		{about: "an id", content: under("person,rating_id"), graph: graph, quiet: true},
		{about: "another name", content: under("person,room"), graph: graph, quiet: true},
		{about: "words", content: rows("person,rating", "Ann,good", "Bob,good"), graph: "Ann>good Bob>good", quiet: true},
	})
}

func TestFootersAndNumberedHeaders(t *testing.T) {
	const list, ids = "person,place\n" + visitRows, "user,item\na,7\na,8\nb,7\n"
	checkReads(t, []readCase{
		{about: "a count", content: ids + "Total,3\n\n", graph: "a>7 a>8 b>7", notice: "footer on line 5", quiet: true},
		{about: "a number under words", content: list + "Grand Total,99\n", graph: visits, quiet: true},
		{about: "a word under numbers", content: "user,item\n1,7\n1,8\n2,7\nSum,22\n", graph: "1>7 1>8 2>7", quiet: true},
		{about: "a count far down", content: strings.Repeat("1,7\n", 5000) + "Total,5000\n", graph: "1>7", quiet: true},
		{about: "a database shell's", content: list + "(3 rows)\n", graph: visits, quiet: true},
		{about: "perhaps a sum", content: ids + "Total,22\n", graph: "a>7 a>8 b>7 Total>22", notice: "warning", advised: "a>7 a>8 b>7"},
		{about: "a firm called Total", content: list + "Total,Park\n", graph: visits + " Total>Park", quiet: true},
		{about: "a node that came before", content: "user,item\nTotal,7\na,8\nb,7\nTotal,3\n", graph: "Total>7 Total>3 a>8 b>7", quiet: true},
		{about: "not last", content: ids + "Total,3\nc,7\n", graph: "a>7 a>8 b>7 Total>3 c>7"},

		{about: "0,1 over names and numbers", content: "0,1\na,7\nb,7\n", graph: "a>7 b>7", quiet: true},
		{about: "0,1 over large ids", content: rows("0,1", "40,70", "40,71", "41,70", "41,72", "42,70"), graph: "40>70 40>71 41>70 41>72 42>70", quiet: true},
		{about: "0,1 over ids from 1", content: rows("0,1", "1,1", "1,2", "2,1", "2,2", "3,1"), notice: "pandas", advised: "1>1 1>2 2>1 2>2 3>1"},
		{about: "0,1 among ids from 0", content: rows("0,1", "1,0", "1,1", "2,1", "2,2", "3,1"), graph: "0>1 1>1 1>0 2>1 2>2 3>1", quiet: true},
	})
}

func TestMatricesWithMoreInThem(t *testing.T) {
	const want = "a>w a>y b>x b>z c>w c>x d>y d>z"
	body := []string{"a,2,0,1,0", "b,0,3,0,1", "c,1,1,0,0", "d,0,0,4,2"}
	// with puts cells before the labels, after them, and at the ends of the rows.
	with := func(first, second, last []string) string {
		lines := append([]string{"site,w,x,y,z"}, body...)
		for i, line := range lines {
			label, cells, _ := strings.Cut(line, ",")
			parts := []string{label, cells}
			if second != nil {
				parts = slices.Insert(parts, 1, second[i])
			}
			if first != nil {
				parts = slices.Insert(parts, 0, first[i])
			}
			if last != nil {
				parts = append(parts, last[i])
			}
			lines[i] = strings.Join(parts, ",")
		}
		return rows(lines...)
	}
	under := func(head ...string) string { return rows(append(head, body...)...) }
	ignore := func(names ...string) options { return options{Ignore: names} }
	var manyRows, manyEdges string
	for i := range 1200 {
		manyRows += fmt.Sprintf("r%d,%d,%d\n", i, 1-i%2, i%2)
		manyEdges += fmt.Sprintf("r%d>%c ", i, "xy"[i%2])
	}
	effort := []string{"No. of hosts", "2", "3", "1", "4"}
	checkReads(t, []readCase{
		{about: "effort by name", content: with(nil, effort, nil), notice: "effort", advised: want},
		{about: "effort by size", content: with(nil, []string{"Hosts", "20", "35", "18", "40"}, nil), notice: "much larger", advised: want},
		{about: "abundance", content: under(",w,x,y,z", "Flower abundance,1,2,1,2"), notice: `the row "Flower abundance"`, advised: want},
		{about: "both at once", content: rows(",Effort,w,x", "Abundance,0,5,5", "a,9,1,0", "b,9,0,1", "c,9,1,1"), notice: "Abundance", advised: "a>w b>x c>w c>x"},
		{about: "covariates", content: with(nil, []string{"U,V,pH", "5,1.5,7", "6,2.5,6", "7,3.5,7", "8,4.5,5"}, nil), notice: `"U..pH"`, advised: want},
		{about: "a date", content: with(nil, []string{"Seen", "2020-01-02", "2020-01-03", "2020-01-03", "2020-01-05"}, nil), notice: "may be a matrix", advised: want},
		{about: "unnamed sums", content: with(nil, nil, []string{"Foo", "3", "4", "2", "6"}), notice: "totals", advised: want},
		{about: "a total of something else", content: with(nil, nil, []string{"Total", "2", "2", "2", "2"}), notice: "totals", advised: want},
		{about: "a total far down", content: ",x,y\n" + manyRows + "Total,1,1\n", notice: "may hold totals", advised: strings.TrimSpace(manyEdges)},
		{about: "text at the end", content: with(nil, nil, []string{"Guild", "bee", "fly", "bee", "fly"}), refusal: "may be a matrix", advised: want},
		{about: "text, in a matrix by name", content: with(nil, nil, []string{"Guild", "bee", "fly", "bee", "fly"}), options: options{Format: "matrix"}, refusal: "being text", advised: want},
		{about: "labels second", content: with([]string{"Family", "F", "F", "G", "G"}, nil, nil), notice: "labelled by", advised: want},
		{about: "two rows of names", content: under(",A,A,B,B", ",w,x,w,x"), refusal: "first 2 rows", advised: "a>A w a>B w b>A x b>B x c>A w c>A x d>B w d>B x"},

		{about: "totals first", content: rows("site,Total,x,y", "Total,6,3,3", "a,3,3,0", "b,3,0,3"), graph: "a>x b>y", notice: "totals", quiet: true},
		{about: "remarks", content: with(nil, nil, []string{"Remarks", "", "wet", "", ""}), graph: want, notice: "remarks", quiet: true},
		{about: "a lineage", content: "#OTU ID\tx\ty\ttaxonomy\na\t1\t0\tk__A; p__B\nb\t0\t2\tk__A\n", graph: "a>x b>y", quiet: true},
		{about: "a title with a comma", content: under("Visits, by site", ",w,x,y,z"), graph: want, quiet: true},
		{about: "a pivot table", content: rows("Sum of n,Column Labels,,", "Row Labels,2020,2021,Grand Total", "a,1,,1", "b,2,3,5", "Grand Total,3,3,6"), graph: "a>2020 b>2020 b>2021", quiet: true},
		{about: "a generalist", content: with(nil, []string{"v", "1", "2", "3", "1"}, nil), quiet: true},
		{about: "a total station", content: under(",w,x,y,z") + "Total station,1,0,0,1\n", quiet: true},

		{about: "ignored by number", content: with(nil, effort, nil), options: ignore("2"), graph: want},
		{about: "ignored in any case", content: under(",w,x,y,z", "Extra,1,2,1,2"), options: ignore("extra"), graph: want},
		{about: "ignored in vain", content: under(",w,x,y,z"), options: ignore("v"), refusal: `"v" names no column or row`},
		{about: "all ignored", content: under(",w,x,y,z"), options: ignore("w..z"), refusal: "no column is left"},
		{about: "too many rows of names", content: under(",w,x,y,z"), options: options{HeaderRows: 5}, refusal: "only 5 rows"},
	})
}

func TestSpellings(t *testing.T) {
	const header = "person,place\n"
	checkReads(t, []readCase{
		{about: "case", content: header + "Ann,Straße\nANN,STRASSE\nBob,Straße\n", notice: `2 labels`, advised: "Ann>Straße Bob>Straße"},
		{about: "width", content: header + "a,Ｂ２\nb,B2\n", notice: `"B2" beside "Ｂ２"`, advised: "a>Ｂ２ b>Ｂ２"},
		{about: "spaces and a period", content: header + "a,Apis sp\nb,Apis \u00a0sp.\nc,Apis  sp\n", notice: "2 labels", advised: "a>Apis sp b>Apis sp c>Apis sp"},
		{about: "accents and sides count", content: header + "Zoe,ZOE\nZoë,x\n", graph: "Zoe>ZOE Zoë>x", quiet: true},
		{about: "known spellings", content: header + "ann,ZOO\nbob,Zoo\n", graph: "Ann>zoo. bob>zoo.",
			options: options{Fold: true, Known: [2]*store.Labels{labelsOf("Cy", "Ann"), labelsOf("zoo.")}}},
	})
}

func labelsOf(all ...string) *store.Labels { return storetest.Must(store.NewLabels("", all)) }

func TestMixedSides(t *testing.T) {
	const header = "source,target\n"
	undirected := options{Undirected: true}
	checkReads(t, []readCase{
		{about: "words", content: header + "a,x\nx,b\nc,y\n", notice: "mix the sides", advised: "a>x b>x c>y"},
		{about: "ids", content: rows("1 2", "2 3", "3 4", "4 5", "5 6", "6 1"), notice: "mix the sides", advised: "1>2 1>6 3>2 3>4 5>4 5>6"},
		{about: "ids of two sides", content: rows("1 1", "1 2", "2 3", "3 4", "4 5", "5 6", "6 1"), quiet: true},
		{about: "one mode", content: header + "a,b\nb,c\nc,a\n", notice: "one-mode", advised: "a>b b>c c>a"},
		{about: "an odd cycle", content: header + "z,a\na,b\nb,c\nc,d\nd,e\ne,a\n", options: undirected, refusal: `odd cycle of 5 edges: "a", "b", "c", "d", "e"`},
		{about: "a loop", content: header + "a,x\nx,x\n", options: undirected, refusal: `odd cycle of 1 edge: "x"`},
		{about: "folded first", content: header + "a,x\nX,b\n", options: options{Undirected: true, Fold: true}, graph: "a>x b>x"},
		{about: "known sides", content: header + "x,b\nc,y\n", graph: "b>x c>y", options: options{Undirected: true, Known: [2]*store.Labels{labelsOf("a"), labelsOf("x")}}},
		{about: "a square matrix", content: rows(",a,x,b", "a,0,1,0", "x,1,0,1", "b,0,1,0"), options: undirected, graph: "a>x b>x"},
		{about: "a graph file", content: `graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 2 target 1 ] edge [ source 3 target 2 ] ]`, options: undirected, graph: "1>2 3>2"},
		{about: "fixed sides", content: "% bip\n1 2\n", options: undirected, refusal: "fixes the two sides"},
	})
}

func TestTurningEdgesAroundLosesNoGraph(t *testing.T) {
	for seed := range uint64(20) {
		random, want := rand.New(rand.NewPCG(seed, 0)), [][2]string{{"L1", "R1"}}
		content := "L1 R1\n"
		for range 3000 {
			// Each edge starts from a known node, so there is one component.
			pair := want[random.IntN(len(want))]
			side := random.IntN(2)
			pair[side] = pair[side][:1] + fmt.Sprint(random.IntN(900))
			want = append(want, pair)
			content += pair[side] + " " + pair[1-side] + "\n"
		}
		g, _, err := read("", content, options{Undirected: true})
		storetest.Check(t, err)
		sameGraph(t, g, storetest.GraphOf(want))
	}
}

func TestStrayQuotes(t *testing.T) {
	const header = "actor\ttitle\n"
	checkReads(t, []readCase{
		{about: "that swallow rows", content: header + "a\t\"Lights\nb\tKites\nc\tVinyl 12\"\n", notice: "line 2", advised: `a>"Lights b>Kites c>Vinyl 12"`},
		{about: "that never close", content: header + "a\t\"Lights\nb\tKites\n", refusal: "never closes", advised: `a>"Lights b>Kites`},
		{about: "around a label of two lines", content: header + "a\t\"one\ntwo\"\n", graph: "a>one\ntwo", quiet: true},
	})
}

func TestLabelsThatLookMissingOrLikeTotalsReadBack(t *testing.T) {
	var pairs [][2]string
	for i := range 30_000 {
		pairs = append(pairs, [2]string{fmt.Sprint("u", i), "item"})
	}
	g := storetest.GraphOf(append(pairs, [2]string{`\N`, "NA"}, [2]string{"Total", "7"}))
	for _, format := range []string{"tsv", "csv", "parquet"} {
		content, _ := write(t, g, formats.WriteOptions{Format: format})
		got, _, err := read("", string(content), options{})
		storetest.Check(t, err)
		sameGraph(t, got, g, format)
	}
}

func TestARowOfEqualEffortIsDoubted(t *testing.T) {
	content := rows(",w,x,y,z", "plots,25,25,25,25", "a,25,0,0,25", "b,0,3,0,0", "c,0,0,2,0")
	checkReads(t, []readCase{{about: "plots", content: content, notice: "warning", advised: "a>w a>z b>x c>y"}})
}
