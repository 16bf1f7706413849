package formats

import (
	"strings"

	"github.com/bgq/bgq/internal/parquetreader"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// looksLikeParquet also asks for a byte that is not text, as a label may start with PAR1.
func looksLikeParquet(head string) bool {
	return (strings.HasPrefix(head, parquetreader.Magic) || strings.HasPrefix(head, parquetreader.EncryptedMagic)) &&
		strings.ContainsFunc(head, func(r rune) bool { return r < '\t' || r == 0x15 })
}

func readParquet(s *sourceFile) error {
	whole, err := s.file.RandomAccess()
	if err != nil {
		return err
	}
	rows, err := parquetreader.Open(whole, s.file.CountUnpacked)
	if err != nil {
		return err
	}
	t, err := s.openTable(rows, table.Options{NamesFirst: true})
	if err != nil {
		return err
	}
	if t.Shape == table.Edges && s.options.Where == nil { // a filter may look at any column
		rows.Only(t.Sides[0], t.Sides[1], t.Weight)
	}
	return s.readRows(t, "in Parquet", "")
}
