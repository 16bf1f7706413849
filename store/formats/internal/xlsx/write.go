package xlsx

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"iter"
)

const (
	schemas   = "http://schemas.openxmlformats.org/"
	relations = schemas + "officeDocument/2006/relationships"
	mainXMLNS = `xmlns="` + schemas + `spreadsheetml/2006/main"`
	mediaType = "application/vnd.openxmlformats-officedocument.spreadsheetml."
	sheetPart = "xl/worksheets/sheet1.xml"
)

// fixedParts is all of a workbook but its sheet. Its one extra style, the built-in
// format 49, keeps a cell as text even when it is edited.
var fixedParts = [][2]string{
	{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
		`<Default Extension="xml" ContentType="application/xml"/>` +
		`<Override PartName="/xl/workbook.xml" ContentType="` + mediaType + `sheet.main+xml"/>` +
		`<Override PartName="/xl/styles.xml" ContentType="` + mediaType + `styles+xml"/>` +
		`<Override PartName="/` + sheetPart + `" ContentType="` + mediaType + `worksheet+xml"/></Types>`},
	{"_rels/.rels", `<Relationships xmlns="` + schemas + `package/2006/relationships">` +
		`<Relationship Id="rId1" Type="` + relations + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
	{"xl/workbook.xml", `<workbook ` + mainXMLNS + ` xmlns:r="` + relations + `">` +
		`<sheets><sheet name="edges" sheetId="1" r:id="rId1"/></sheets></workbook>`},
	{"xl/_rels/workbook.xml.rels", `<Relationships xmlns="` + schemas + `package/2006/relationships">` +
		`<Relationship Id="rId1" Type="` + relations + `/worksheet" Target="worksheets/sheet1.xml"/>` +
		`<Relationship Id="rId2" Type="` + relations + `/styles" Target="styles.xml"/></Relationships>`},
	{"xl/styles.xml", `<styleSheet ` + mainXMLNS + `>` +
		`<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>` +
		`<cellXfs count="2"><xf xfId="0"/><xf numFmtId="49" xfId="0" applyNumberFormat="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`},
}

// Write writes a workbook of one sheet with two columns of text. The caller
// keeps to MaxRows and MaxCell.
func Write(w io.Writer, header [2]string, rows iter.Seq[[2]string]) error {
	archive := zip.NewWriter(w)
	for _, part := range fixedParts {
		file, err := archive.Create(part[0])
		if err == nil {
			_, err = io.WriteString(file, xml.Header+part[1])
		}
		if err != nil {
			return err
		}
	}
	file, err := archive.Create(sheetPart)
	if err != nil {
		return err
	}
	sheet := bufio.NewWriter(file) // it keeps the first error for Flush
	number := 0
	put := func(row [2]string) {
		number++
		fmt.Fprintf(sheet, `<row r="%d">`, number)
		for c, cell := range row {
			fmt.Fprintf(sheet, `<c r="%c%d" s="1" t="inlineStr"><is><t>%s</t></is></c>`, 'A'+c, number, escape(cell))
		}
		fmt.Fprint(sheet, "</row>")
	}
	fmt.Fprint(sheet, xml.Header, `<worksheet `+mainXMLNS+`><sheetData>`)
	put(header)
	for row := range rows {
		put(row)
	}
	fmt.Fprint(sheet, `</sheetData></worksheet>`)
	if err := sheet.Flush(); err != nil {
		return err
	}
	return archive.Close()
}
