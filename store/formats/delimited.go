package formats

import (
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store/formats/internal/table"
)

func readDelimited(s *sourceFile) error {
	separator, err := s.separator(table.Separator)
	if err != nil {
		return err
	}
	return s.readTable(s.delimited(separator), "separated by "+table.SeparatorName(separator), table.Options{Separator: separator})
}

func (s *sourceFile) delimited(separator string) *text.Delimited {
	rows := text.NewDelimited(s.lines, separator)
	rows.NoQuotes = s.options.NoQuotes
	return rows
}

// separator returns the one that the options or the file name, else the one detected.
func (s *sourceFile) separator(detect func(lines *text.Lines, noQuotes bool) (string, error)) (string, error) {
	hint := table.DeclaredSeparator(s.lines)
	switch {
	case s.options.Separator != "":
		return s.options.Separator, nil
	case hint != "":
		return hint, nil
	case s.options.Format == "tsv":
		return "\t", nil
	}
	return detect(s.lines, s.options.NoQuotes)
}
