package formats

import (
	"errors"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
)

// readJSON reads any JSON. A file that is one object is held in memory, since any
// of its keys may be the one that tells its kind.
func readJSON(s *sourceFile) error {
	object, err := peekObject(s.lines)
	if err != nil {
		return err
	}
	if object.isAbsent() {
		return s.readJSONRows(s.lines)
	}
	members := object.members()
	switch {
	case members["incidences"].isArray():
		return s.withFixedSides("HIF", func() error { return readHIF(s) })
	case isBIOM(members):
		return s.withFixedSides("BIOM", func() error { return s.readBIOMObject(members) })
	case members["edge-dict"].isObject():
		return s.withFixedSides("XGI's JSON", func() error { return s.readXGI(members) })
	case isNodeLink(members):
		return s.readNodeLink(members)
	case len(members) == 0, members["nodes"].isArray() && members["nodes"].first().isObject():
		return errors.New(`it has no "incidences", so it is not HIF, and no "nodes" with "links" or "edges" from a "source" to a "target"`)
	case s.options.Format == "adjacency" || s.options.Format == "hyperedges":
		return s.readDictionary(object)
	case members["columns"].isArray() && members["data"].isArray() && members["data"].all(jsonValue.isArray):
		return s.readSplitFrame(members)
	case len(members) == 3 && members["index"].isArray() && members["data"].isArray() && !members["name"].isNested() && !members["name"].isAbsent():
		return s.readSplitFrame(members)
	case members["schema"].isObject() && members["data"].isArray():
		return s.readTableFrame(members)
	case len(members) == 1 && object.first().isArray() && object.first().first().isNested():
		rows := object.first()
		lines := text.LinesOf(rows.source)
		lines.Skip(0, rows.line-1)
		return s.readJSONRows(lines)
	case object.all(jsonValue.isObject):
		return s.readNestedObjects(object)
	case object.all(func(v jsonValue) bool { return v.isArray() || v.isNull() }):
		return s.readArrays(object)
	}
	if s.isUnaided() && object.all(isLabels) {
		message.Warnf(s.ctx, "%s: it is one JSON object, taken for a single row; if its keys are the left nodes, use %v", s.file.Title, asFormat("adjacency"))
	}
	return s.readJSONRows(s.lines)
}

// isLabels reports whether a value is a label or an array of them.
func isLabels(v jsonValue) bool {
	return !v.isObject() && v.all(func(item jsonValue) bool { return !item.isNested() })
}

// withFixedSides reads a kind of JSON that has no columns to choose.
func (s *sourceFile) withFixedSides(kind string, read func() error) error {
	if s.choosesColumns() {
		return message.Errorf("%s fixes the two sides itself; drop %v and %v", kind, message.Left, message.Right)
	}
	return read()
}
