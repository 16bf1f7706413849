package formats

import "github.com/bgq/bgq/internal/message"

// A Preview shows how one file was read.
type Preview struct {
	Name string
	// Reading names the format and says how it gave the sides. It is "" if the file was refused.
	Reading string
	Columns []Column // if it is a table
}

// A Column is one of a table's.
type Column struct {
	Name string
	// Role is "left", "right" or "weight" in a list of edges, "labels" or "cells" in a
	// matrix, and "" for a column that is not used.
	Role   string
	Values []string // the first few that differ
}

func (s *sourceFile) preview(refused bool) {
	if s.options.Preview == nil {
		return
	}
	p := Preview{Name: s.title()}
	if !refused {
		p.Reading = message.TextFor(s.ctx, s.description)
	}
	if s.table != nil {
		for _, column := range s.table.Columns() {
			p.Columns = append(p.Columns, Column(column))
		}
	}
	s.options.Preview(p)
}
