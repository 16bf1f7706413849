package gen

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

const plainTable = "side,degree,nodes,metamorphosis\nleft,1,1200,0\nleft,2,300,0.25\nright,3,600,0.5\n"

func TestAProfileSurvivesItsJSON(t *testing.T) {
	for _, p := range []*Profile{
		profileOfGraph(sample(1)),
		profileOfGraph(storetest.Numbered(0, 0, nil)),
		profileOfGraph(storetest.Numbered(3, 0, nil)),
		profileOfTable("side degree nodes\nleft 2 2\nright 2 2"),
	} {
		text := storetest.Must(json.MarshalIndent(p, "", "  "))
		read := profileOfTable(string(text))
		if !read.equal(p) {
			t.Errorf("got %v back from %s", read, text)
		}
	}
}

func TestAProfileHoldsNoLabels(t *testing.T) {
	g := storetest.Must(store.NewGraph(storetest.Must(store.NewLabels("secret side", []string{"secret"})), store.NumberedLabels("", 1), []store.Edge{{}}))
	text := string(storetest.Must(json.Marshal(profileOfGraph(g))))
	if strings.Contains(text, "secret") {
		t.Errorf("the profile is %s", text)
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	want := storetest.Must(ProfileOf(&query.Summary{Degrees: []query.Degree{
		{Side: store.Left, Degree: 1, Nodes: 1200}, {Side: store.Left, Degree: 2, Nodes: 300, Metamorphosis: 0.25},
		{Side: store.Right, Degree: 3, Nodes: 600, Metamorphosis: 0.5},
	}}))
	tabs := strings.ReplaceAll(plainTable, ",", "\t")
	for name, text := range map[string]string{
		"CSV":                plainTable,
		"TSV":                tabs,
		"BOM and CRLF":       "\ufeff" + strings.ReplaceAll(plainTable, "\n", "\r\n"),
		"carriage returns":   strings.ReplaceAll(plainTable, "\n", "\r"),
		"UTF-16":             storetest.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(tabs)),
		"UTF-16 without BOM": storetest.Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(tabs)),
		"decimal commas":     "sep=;\nside;degree;nodes;metamorphosis\nleft;1;1.200;0\nleft;2;300;0,25\nright;3;600;0,5\n;;;\n",
		"semicolons":         strings.ReplaceAll(plainTable, ",", ";"),
		"aligned":            "SIDE   DEGREE  NODES  METAMORPHOSIS\n-----  ------\nleft        1  1,200              0\nleft 2 300 .25\nright 3 600 50%\n",
		"runs of tabs":       "side\t\tdegree\tnodes\tmetamorphosis\nleft\t1\t\t1200\t0\nleft 2 300\t0.25\nright\t\t3\t600\t0.5\n",
		"Markdown":           "| side | degree | nodes | metamorphosis |\n|---|--:|--:|--:|\n| left | 1 | 1200 | 0 |\n| left | 2 | 300 | 0.25 |\n| right | 3 | 600 | 0.5 |\n",
		"another order":      "My degrees\n\n\"\",\"Nodes\",\"Metamorphosis\",\"Side\",\"Degree\"\n1,600.0,5e-1,\"Right\",3\n2,\"1,200\",,LEFT,1\n# a note\n3,300,0.25, left ,2 # another\n4,0,,left,9",
		"a code page":        "\xd1\xf2\xe5\xef\xe5\xed\xe8\n" + plainTable,
		"an open quote":      strings.Replace(plainTable, "0.5", `"0.5`, 1),
		"quoted lines":       "\"side degree nodes metamorphosis\"\n\"left 1 1200 0\"\n\"left 2 300 0.25\"\n\"right 3 600 0.5\"\n",
		"no header":          strings.SplitN(plainTable, "\n", 2)[1],
		"a header for each":  strings.Replace(plainTable, "right", "side,degree,nodes,metamorphosis\nright", 1),
		"JSON rows":          `[{"side":"left","degree":1,"nodes":1200},{"side":"left","degree":2,"nodes":300,"metamorphosis":0.25},{"Side":"right","degree":"3","nodes":600,"metamorphosis":0.5}]`,
		"JSON lines":         "{\"side\":\"left\",\"degree\":1,\"nodes\":1200,\"metamorphosis\":null}\n{\"side\":\"left\",\"degree\":2,\"nodes\":300,\"metamorphosis\":0.25}\n{\"side\":\"right\",\"degree\":3,\"nodes\":600,\"metamorphosis\":0.5}\n",
	} {
		got, err := ReadProfile(t.Context(), strings.NewReader(text))
		if err != nil || !got.equal(want) {
			t.Errorf("%s: got %v and %v", name, got, err)
		}
	}
}

func TestWhatATableLeavesOutOrAddsIsSaid(t *testing.T) {
	ctx, heard := listen(t)
	p := storetest.Must(ReadProfile(ctx, strings.NewReader("side,degree,nodes,metamorphsis\nleft,2,2,0.5\nright,2,2,0.5\n")))
	if !math.IsNaN(p.inner.Classes[store.Left][0].Metamorphosis) {
		t.Errorf("got %v", p)
	}
	storetest.Must(Draw(ctx, p, Options{Model: BTER}))
	storetest.Must(ReadProfile(ctx, strings.NewReader(strings.Replace(plainTable, "1200,0", "1200,0.3", 1))))
	for _, notice := range []string{`"metamorphsis"`, "no metamorphosis for 2", "line 2: a node of degree 1"} {
		if !heard.Mention(notice) {
			t.Errorf("no notice has %q: %v", notice, heard)
		}
	}
}

func TestWhatJSONAddsIsSaid(t *testing.T) {
	whole := string(storetest.Must(json.Marshal(profileOfGraph(sample(1)))))
	edit := func(old, replacement string) string { return strings.Replace(whole, old, replacement, 1) }
	for want, text := range map[string]string{
		`["title"] of the profile`:               edit(`{`, `{"title":"mine",`),
		`["meta"] of the degrees`:                edit(`"metamorphosis"`, `"meta"`),
		`["size"] of the cells`:                  edit(`"edges"`, `"size"`),
		"ignored the totals":                     edit(`"cells"`, `"bins"`),
		"row 1 of the degrees: a node of degree": edit(`"metamorphosis":0`, `"metamorphosis":1`),
	} {
		ctx, heard := listen(t)
		storetest.Must(ReadProfile(ctx, strings.NewReader(text)))
		if !heard.Mention(want) {
			t.Errorf("no notice has %q: %v", want, heard)
		}
	}
	ctx, heard := listen(t)
	storetest.Must(ReadProfile(ctx, strings.NewReader(edit(`"nodes"`, `"Nodes"`))))
	if heard.String() != "" {
		t.Errorf("a whole profile gives %v", heard)
	}
}

func TestAProfileMayBePacked(t *testing.T) {
	pack := func(text string) string {
		var packed bytes.Buffer
		w := storetest.Must(gzip.NewWriterLevel(&packed, gzip.BestSpeed))
		storetest.Must(w.Write([]byte(text)))
		storetest.Check(t, w.Close())
		return packed.String()
	}
	for _, text := range []string{plainTable, string(storetest.Must(json.Marshal(profileOfGraph(sample(1)))))} {
		packed := pack(text)
		if !profileOfTable(packed).equal(profileOfTable(text)) {
			t.Errorf("packing changes %s", text)
		}
		_, err := ReadProfile(t.Context(), strings.NewReader(packed[:len(packed)-4]))
		wantError(t, err, "gzip")
	}
	skipIfShort(t)
	megabyte := pack(strings.Repeat(" ", 1<<20))
	if _, err := ReadProfile(t.Context(), strings.NewReader(strings.Repeat(megabyte, profile.MaxBytes>>20+1))); !errors.Is(err, store.ErrLimit) {
		t.Errorf("got %v, want an ErrLimit", err)
	}
}

func TestRefusalsNameTheRow(t *testing.T) {
	edit := func(old, replacement string) string { return strings.Replace(plainTable, old, replacement, 1) }
	for text, parts := range map[string][]string{
		edit("600", "601"):             {"1800 on the left", "1803 on the right", "line 4"},
		edit("0.25", "1.5"):            {"line 3", "outside 0 to 1"},
		edit("0.25", "-0.1"):           {"line 3", "outside 0 to 1"},
		edit("0.25", "high"):           {"line 3", `"high"`},
		edit("0.25", "0,25"):           {"line 3", "5 values for 4 columns"},
		edit("3,600", "1800,1"):        {"line 4", "only 1500 left nodes"},
		edit("left,2", "left,1"):       {"line 3", "already given in line 2"},
		edit("300", "-300"):            {"line 3", "negative"},
		edit("300", "2.5"):             {"line 3", "binned"},
		edit("left,2", "left,"):        {"line 3", "degree must be a whole number"},
		edit("right", "top"):           {"line 4", `"top"`},
		edit("nodes", "count"):         {"line 2", "side, degree, nodes"},
		edit("metamorphosis", "nodes"): {"line 1", "two columns"},
		"side,degree,nodes\n":          {"no rows"},
		"":                             {"no table"},
		"PK\x03\x04\x14\x00\x00":       {"not text"},

		`[{"side":"left","degree":1,"nodes":1}`:                             {"cut short"},
		`[{"side":"left","degree":1,"nodes":1},{"side":"right"}]`:           {"row 2", "degree"},
		`{"version":1,"degrees":[{"side":"left","degree":1,"count":1}]}`:    {"row 1", `lacks "nodes"`},
		`{"version":1,"degrees":[{"side":"left","degree":null,"nodes":1}]}`: {"row 1", `lacks "degree"`},
		`{"version":1,"degrees":[],"cells":[{"caterpillars":4}]}`:           {"row 1 of the cells", "totals"},
		`{"version": 3,"degrees":7}`:                                        {"version 3", "upgrade"},
		"{\"version\":1,\n\"degrees\":[{\"nodes\":\"x\"}]}":                 {"line 2", "nodes"},
		"{\"version\":1,\n\n\"degrees\":[":                                  {"line 3"},
		`{"version":1,"degrees":[{"side":"left","degree":3,"nodes":1}]}`:    {"row 1", "only 0 right nodes"},
		`{"version":1,"degrees":[],"cells":[{"left_degree":3,"edges":1}]}`:  {"row 1 of the cells"},
	} {
		_, err := ReadProfile(t.Context(), strings.NewReader(text))
		wantError(t, err, parts...)
	}
	if _, err := ReadProfile(t.Context(), strings.NewReader(edit("1200", "9000000000000"))); !errors.Is(err, store.ErrLimit) {
		t.Errorf("got %v, want an ErrLimit", err)
	}
}

func FuzzReadProfile(f *testing.F) {
	f.Add(plainTable)
	f.Add("side;degree;nodes\nleft;2;3\nright;3;2")
	f.Add(`[{"side":"left","degree":1,"nodes":1},{"side":"right","degree":1,"nodes":1}]`)
	f.Add(string(storetest.Must(json.Marshal(profileOfGraph(storetest.Random(1, 5, 6, 20))))))
	f.Fuzz(func(t *testing.T, text string) {
		p, err := ReadProfile(t.Context(), strings.NewReader(text))
		if err != nil || p.edges()+p.inner.Classes[store.Left].Nodes()+p.inner.Classes[store.Right].Nodes() > 5000 {
			return
		}
		if !profileOfTable(string(storetest.Must(json.Marshal(p)))).equal(p) {
			t.Error("the profile does not survive its JSON")
		}
		for _, scale := range []float64{1, 1.5} {
			g := storetest.Must(Draw(t.Context(), p, Options{Scale: scale}))
			if g.NumNodes(store.Left) < p.inner.Classes[store.Left].Nodes() {
				t.Error("nodes are missing")
			}
		}
	})
}

func TestAProfileGivesItsSummaryBack(t *testing.T) {
	want := storetest.Must(query.Count(t.Context(), storetest.Random(1, 50, 60, 300))).Summary()
	p := storetest.Must(ProfileOf(want))
	clear(p.Summary().Cells)
	clear(p.Summary().Degrees)
	if got := p.Summary(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
