package formats

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/internal/textwriter"
	"github.com/bgq/bgq/store"
)

// The Hypergraph Interchange Format is a JSON object whose "incidences" each
// name a node and an edge, which here is a right node. "nodes" and "edges" may
// declare more. Directions are ignored.

// hifKeys names the id of each side; with an s it names the side's list.
var hifKeys = [2]string{"node", "edge"}

// looksLikeHIF finds HIF that shows itself early, so that it is read as a stream. readJSON finds the rest.
func looksLikeHIF(head string) bool {
	j := text.NewJSONReader(text.LinesOf(head))
	if j.PeekKind() != '{' {
		return false
	}
	err := j.Each(func(key string) error {
		if key == "network-type" || key == "incidences" && j.PeekKind() == '[' {
			return errStop
		}
		return j.Skip()
	})
	return errors.Is(err, errStop)
}

func readHIF(s *sourceFile) error {
	if err := s.startEdges("a HIF hypergraph: nodes are left, hyperedges are right"); err != nil {
		return err
	}
	j := text.NewJSONReader(s.lines)
	if j.PeekKind() != '{' {
		return errors.New("it is not a JSON object, so it is not HIF")
	}
	found := false
	err := j.Each(func(key string) error {
		needs, isList := map[string][2]bool{"incidences": {true, true}, "nodes": {true, false}, "edges": {false, true}}[key]
		if !isList {
			return j.Skip()
		}
		if j.PeekKind() != '[' {
			return cmp.Or(j.Skip(), fmt.Errorf("%q is not an array", key))
		}
		found = found || key == "incidences"
		return j.Each(func(string) error { return readHIFItem(s, j, key, needs) })
	})
	if err != nil {
		return j.WithLine(err)
	}
	if _, err := j.ReadToken(); err == nil {
		return j.WithLine(errors.New("more follows the hypergraph"))
	} else if !errors.Is(err, io.EOF) {
		return j.WithLine(err)
	}
	if !found {
		return errors.New(`it has no "incidences", so it is not HIF; other JSON must be rows, one for each edge`)
	}
	return nil
}

// readHIFItem reads one entry of a list, which needs an id for one side or both.
func readHIFItem(s *sourceFile, j *text.JSONReader, list string, needs [2]bool) error {
	var ids [2]string
	var weight string
	var err error
	if j.PeekKind() != '{' {
		err = j.Skip()
	} else {
		err = j.Each(func(key string) (err error) {
			side := slices.Index(hifKeys[:], key)
			if side >= 0 {
				ids[side], err = readHIFID(j)
			} else if key == "weight" {
				weight, err = j.Scalar()
			} else {
				err = j.Skip()
			}
			return err
		})
	}
	var ends [2]uint32
	for _, side := range store.Sides() {
		if err != nil || !needs[side] {
			continue
		}
		if strings.TrimSpace(ids[side]) == "" || ids[side] == text.Nested {
			return fmt.Errorf("an entry of %q has no %q id, which HIF requires; other JSON must be rows, one for each edge", list, hifKeys[side])
		}
		ends[side], err = s.graph.Node(side, ids[side])
	}
	if err != nil || !needs[store.Left] || !needs[store.Right] {
		return err
	}
	return s.addEdge(ends[store.Left], ends[store.Right], weight)
}

func readHIFID(j *text.JSONReader) (string, error) {
	isNumber := j.PeekKind() == '0'
	id, err := j.Scalar()
	if isNumber && err == nil {
		id = plainNumber(id)
	}
	return id, err
}

func writeHIF(out *outputFile) error {
	keys := [2]string{`"` + hifKeys[store.Left] + `": `, `"` + hifKeys[store.Right] + `": `}
	style := textwriter.Style{Head: "\n    {", Separator: ",\n    {", Ending: "}", Quote: `"`, AppendSpecial: appendJSONString}
	style.Special = textwriter.Holding(`"\`).OrUnprintable()
	out.print("{\n", `  "network-type": "undirected"`)
	for _, s := range store.Sides() {
		out.print(",\n", `  "`, hifKeys[s], `s": [`)
		opening := style.Head
		for _, label := range out.nodes(s) {
			out.print(opening, keys[s])
			out.put(append(appendJSONString(out.emptyLine(), label), '}'))
			opening = style.Separator
		}
		out.print("\n  ]")
	}
	out.print(",\n", `  "incidences": [`)
	style.Before = []string{keys[store.Left], ", " + keys[store.Right]}
	putRows(out, style, out.labelColumns(), out.edges())
	out.print("\n  ]\n}\n")
	return nil
}

func appendJSONString(line []byte, label string) []byte {
	line, _ = jsontext.AppendQuote(line, label) // labels are UTF-8
	return line
}
