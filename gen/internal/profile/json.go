package profile

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// jsonVersion is that of a profile with communities. One without has version 1.
const jsonVersion = 2

type profileJSON struct {
	Version      int             `json:"version"`
	Caterpillars uint64          `json:"caterpillars,omitempty"`
	Butterflies  uint64          `json:"butterflies,omitempty"`
	Degrees      []degreeJSON    `json:"degrees"`
	Cells        []cellJSON      `json:"cells,omitempty"`
	Communities  []communityJSON `json:"communities,omitzero"`
	Links        [][]int         `json:"links,omitempty"`
}

type degreeJSON struct {
	Side          string   `json:"side"`
	Degree        *int     `json:"degree"`
	Nodes         *int     `json:"nodes"`
	Metamorphosis *float64 `json:"metamorphosis"`
}

type cellJSON struct {
	LeftDegree    int     `json:"left_degree"`
	RightDegree   int     `json:"right_degree"`
	Edges         int     `json:"edges"`
	Caterpillars  uint64  `json:"caterpillars"`
	Butterflies   uint64  `json:"butterflies"`
	Metamorphosis float64 `json:"metamorphosis"`
}

// MarshalJSON writes the profile with the version of its format.
func (p *Profile) MarshalJSON() ([]byte, error) {
	file := profileJSON{Version: 1, Caterpillars: p.Caterpillars, Butterflies: p.Butterflies, Degrees: []degreeJSON{}}
	if p.Communities != nil {
		file.Version = jsonVersion
		file.Communities, file.Links = p.Communities.toJSON()
	}
	for _, class := range p.Rows() {
		row := degreeJSON{class.Side.String(), &class.Degree, &class.Nodes, nil}
		if !math.IsNaN(class.Metamorphosis) {
			row.Metamorphosis = &class.Metamorphosis
		}
		file.Degrees = append(file.Degrees, row)
	}
	for _, cell := range p.Cells {
		file.Cells = append(file.Cells, cellJSON(cell))
	}
	return json.Marshal(file)
}

// Decode reads what MarshalJSON wrote, and refuses what newProfile does. It also returns
// what the JSON gave, some of which a profile may not hold.
func Decode(data []byte) (*Profile, *query.Summary, error) {
	var file profileJSON
	err := json.Unmarshal(data, &file)
	switch {
	case file.Version > jsonVersion:
		return nil, nil, fmt.Errorf("the profile has version %d, and this bgq reads up to version %d; upgrade bgq", file.Version, jsonVersion)
	case err != nil:
		return nil, nil, explainJSON(data, err)
	case file.Version < 1 || file.Degrees == nil:
		return nil, nil, errors.New(`the JSON is no profile: it lacks "version" or "degrees"`)
	}
	given := &query.Summary{Stats: query.Stats{Caterpillars: file.Caterpillars, Butterflies: file.Butterflies}}
	for i, row := range file.Degrees {
		class, err := row.class()
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", degreeRow(i), err)
		}
		given.Degrees = append(given.Degrees, class)
	}
	for i, cell := range file.Cells {
		if cell.Caterpillars > 0 && file.Caterpillars == 0 || cell.Butterflies > 0 && file.Butterflies == 0 {
			return nil, nil, fmt.Errorf(`row %d of the cells counts what the totals lack; give "caterpillars" and "butterflies", or leave out "cells"`, i+1)
		}
		given.Cells = append(given.Cells, query.Cell(cell))
	}
	p, err := Of(given)
	if err != nil || file.Communities == nil && file.Links == nil {
		return p, given, err
	}
	p.Communities, err = communitiesFromJSON(file.Communities, file.Links)
	if err == nil {
		err = p.Communities.check(p.Classes)
	}
	return p, given, err
}

func (row degreeJSON) class() (class query.Degree, err error) {
	switch {
	case row.Degree == nil:
		return class, errors.New(`it lacks "degree"`)
	case row.Nodes == nil:
		return class, errors.New(`it lacks "nodes"`)
	}
	class = query.Degree{Degree: *row.Degree, Nodes: *row.Nodes, Metamorphosis: math.NaN()}
	if row.Metamorphosis != nil {
		class.Metamorphosis = *row.Metamorphosis
	}
	class.Side, err = parseSide(row.Side)
	return class, err
}

// readJSON is Decode with a notice for whatever goes unused.
func readJSON(observer store.Observer, data []byte) (*Profile, error) {
	p, given, err := Decode(data)
	if err != nil {
		return nil, err
	}
	var whole jsonObject
	var rows struct{ Degrees, Cells, Communities []jsonObject }
	if err := errors.Join(json.Unmarshal(data, &whole), json.Unmarshal(data, &rows)); err != nil {
		return nil, err
	}
	noteUnknownKeys[profileJSON](observer, "the profile", whole)
	noteUnknownKeys[degreeJSON](observer, "the degrees", rows.Degrees...)
	noteUnknownKeys[cellJSON](observer, "the cells", rows.Cells...)
	noteUnknownKeys[communityJSON](observer, "the communities", rows.Communities...)
	if p.Caterpillars != given.Caterpillars || p.Butterflies != given.Butterflies {
		observer.Notice(`ignored the totals "caterpillars" and "butterflies", which count only together with "cells"`)
	}
	noteUnusedMetamorphosis(observer, given.Degrees, degreeRow)
	return p, nil
}

type jsonObject map[string]json.RawMessage

// noteUnknownKeys names the keys of some objects for which the struct T has no field.
func noteUnknownKeys[T profileJSON | degreeJSON | cellJSON | communityJSON](observer store.Observer, place string, objects ...jsonObject) {
	unknown := jsonObject{}
	for _, object := range objects {
		maps.Copy(unknown, object)
	}
	for field := range reflect.TypeFor[T]().Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		maps.DeleteFunc(unknown, func(key string, _ json.RawMessage) bool { return strings.EqualFold(key, name) })
	}
	if len(unknown) > 0 {
		observer.Notice(fmt.Sprintf("ignored the keys %q of %s", slices.Sorted(maps.Keys(unknown)), place))
	}
}

func explainJSON(data []byte, err error) error {
	line := func(offset int64) int { return 1 + strings.Count(string(data[:offset]), "\n") }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", line(syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: %q cannot be a JSON %s", line(wrong.Offset), wrong.Field, wrong.Value)
	}
	return err
}
