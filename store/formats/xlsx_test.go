package formats_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/formats/internal/xlsx"
	"github.com/bgq/bgq/store/storetest"
)

const (
	typedStrings = `<si><r><t>Zo</t></r><r><t>e_x0308_ </t></r><rPh><t>sound</t></rPh></si>`
	typedStyles  = `<numFmts><numFmt numFmtId="164" formatCode="[Red]0 &quot;days&quot;"/></numFmts>` +
		`<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs>`
	typedRows = `<row r="2"><c r="B2" t="s"><v>0</v></c><c s="1"><v>45292</v></c></row>` +
		`<row><c/><c t="str"><f>B2</f><v>Zoë</v></c><c s="2"><v>1.1000000000000001</v></c></row>` +
		`<row><c r="B4" t="b"><v>1</v></c><c r="C4"><v>1E+3</v></c></row>` +
		`<row><c r="B5" t="e"><v>#N/A</v></c><c r="C5"><v>7</v></c></row>`
)

func workbook(t testing.TB, rows, shared, styles string) string {
	return zipped(t,
		"xl/workbook.xml", `<workbook xmlns:r="r"><sheets><sheet name="a name that is longer than Excel allows" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="1" Target="/xl/a.xml"/>`+
			`<Relationship Id="2" Type="x/sharedStrings" Target="s.xml"/><Relationship Id="3" Type="x/styles" Target="t.xml"/></Relationships>`,
		"xl/a.xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>",
		"xl/s.xml", `<sst xmlns="`+excelize.NameSpaceSpreadSheet.Value+`">`+shared+"</sst>",
		"xl/t.xml", "<styleSheet>"+styles+"</styleSheet>")
}

// textRow returns a row of inline strings, or of any cell that is given as XML.
func textRow(cells ...string) string {
	row := "<row>"
	for _, cell := range cells {
		if !strings.HasPrefix(cell, "<c") {
			cell = `<c t="inlineStr"><is><t>` + cell + "</t></is></c>"
		}
		row += cell
	}
	return row + "</row>"
}

// wantNoFileIn is also called in mid-work, where it sees what a kill would leave.
func wantNoFileIn(t *testing.T, folder string) {
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Errorf("got %v and %v", left, err)
	}
}

func TestTheFilesOfALargeWorkbookHaveNoNames(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("an open file keeps its name")
	}
	folder, padding := t.TempDir(), strings.Repeat(" ", 100_000)
	t.Setenv("TMPDIR", folder)
	rows := strings.Repeat(textRow("a", "x"), 4096) + strings.Repeat(textRow("a", `<c t="s"><v>1</v></c>`)+padding, 200)
	book := workbook(t, rows, "<si><t>unused</t></si>"+strings.Repeat("<si><t>y</t></si>"+padding, 200), "")
	looks := 0
	ctx := storetest.OnProgress(t.Context(), func(phase string, _, _ int64) {
		if phase == "reading rows" {
			looks++
			wantNoFileIn(t, folder)
		}
	})
	g := storetest.Must(formats.Read(ctx, formats.ReadOptions{}, formats.Input{Reader: strings.NewReader(book)}))
	if _, found := g.Labels(store.Right).Find("y"); !found || g.NumEdges() != 2 || looks == 0 {
		t.Errorf("got %d edges after %d looks", g.NumEdges(), looks)
	}
	wantNoFileIn(t, folder)

	var long [][2]string
	for i := range 1100 {
		long = append(long, [2]string{strings.Repeat("a", 20_000), strconv.Itoa(i)})
	}
	storetest.Check(t, xlsx.Write(io.Discard, [2]string{"left", "right"}, func(yield func([2]string) bool) {
		slices.Values(long)(yield)
		wantNoFileIn(t, folder)
	}))
}

func TestWorkbooks(t *testing.T) {
	book := excelize.NewFile()
	storetest.Check(t, book.SetCellStr("Sheet1", "A1", "Notes only"))
	for _, sheet := range []struct {
		name string
		rows [][]any
	}{
		{"Visits", [][]any{{"Visits in March"}, {}, {"Person", "Place", "Hours"}, {"Zoë", "Café", 1.5}, {"Zoë ", "Park"}, {}, {"Ann", "Park", 2}}},
		{"Grid", [][]any{{nil, "x", "y"}, {"a", 1}, {"b", nil, 2}, {"c"}}},
	} {
		_, err := book.NewSheet(sheet.name)
		storetest.Check(t, err)
		for i, row := range sheet.rows {
			corner, _ := excelize.CoordinatesToCellName(2, i+2)
			storetest.Check(t, book.SetSheetRow(sheet.name, corner, &row))
		}
	}
	content := saved(t, book)
	checkReads(t, []readCase{
		{about: "the first table", content: content, graph: visits, notice: `1 other sheet with data; choose one with ReadOptions.Sheet ("Grid")`},
		{about: "a matrix, by name", content: content, options: options{Sheet: "grid"}, graph: "a>x b>y c>"},
		{about: "by number, with a shape", content: content, options: options{Sheet: "3", Format: "matrix"}, graph: "a>x b>y c>"},
		{about: "no such sheet", content: content, options: options{Sheet: "9"}, refusal: `("Sheet1", "Visits", "Grid")`},
		{about: "another format", content: content, options: options{Format: "csv"}, refusal: "not in the format csv"},
		{about: "kinds of cell", content: workbook(t, typedRows, typedStrings, typedStyles), graph: "Zoë>2024-01-01 Zoë>1.1 TRUE>1000", notice: "1 cell with an error"},
		{about: "missing text", content: workbook(t, typedRows, "", ""), refusal: "row 2: the workbook is damaged"},
		{about: "past the last column", content: workbook(t, `<row><c r="ZZZZ1"><v>1</v></c></row>`, "", ""), refusal: "past a limit"},
		{about: "past the last row", content: workbook(t, `<row r="1048577"/>`, "", ""), refusal: "past a limit"},
		{about: "rows out of order", content: workbook(t, `<row r="2"/><row r="1"/>`, "", ""), refusal: "out of order"},
		{about: "cells out of order", content: workbook(t, `<row><c r="B1"/><c r="A1"/></row>`, "", ""), refusal: "out of order"},
		{about: "a style that is no number", content: workbook(t, `<row><c s="x"><v>1</v></c></row>`, "", ""), refusal: "damaged"},
		{about: "broken XML far down", content: workbook(t, strings.Repeat(textRow("a", "x"), 2000)+"<row", "", ""), refusal: "row 2000: the XML is broken"},
		{about: "a huge cell", content: workbook(t, textRow("a", strings.Repeat("_x0041_", 40_000)), "", ""), refusal: "at most 256 KiB"},
		{about: "a cell of countless runs", content: workbook(t, textRow("<c><is>"+strings.Repeat("<r/>", 140_000)+"</is></c>"), "", ""), refusal: "at most 256 KiB"},
		{about: "a huge shared string", content: workbook(t, "", "<si><t>"+strings.Repeat("_x0041_", 40_000)+"</t></si>", ""), refusal: "at most 256 KiB"},
		{about: "text that looks like other kinds", content: workbook(t, textRow("1.10", "#N/A"), "", ""), graph: "1.10>#N/A"},
		{about: "the escape in a formula's text", content: workbook(t, `<row><c t="str"><v>a_x0041_</v></c><c><v>0.30000000000000004</v></c></row>`, "", ""), graph: "aA>0.30000000000000004"},
	})
}

func TestASheetOfNotesIsDoubted(t *testing.T) {
	book := excelize.NewFile()
	for sheet, row := range map[string][]string{"Sheet1": {"Country", "Brazil"}, "Links": {"a", "x"}} {
		storetest.Must(book.NewSheet(sheet))
		storetest.Check(t, book.SetSheetRow(sheet, "A1", &row))
	}
	storetest.Check(t, book.SetSheetName("Sheet1", "Info"))
	checkReads(t, []readCase{{about: "Info", content: saved(t, book), notice: "only describe", advised: "a>x"}})
}

func TestDatesAndTimesInWorkbooks(t *testing.T) {
	for _, c := range []struct {
		style    excelize.Style
		from1904 bool
		value    float64
		want     string
	}{
		{style: excelize.Style{NumFmt: 14}, value: 59, want: "1900-02-28"},
		{style: excelize.Style{NumFmt: 22}, from1904: true, value: 1.5, want: "1904-01-02 12:00:00"},
		{style: excelize.Style{NumFmt: 20}, value: 0.3960069444444445, want: "09:30:15"},
		{style: excelize.Style{NumFmt: 21}, value: 45292.25, want: "2024-01-01 06:00:00"},
		{style: excelize.Style{NumFmt: 46}, value: 1.5, want: "36:00:00"},
		{style: excelize.Style{CustomNumFmt: new("h:mm AM/PM")}, from1904: true, value: 0, want: "00:00:00"},
		{style: excelize.Style{CustomNumFmt: new("[h]:mm")}, value: 2.25, want: "54:00:00"},
		{style: excelize.Style{CustomNumFmt: new(`0.00 "[h] hours"`)}, value: 0.5, want: "0.5"},
	} {
		book := excelize.NewFile()
		style, err := book.NewStyle(&c.style)
		storetest.Check(t, errors.Join(err, book.SetSheetRow("Sheet1", "A1", &[]any{"a", c.value}), book.SetCellStyle("Sheet1", "B1", "B1", style),
			book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &c.from1904})))
		checkReads(t, []readCase{{about: c.want, content: saved(t, book), graph: "a>" + c.want}})
	}
}

func TestMergedCells(t *testing.T) {
	merged := func(ranges string, rows ...[]any) string {
		book := excelize.NewFile()
		for i, row := range rows {
			storetest.Check(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
		}
		for reference := range strings.FieldsSeq(ranges) {
			first, last, _ := strings.Cut(reference, ":")
			storetest.Check(t, book.MergeCell("Sheet1", first, last))
		}
		return saved(t, book)
	}
	header := []any{"plant", "insect"}
	checkReads(t, []readCase{
		{about: "down either side", content: merged("B4:B5 A2:A3", header, []any{"a", "x"}, []any{nil, "y"}, []any{"b", "z"}, []any{"c"}, []any{"d"}), graph: "a>x a>y b>z c>z", notice: "1 row with an empty side"},
		{about: "across a matrix", content: merged("B2:C2", []any{nil, "x", "y"}, []any{"a", 1}, []any{"b", 0, 1}), graph: "a>x a>y b>y"},
		{about: "a title", content: merged("A1:B1", []any{"Visits"}, header, []any{"a", "x"}), graph: "a>x", notice: "1 row above the table"},
		{about: "over empty rows", content: merged("A2:A4", header, []any{"a", "x"}, nil, nil, []any{"b"}), graph: "a>x", notice: "1 row with an empty side, the first on row 5"},
	})
}

func TestFormulasWithNoStoredValue(t *testing.T) {
	const formula, emptyText = "<c><f>D1</f><v/></c>", `<c t="str"><f>D1</f><v/></c>`
	under := func(header string, rows ...string) string { return workbook(t, header+strings.Join(rows, ""), "", "") }
	header := textRow("person", "place")
	checkReads(t, []readCase{
		{about: "a side", content: under(header, textRow(formula, "x"), textRow(formula, "y")), refusal: `"person" holds no labels; the workbook has formulas with no stored value`},
		{about: "a side with no header", content: under("", textRow("a", formula), textRow("b", formula)), refusal: "formulas with no stored value"},
		{about: "some of a side", content: under(header, textRow("a", "x"), textRow("b", formula)), graph: "a>x", notice: "took 1 formula with no stored value as empty"},
		{about: "another column", content: under(textRow("person", "place", "cost"), textRow("a", "x", formula)), graph: "a>x", notice: "took 1 formula"},
		{about: "stored empty text", content: under(header, textRow("a", emptyText), textRow("b", "x", formula)), graph: "b>x", notice: "took 1 formula"},
	})
}

func saved(t *testing.T, book *excelize.File) string {
	content, err := book.WriteToBuffer()
	storetest.Check(t, err)
	return content.String()
}

func TestEveryLabelIsWrittenAsText(t *testing.T) {
	pairs := [][2]string{{"=1+1", "007"}, {"<a&b>", "\x1b[31m"}, {"_x0041_", "two\nlines"}, {"_x0041_x005F_x0042\x01x0043_", "_xD800_\r\uffff"}}
	content, _ := write(t, storetest.GraphOf(pairs), formats.WriteOptions{Format: "xlsx"})
	book, err := excelize.OpenReader(bytes.NewReader(content))
	storetest.Check(t, err)
	rows, err := book.GetRows("edges")
	storetest.Check(t, err)
	if !slices.EqualFunc(rows[1:], pairs, func(row []string, pair [2]string) bool { return slices.Equal(row, pair[:]) }) {
		t.Errorf("got %q", rows)
	}
	for _, cell := range []string{"A2", "B2"} {
		kind, err := book.GetCellType("edges", cell)
		if err != nil || kind != excelize.CellTypeInlineString {
			t.Errorf("%s has the type %v (%v)", cell, kind, err)
		}
	}
}
