package parquetreader

// Pages are decoded in parallel before their rows are needed. A page that is large, or fails
// in any way, is decoded when its turn comes instead, and the limits are applied only then.
// So an error is the same, and comes at the same row, as if nothing were done early.

import (
	"errors"

	"github.com/parquet-go/parquet-go/format"
)

// These bound the memory that a column takes for its early pages.
const (
	earlyPages  = 3
	earlyBytes  = 32 << 20
	earlyValues = 1 << 20
)

var errNotEarly = errors.New("the page must wait for its turn")

type earlyPage struct {
	*page
	// done is closed once the rest is set.
	done    chan struct{}
	decoded pageValues
	claims  []claim
	failed  bool
}

type claim struct{ size, values int64 }

// readAhead starts to decode the next pages of a column of scalars.
func (c *column) readAhead() {
	for len(c.ahead) < earlyPages {
		if n := len(c.ahead); n > 0 && (c.ahead[n-1].err != nil || len(c.ahead[n-1].data) > earlyBytes) {
			return
		}
		for c.unread <= 0 {
			if c.group+1 == len(c.rows.groups) {
				return
			}
			c.seek(c.group + 1)
		}
		d := decoder{field: c.field}
		if c.group == c.rows.group {
			d.dictionary = c.dictionary
		}
		early := &earlyPage{page: c.readPage(), done: make(chan struct{})}
		go early.decode(d, c.newDictionary)
		c.ahead = append(c.ahead, early)
		if early.header.Type == format.DictionaryPage {
			c.newDictionary = early
		}
	}
}

// decode takes its dictionary from an earlier page, unless that is nil.
func (e *earlyPage) decode(d decoder, dictionary *earlyPage) {
	defer close(e.done)
	if dictionary != nil {
		<-dictionary.done
		d.dictionary = dictionary.decoded.values // with none, a page that needs one fails
	}
	d.allow = func(size, values int64) error {
		e.claims = append(e.claims, claim{size, values})
		if min(size, values) < 0 || size > earlyBytes || values > earlyValues {
			return errNotEarly
		}
		return nil
	}
	decoded, err := d.decodePage(e.page)
	e.decoded, e.failed = decoded, err != nil
}

// finish returns what the decoder would make of the page.
func (e *earlyPage) finish(d decoder) (pageValues, error) {
	<-e.done
	if e.failed {
		return d.decodePage(e.page)
	}
	for _, c := range e.claims {
		if err := d.allow(c.size, c.values); err != nil {
			return pageValues{}, err
		}
	}
	return e.decoded, nil
}
