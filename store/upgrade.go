package store

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/format1"
	"github.com/bgq/bgq/store/internal/series"
)

// recordParser returns what reads the records of a format as today's.
func recordParser(format uint32) func(text []byte, r *record) error {
	if format == 1 {
		return parseFormat1
	}
	return func(text []byte, r *record) error { return json.Unmarshal(text, r) }
}

func parseFormat1(text []byte, r *record) error {
	old, err := format1.Parse(text)
	if err := cmp.Or(err, json.Unmarshal(text, r)); err != nil {
		return err
	}
	for s, was := range old.Sides {
		side := &r.Sides[s]
		side.Nodes, side.Bitmaps = was.Nodes(), was.Bitmaps
		side.Labels, side.LabelsPerValue, side.LabelBytes = was.Labels, format1.LabelsPerValue, int(was.Labels.Bytes)
	}
	if old.Butterflies.Count > 0 {
		r.newResult(butterflies, "").Values = old.Butterflies
	}
	return nil
}

// errOlderFormat stops a write just before it would change a file of an older format.
// The file is then upgraded and the write starts again, so one that is refused, or
// that has nothing to change, upgrades nothing.
var errOlderFormat = errors.New("the catalog has an older format")

// upgrade brings the file to today's format. It writes new series beside the old,
// and one commit points all the records at them.
func (f *lockedFile) upgrade(ctx context.Context, path string) error {
	if err := f.list(); err != nil || f.damage != nil {
		return cmp.Or(err, f.damage)
	}
	older := f.format
	f.format = formatVersion
	if _, err := f.reclaim(ctx); err != nil {
		return err
	}
	var records []*record
	for old := range f.readable() {
		r := old.clone()
		sources, err := f.convertedSides(ctx, r)
		if err == nil {
			err = f.writer.Write(ctx, sources, progress(ctx, "upgrading"))
		}
		if errors.Is(err, ErrDamaged) {
			return errDamagedGraph(r.name, "upgraded", err)
		} else if err != nil {
			return fmt.Errorf("upgrading %s: %w", path, err)
		}
		records = append(records, r)
	}
	err := f.publish(ctx, func(tx *boltfile.Tx) error {
		return cmp.Or(f.putAll(tx, records), putHeader(tx, formatKey, formatVersion))
	})
	if err == nil {
		message.Noticef(ctx, "%s; %v gives back the space that the old format took", upgraded(path, older), message.Compact)
	}
	return err
}

func upgraded(path string, older uint32) string {
	return fmt.Sprintf("%s was upgraded from format %d to format %d, which older versions of bgq cannot open", path, older, formatVersion)
}

// convertedSides reads a graph of an older format, and returns what fills its sides anew.
func (f *lockedFile) convertedSides(ctx context.Context, r *record) (sources []series.Source, err error) {
	err = f.view(ctx, r.clone(), func(v *View) error {
		g, err := v.Graph()
		if err == nil {
			sources = r.graphSources(g)
		}
		return err
	})
	return sources, bareCause(err)
}
