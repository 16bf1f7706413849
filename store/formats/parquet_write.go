package formats

import "github.com/bgq/bgq/internal/parquetwriter"

func writeParquet(out *outputFile) error {
	out.noteIsolated()
	names := out.header()
	w := parquetwriter.New(out, parquetwriter.Column{Name: names[0]}, parquetwriter.Column{Name: names[1]})
	for pair := range out.labelPairs() {
		w.Text(pair[0])
		w.Text(pair[1])
	}
	return w.Close()
}
