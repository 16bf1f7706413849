package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

var check = storetest.Check

func graphOf(t *testing.T, name string, g *store.Graph, sideNames ...string) Graph {
	counts, err := query.Count(t.Context(), g)
	check(t, err)
	info := store.Info{Name: name}
	copy(info.SideNames[:], sideNames)
	return Graph{info, counts.Summary()}
}

func render(t *testing.T, format Format, graphs ...Graph) ([]byte, *storetest.Notices) {
	var file bytes.Buffer
	notices := new(storetest.Notices)
	check(t, WriteCurves(store.WithObserver(t.Context(), notices), &file, format, graphs))
	return file.Bytes(), notices
}

// svgTexts parses an SVG strictly, and fails on any element that a figure has no use for.
func svgTexts(t *testing.T, svg []byte) (texts []string) {
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		check(t, err)
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "g", "path", "text", "image"}, token.Name.Local) {
				t.Errorf("the SVG holds a <%s>", token.Name.Local)
			}
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
}

// pdfText returns the text of a PDF, or skips the test.
func pdfText(t *testing.T, pdf []byte) string {
	reader := exec.CommandContext(t.Context(), "pdftotext", "-", "-")
	if reader.Err != nil {
		t.Skip("reading the PDF needs pdftotext, from Poppler")
	}
	reader.Stdin = bytes.NewReader(pdf)
	text, err := reader.Output()
	check(t, err)
	return string(text)
}

func TestPanelsHoldTheBinnedValues(t *testing.T) {
	// Three left nodes of degree 5 and five right nodes of degree 3, all of coefficient 1.
	panels := Panels([]Graph{graphOf(t, "k", storetest.Complete(3, 5))})
	for i, want := range [][]float64{{0, 0, 3.0 / 4}, {0, 5.0 / 2}, {0, 0, 1.0 / 4}, {0, 1.0 / 2}} {
		p := panels[i]
		if !slices.Equal(p.Curves[0].Values, want) || !slices.Equal(p.Bins, []int{1, 2, 4}[:len(want)]) {
			t.Errorf("%s has %v at %v, want %v", p.Title, p.Curves[0].Values, p.Bins, want)
		}
	}
	// The value 0.25 lies on the tick that says so.
	p := panels[2]
	top, point := p.Y.Ticks[len(p.Y.Ticks)-1], p.Curves[0].Runs[0][2]
	if top.Label != "0.25" || math.Abs(point.Y-top.Position) > 1e-9 || math.Abs(point.X-5.0/6) > 1e-9 {
		t.Errorf("0.25 in the last of three bins is at %v, and the top tick is %v", point, top)
	}
}

func TestABinWithoutNodesBreaksOnlyTheLogCurve(t *testing.T) {
	panels := Panels([]Graph{{Summary: &query.Summary{Degrees: []query.Degree{
		{Degree: 0, Nodes: 9}, {Degree: 1, Nodes: 5}, {Degree: 2, Nodes: 2, Metamorphosis: 0.5}, {Degree: 8, Nodes: 1, Metamorphosis: 0.1}}}}})
	runs := panels[0].Curves[0].Runs
	if len(runs) != 2 || len(runs[0]) != 2 || len(runs[1]) != 1 {
		t.Errorf("the degrees run as %v", runs)
	}
	runs = panels[2].Curves[0].Runs
	if len(runs) != 1 || len(runs[0]) != 4 {
		t.Errorf("the metamorphosis runs as %v", runs)
	}
}

func TestAxesHoldTheirValuesAndTicksTellTheTruth(t *testing.T) {
	inspect := func(a Axis, values ...float64) {
		t.Helper()
		labelled := 0
		for _, tick := range a.Ticks {
			if tick.Label == "" {
				continue
			}
			labelled++
			factor, base, scaled := strings.Cut(tick.Label, "×")
			if !scaled {
				factor, base = "1", tick.Label
			}
			f, _ := strconv.ParseFloat(factor, 64)
			value, _ := strconv.ParseFloat(base, 64)
			power, err := strconv.Atoi(strings.Replace(tick.Power, "−", "-", 1))
			if err == nil {
				value = math.Pow(value, float64(power))
			}
			values = append(values, f*value)
			if !(math.Abs(a.position(f*value)-tick.Position) < 1e-9) {
				t.Errorf("%+v is misplaced on %+v", tick, a)
			}
		}
		outside := func(value float64) bool { return !(a.position(value) >= 0 && a.position(value) <= 1) }
		if slices.ContainsFunc(values, outside) || labelled < 2 || labelled > maxLabels {
			t.Errorf("%+v does not suit %v", a, values)
		}
	}
	for least := 1e-18; least < 1e9; least *= 1.7 {
		inspect(linearAxis(0, least), 0, least)
		for most := least; most < 1e10; most *= 3.1 {
			inspect(logAxis(least, most), least, most)
		}
	}
	for power := -9; power <= 0; power++ {
		inspect(linearAxis(0, math.Pow10(power)), math.Pow10(power))
		inspect(logAxis(math.Pow10(power), math.Pow10(power)), math.Pow10(power))
	}
	for bins := []int{1, 2}; len(bins) < 31; bins = append(bins, 1<<len(bins)) {
		inspect(binAxis(bins), 1, float64(bins[len(bins)-1]))
	}
}

func TestSideNames(t *testing.T) {
	for _, c := range []struct {
		graphs [][2]string
		want   [2]string
	}{
		{[][2]string{{}}, [2]string{"left nodes", "right nodes"}},
		{[][2]string{{}, {"authors", ""}}, [2]string{"authors", "right nodes"}},
		{[][2]string{{"users", "films"}, {"users", "songs"}, {"users", "films"}}, [2]string{"users", "right nodes"}},
		{[][2]string{{"id", "id"}}, [2]string{"left id", "right id"}},
	} {
		var graphs []Graph
		for _, names := range c.graphs {
			graphs = append(graphs, Graph{Info: store.Info{SideNames: names}})
		}
		got := SideNames(graphs...)
		if got != c.want {
			t.Errorf("%q are called %q, want %q", c.graphs, got, c.want)
		}
	}
}

func TestThirtyStylesDifferWithoutColour(t *testing.T) {
	seen := map[string]bool{}
	for i := range 30 {
		seen[fmt.Sprint(StyleOf(i).Dashes, StyleOf(i).Marker)] = true
	}
	if len(seen) != 30 {
		t.Errorf("only %d differ", len(seen))
	}
}

func TestEveryFormatDrawsAwkwardGraphsReproducibly(t *testing.T) {
	var many []Graph
	for seed := range uint64(40) {
		many = append(many, graphOf(t, strings.Repeat("W", 6*int(seed))+fmt.Sprint(seed), storetest.Random(seed, 30, 40, 200)))
	}
	for name, c := range map[string]struct {
		graphs []Graph
		shows  string
	}{
		"empty":          {[]Graph{graphOf(t, "g", storetest.Numbered(0, 0, nil))}, "No edges"},
		"isolated nodes": {[]Graph{graphOf(t, "g", storetest.Numbered(3, 2, nil))}, "No edges"},
		"one bin":        {[]Graph{graphOf(t, "g", storetest.Complete(1, 1))}, "No butterflies"},
		"star":           {[]Graph{graphOf(t, "g", storetest.Complete(1, 20_000), "hub")}, "Degree (hub)"},
		"many":           {many, "W1"},
	} {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && name != "empty" {
				t.Skip("drawing a PNG is slow under the race detector")
			}
			files := map[Format][]byte{}
			for _, format := range Formats {
				files[format], _ = render(t, format, c.graphs...)
			}
			for _, format := range []Format{SVG, PDF} {
				again, _ := render(t, format, c.graphs...)
				if !bytes.Equal(again, files[format]) {
					t.Errorf("the %s differs between runs", format)
				}
			}
			texts := strings.Join(svgTexts(t, files[SVG]), "")
			if !strings.Contains(texts, c.shows) || bytes.Contains(files[SVG], []byte("NaN")) {
				t.Errorf("the SVG lacks %q or holds NaN:\n%s", c.shows, files[SVG])
			}
			config, err := png.DecodeConfig(bytes.NewReader(files[PNG]))
			if err != nil || config.Width != 2100 {
				t.Errorf("the PNG is %d wide: %v", config.Width, err)
			}
		})
	}
}

func TestTheLegendFitsAndKeepsTheEndsOfNames(t *testing.T) {
	typesetter, err := newTypesetter(false)
	check(t, err)
	var graphs []Graph
	for i := range 25 {
		graphs = append(graphs, Graph{store.Info{Name: strings.Repeat("W図", 2*i) + "-bter"}, new(query.Summary)})
	}
	entries := 0
	for _, row := range newCurvesPicture(typesetter, graphs).legend {
		free := figureWidth + legendGap
		for _, e := range row {
			free, entries = free-e.width-legendGap, entries+1
			if free < 0 || !strings.HasSuffix(e.name, "-bter") {
				t.Errorf("%q leaves %v", e.name, free)
			}
		}
	}
	if entries != len(graphs) {
		t.Errorf("the legend has %d entries", entries)
	}
}

func TestNamesStayText(t *testing.T) {
	const markup, foreign = `</text><script>alert("&")</script>$x^2$ (\)`, "Zürich Ελλάς 図😀"
	graphs := []Graph{graphOf(t, markup, storetest.Complete(2, 2), "a\x00\n\xff\uffff", "<b>"), graphOf(t, foreign, storetest.Complete(3, 3))}
	svg, notices := render(t, SVG, graphs...)
	for _, want := range []string{markup, foreign, "Degree (<b>)", "Degree (a\\x00\\n\ufffd\ufffd)"} {
		if !slices.Contains(svgTexts(t, svg), want) || notices.Mention("font") {
			t.Errorf("the SVG does not simply show %q", want)
		}
	}
	_, notices = render(t, PNG, graphs...)
	if !notices.Mention("font lacks") {
		t.Error("no notice tells of the missing characters")
	}
	pdf, _ := render(t, PDF, graphs...)
	text := pdfText(t, pdf)
	for _, want := range []string{markup, `Zürich Ελλάς \u56f3\U0001f600`, "Nodes per degree"} {
		if !strings.Contains(text, want) {
			t.Errorf("the PDF lacks %q:\n%s", want, text)
		}
	}
}
