package table

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store"
)

// A doubt says why a table may hold another graph than its reading gives, and
// which settings read that one.
type doubt struct {
	reason   string
	settings message.Settings
	// fatal says that the reading as it stands can give no graph.
	fatal bool
}

// checks are tried in order, on a table that has a reading or whose sides are unclear.
var checks = []struct {
	name string
	find func(*Table) *doubt
}{
	{"several rows name the columns", (*Table).checkHeaderRows},
	{"pandas' 0,1 is the header", (*Table).checkNumberedHeader},
	{"a side holds lists", (*Table).checkSidesForLists},
	{"lists stand beside a column that names their rows", (*Table).checkOtherColumnsForLists},
	{"a matrix stands among columns of text", (*Table).checkTextAroundMatrix},
	{"a matrix has columns that are no nodes", (*Table).checkMatrixColumns},
	{"a matrix has rows that are no nodes", (*Table).checkMatrixRows},
	{"other columns are the sides", (*Table).checkSides},
	{"the second of two columns is a weight", (*Table).checkWeightAsSide},
}

func (t *Table) firstDoubt() *doubt {
	for _, check := range checks {
		if d := check.find(t); d != nil {
			return d
		}
	}
	return nil
}

// maxDoubts bounds how many are followed from one to the next.
const maxDoubts = 8

// advice returns all the doubts about a table as one, or nil. It decides the sample
// again under the settings of each, so those that it ends with are known to give a
// reading that no check doubts. If they give none, it has only the first reason.
func (t *Table) advice(sampled Table) *doubt {
	first := t.firstDoubt()
	if first == nil {
		return nil
	}
	all, reasons := doubt{fatal: first.fatal}, []string{}
	for next := first; len(reasons) < maxDoubts; {
		reasons = append(reasons, next.reason)
		all.settings = append(all.settings, next.settings...)
		other, err := sampled.decide(sampled.options.with(all.settings))
		if other.HeaderInDoubt {
			all.settings = append(all.settings, message.Setting{Option: message.WithHeader})
			other, err = sampled.decide(sampled.options.with(all.settings))
		}
		if err != nil && !other.sidesUnclear {
			break
		}
		next = other.firstDoubt()
		if next == nil && err == nil {
			all.reason = strings.Join(slices.DeleteFunc(reasons, func(reason string) bool { return reason == "" }), ", and ")
			return &all
		} else if next == nil {
			break
		}
	}
	return &doubt{reason: first.reason, fatal: first.fatal}
}

// message words a doubt, with its settings last so that they can be copied.
func (d *doubt) message(lead string) error {
	reason := strings.Trim(lead+"; "+d.reason, "; ")
	if len(d.settings) == 0 {
		return errors.New(reason)
	} else if d.reason == "" {
		return message.Errorf("%s; choose them, as with %v", reason, d.settings)
	}
	return message.Errorf("%s; if so, use %v", reason, d.settings)
}

// with returns the options after some settings that a check suggests.
func (o Options) with(settings message.Settings) Options {
	o.Split, o.Ignore = slices.Clip(o.Split), slices.Clip(o.Ignore)
	for _, s := range settings {
		switch s.Option {
		case message.ReadFormat:
			o.Shape = Matrix
		case message.WithHeader:
			o.Header = true
		case message.HeaderRows:
			o.HeaderRows, _ = strconv.Atoi(s.Value)
		case message.Left:
			o.Columns[store.Left] = s.Value
		case message.Right:
			o.Columns[store.Right] = s.Value
		case message.Split:
			o.Split = append(o.Split, s.Value)
		case message.Ignore:
			o.Ignore = append(o.Ignore, s.Value)
		}
	}
	return o
}
