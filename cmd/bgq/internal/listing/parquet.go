package listing

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/bgq/bgq/internal/batch"
	"github.com/bgq/bgq/internal/parquetwriter"
)

// printParquet writes null where JSON has it.
func printParquet[Row any](ctx context.Context, out io.Writer, columns []batch.Column[Row], rows iter.Seq[Row]) error {
	err := parquetwriter.Write(ctx, out, parquetwriter.Options{Nulls: true}, columns, rows)
	if tooLarge, ok := errors.AsType[parquetwriter.RangeError](err); ok {
		return fmt.Errorf("%w; put that row first with --sort %s:desc", err, tooLarge.Column)
	}
	return err
}
