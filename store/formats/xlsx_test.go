package formats_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/bgq/bgq/store/formats"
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
		"xl/workbook.xml", `<workbook xmlns:r="r"><sheets><sheet name="a" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="1" Target="/xl/a.xml"/>`+
			`<Relationship Id="2" Type="x/sharedStrings" Target="s.xml"/><Relationship Id="3" Type="x/styles" Target="t.xml"/></Relationships>`,
		"xl/a.xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>",
		"xl/s.xml", "<sst>"+shared+"</sst>",
		"xl/t.xml", "<styleSheet>"+styles+"</styleSheet>")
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
	saved, err := book.WriteToBuffer()
	storetest.Check(t, err)
	checkReads(t, []readCase{
		{about: "the first table", content: saved.String(), graph: visits, notice: `1 other sheet with data; choose one with ReadOptions.Sheet ("Grid")`},
		{about: "a matrix, by name", content: saved.String(), options: options{Sheet: "grid"}, graph: "a>x b>y c>"},
		{about: "by number, with a shape", content: saved.String(), options: options{Sheet: "3", Format: "matrix"}, graph: "a>x b>y c>"},
		{about: "no such sheet", content: saved.String(), options: options{Sheet: "9"}, refusal: `("Sheet1", "Visits", "Grid")`},
		{about: "another format", content: saved.String(), options: options{Format: "csv"}, refusal: "not in the format csv"},
		{about: "kinds of cell", content: workbook(t, typedRows, typedStrings, typedStyles), graph: "Zoë>2024-01-01 Zoë>1.1 TRUE>1000", notice: "1 cell with an error"},
		{about: "missing text", content: workbook(t, typedRows, "", ""), refusal: "row 2: the workbook is damaged"},
		{about: "past the last column", content: workbook(t, `<row><c r="ZZZZ1"><v>1</v></c></row>`, "", ""), refusal: "past a limit"},
	})
}

func TestAnotherLibraryReadsEveryLabelAsText(t *testing.T) {
	pairs := [][2]string{{"=1+1", "007"}, {"<a&b>", "\x1b[31m"}, {"_x0041_", "two\nlines"}}
	content, _ := write(t, graphOf(t, pairs...), formats.WriteOptions{Format: "xlsx"})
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
