package formats

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
)

// Node-link JSON, from NetworkX and D3, has "nodes", each with an "id" and any
// attributes, and "links" or "edges", each with a "source" and a "target". In D3
// and NetworkX 1 those are places in the list of nodes, counted from 0.

func linksOf(members map[string]jsonValue) jsonValue {
	return cmp.Or(members["links"], members["edges"])
}

func isNodeLink(members map[string]jsonValue) bool {
	nodes, links := members["nodes"], linksOf(members)
	first := links.first()
	return nodes.isArray() && links.isArray() &&
		(!first.get("source").isAbsent() || first.isAbsent() && nodes.all(jsonValue.isObject))
}

// A jsonID keeps the number 1 and the string "1" apart, as NetworkX does.
type jsonID struct {
	label    string
	isString bool
}

func idOf(v jsonValue) jsonID {
	if v.isObject() { // a node, which D3 also puts in links
		v = cmp.Or(v.get("id"), v.get("name"))
	}
	if v.isArray() { // a Python tuple
		tuple := jsontext.Value(v.source)
		_ = tuple.Compact() // it is valid
		return jsonID{label: string(tuple)}
	}
	label, _ := v.label() // "" is reported as a missing id
	return jsonID{label, v.isString()}
}

type nodeLinkReader struct {
	*networkReader
	nodes       map[jsonID]uint32
	hasNumberID bool
}

func (s *sourceFile) readNodeLink(members map[string]jsonValue) error {
	n, err := s.newNetworkReader("node-link JSON")
	if err != nil {
		return err
	}
	r := &nodeLinkReader{networkReader: n, nodes: map[jsonID]uint32{}}
	for _, node := range members["nodes"].children() {
		if err := r.readNode(node); err != nil {
			return text.AtLine(node.line, err)
		}
	}
	links, find := linksOf(members), r.byID
	if !allEndsFound(links, r.byID) && allEndsFound(links, r.byPlace) {
		find = r.byPlace
		r.notePlaces()
	}
	for _, link := range links.children() {
		if err := r.readLink(link, find); err != nil {
			return text.AtLine(link.line, err)
		}
	}
	return n.finish(1)
}

func (r *nodeLinkReader) readNode(v jsonValue) error {
	id, place := idOf(v), strconv.Itoa(len(r.declaredOn))
	if id.label == "" {
		id.label = place
	}
	name := id.label
	_, isRepeat := r.nodes[id]
	_, hasTwin := r.nodes[jsonID{id.label, !id.isString}]
	if hasTwin || isRepeat && v.isObject() && v.get("id").isAbsent() {
		name += " at " + place
	}
	node, err := r.addNode(name, v.line)
	if err != nil {
		return err
	}
	if isRepeat {
		id.label = name
	}
	r.nodes[id] = node
	for key, value := range v.children() {
		if key != "id" && key != "" && !value.isNested() && !value.isNull() {
			r.set(node, key, idOf(value).label)
		}
	}
	r.labels[node] = cmp.Or(r.labels[node], id.label)
	r.hasNumberID = r.hasNumberID || v.get("id").isNumber()
	return r.ctx.Err()
}

func (r *nodeLinkReader) byID(end jsonValue) (uint32, bool) {
	id := idOf(end)
	if node, ok := r.nodes[id]; ok {
		return node, true
	}
	node, ok := r.nodes[jsonID{id.label, !id.isString}]
	return node, ok
}

func (r *nodeLinkReader) byPlace(end jsonValue) (uint32, bool) {
	place, err := strconv.ParseUint(end.source, 10, 32)
	return uint32(place), err == nil && place < uint64(len(r.declaredOn))
}

func allEndsFound(links jsonValue, find func(jsonValue) (uint32, bool)) bool {
	return links.all(func(link jsonValue) bool {
		_, hasSource := find(link.get("source"))
		_, hasTarget := find(link.get("target"))
		return hasSource && hasTarget
	})
}

func (r *nodeLinkReader) notePlaces() {
	const places = "the ends of links were taken for places in the list of nodes, counted from 0"
	if r.hasNumberID {
		message.Warnf(r.ctx, "%s: %s, as some are not among the ids", r.file.Title, places)
	} else {
		r.notef(places)
	}
}

func (r *nodeLinkReader) readLink(link jsonValue, find func(jsonValue) (uint32, bool)) error {
	var ends [2]string
	for i, key := range []string{"source", "target"} {
		end := link.get(key)
		if end.isAbsent() {
			return errors.New(`a link needs a "source" and a "target"`)
		}
		node, ok := find(end)
		if !ok {
			return fmt.Errorf("an edge refers to %.40q, which is not declared as a node", idOf(end).label)
		}
		ends[i] = r.ids.Label(node)
	}
	weight, err := cmp.Or(link.get("weight"), link.get("value")).label()
	if err != nil {
		weight = ""
	}
	return r.addLink(ends[0], ends[1], weight, link.line)
}
