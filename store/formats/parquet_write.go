package formats

import "github.com/bgq/bgq/internal/parquetwriter"

func writeParquet(out *outputFile) error {
	out.noteIsolated()
	columns := out.labelColumns()
	for i, name := range out.header() {
		columns[i].Name = name
	}
	return parquetwriter.Write(out.ctx, out.buffer, parquetwriter.Options{}, columns, out.edges())
}
