package store

import (
	"context"
	"slices"
	"time"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/series"
)

// A result is something computed from one revision of a graph. The catalog knows what
// none of them means, and carries each along for as long as that revision is current.
type result struct {
	Name     string     `json:"name"`
	Options  string     `json:"options,omitempty"`
	Revision uint64     `json:"revision"`
	Values   series.Ref `json:"values"`
}

// butterflies names the result whose pages SaveResults, View.Result and Change.Results mean.
const butterflies = "butterflies"

func (r *result) description() string {
	if r.Name == butterflies {
		return "saved counts"
	}
	return "saved column " + r.Name
}

// result returns the current result of a name, or nil.
func (r *record) result(name string) *result {
	for _, saved := range r.Results {
		if saved.Name == name && saved.Revision == r.Revision {
			return saved
		}
	}
	return nil
}

// newResult gives the record an empty result, in the place of any of that name.
func (r *record) newResult(name, options string) *result {
	fresh := &result{Name: name, Options: options, Revision: r.Revision}
	r.Results = append(slices.DeleteFunc(r.Results, func(old *result) bool { return old.Name == name }), fresh)
	return fresh
}

func (r *record) dropOutdatedResults() {
	r.Results = slices.DeleteFunc(r.Results, func(saved *result) bool { return saved.Revision != r.Revision })
}

// counts returns the series of the butterflies, which is empty if none are saved.
func (r *record) counts() *series.Ref {
	if saved := r.result(butterflies); saved != nil {
		return &saved.Values
	}
	return new(series.Ref)
}

// SaveResults keeps numbered pages of butterfly counts with a graph, in place of any
// that differ. The catalog does not look inside them, and drops them when the graph
// changes without bringing them up to date. If the version is no longer current
// it returns ErrConflict. It waits for the lock no longer than wait, nor than
// the catalog's own wait.
func (c *Catalog) SaveResults(ctx context.Context, version Version, pages [][]byte, wait time.Duration) error {
	return c.saveResult(ctx, version, result{Name: butterflies}, pages, wait)
}

func (c *Catalog) saveResult(ctx context.Context, version Version, as result, pages [][]byte, wait time.Duration) error {
	if err := reservePages(pages); err != nil {
		return err
	}
	var values series.Ref
	sources := []series.Source{series.Of(&values, pages)}
	brief := &Catalog{c.path, min(c.wait, wait), c.idle}
	return brief.write(ctx, growth(sources), func(f *lockedFile) error {
		if err := f.checkCurrent([]Version{version}); err != nil {
			return err
		}
		r := f.byID(version.ID).clone()
		if old := r.result(as.Name); old != nil && old.Options == as.Options && old.Values.Equals(f.file, pages) {
			return nil
		}
		if err := f.writeSeries(ctx, sources); err != nil {
			return err
		}
		r.newResult(as.Name, as.Options).Values = values
		// A result can be computed again, so one commit is enough.
		if err := f.commit(ctx, func(tx *boltfile.Tx) error { return f.put(tx, r) }); err != nil {
			return err
		}
		_, _ = f.reclaim(ctx)
		return nil
	})
}

// reservePages asks for the memory to write pages, of which a hub's can be long.
func reservePages(pages [][]byte) error {
	const copies = 8 // in the batches that are being filled and committed, and in bbolt
	longest, total := 0, 0
	for _, page := range pages {
		longest, total = max(longest, len(page)), total+len(page)
	}
	return memory.Reserve(int64(min(copies*longest, 2*total)), 0)
}

// Result returns one page of the saved butterfly counts. It is valid only as long as the
// view, and must not be written to.
func (v *View) Result(page int) ([]byte, error) {
	counts := v.record.counts()
	if page < 0 || page >= int(counts.Count) {
		return nil, message.Kindf(ErrNotFound, "%q has no page %d of results", v.record.name, page)
	}
	return v.reader(counts).Get(uint32(page))
}

// Results returns all pages of the saved butterfly counts, if there are any.
func (v *View) Results() ([][]byte, error) {
	var pages [][]byte
	counts := v.record.counts()
	data := large.Spillable[byte](int(counts.Bytes))[:0]
	err := v.each(*counts, func(value series.Value) error {
		start := len(data)
		data = append(data, value.Data...)
		pages = append(pages, slices.Clip(data[start:]))
		return nil
	})
	return pages, err
}
