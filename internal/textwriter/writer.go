// Package textwriter writes a list with typed columns as text, on several threads.
package textwriter

import (
	"context"
	"io"
	"iter"

	"github.com/bgq/bgq/internal/batch"
)

// batchRows make about as much text as stays in the processor's cache.
const batchRows = 1 << 12

// Write writes rows in a style. It calls out.Write on any goroutine, but never on two at once.
func Write[Row any](ctx context.Context, out io.Writer, style Style, columns []batch.Column[Row], rows iter.Seq[Row]) error {
	w := &writer{style: &style, out: out}
	if err := batch.Each(ctx, columns, rows, batchRows, w.writeBatch); err != nil {
		return err
	}
	end := style.Empty
	if w.begun {
		end = style.Tail
	}
	if end == "" {
		return nil
	}
	_, err := io.WriteString(out, end)
	return err
}

type writer struct {
	style *Style
	// These belong to the batch whose turn it is.
	out             io.Writer
	begun, reported bool
}

func (w *writer) writeBatch(b batch.Batch, buffer *[]byte) error {
	e := &encoder{Style: w.style, text: *buffer, lead: w.style.Separator, plain: make([]bool, len(w.style.Before))}
	if b.First {
		e.lead = w.style.Head
	}
	for part := range b.Parts {
		for row := e.encode(part, 0); row < part.Rows; row = e.encode(part, row) {
			if err := w.flush(b, e); err != nil {
				return err
			}
		}
	}
	*buffer = e.text[:0]
	return w.flush(b, e)
}

func (w *writer) flush(b batch.Batch, e *encoder) error {
	if err := b.WaitForTurn(); err != nil || len(e.text) == 0 {
		return err
	}
	if e.suspect != "" && !w.reported {
		w.reported = true
		w.style.Report(e.suspect)
	}
	w.begun = true
	_, err := w.out.Write(e.text)
	e.text = e.text[:0]
	return err
}
