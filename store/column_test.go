package store_test

import (
	"context"
	"errors"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// unknown is a result that no part of bgq computes.
var unknown = store.Column{Name: "from a later release", Options: "seed=7", Numbers: slices.Repeat([]uint32{0, 300, 1 << 31}, 1000)}

func withUnknown(t *testing.T) *store.Catalog {
	catalog := storetest.Catalog(t, nil)
	info, err := catalog.Put(t.Context(), "g", storetest.Complete(2, 2), store.PutOptions{Recipe: &store.Recipe{Model: "m"}})
	check(t, errors.Join(err, catalog.SaveColumn(t.Context(), info.Version, unknown, 0), catalog.SaveResults(t.Context(), info.Version, [][]byte{{1}}, 0)))
	return catalog
}

func column(ctx context.Context, catalog *store.Catalog, graph, name, options string) (numbers []uint32, err error) {
	err = catalog.View(ctx, graph, func(v *store.View) error {
		numbers, err = v.Column(name, options)
		return err
	})
	return numbers, err
}

func TestAResultWithAnUnknownNameIsCarriedAlong(t *testing.T) {
	ctx, catalog := t.Context(), withUnknown(t)
	backup := store.Open(filepath.Join(t.TempDir(), "backup"), 0)
	// The second copy replaces the first, so it has another revision than its original.
	check(t, errors.Join(catalog.Copy(ctx, "g", "copy", false), catalog.Copy(ctx, "g", "copy", true), catalog.Rename(ctx, "g", "moved", false)))
	if runtime.GOOS != "windows" {
		check(t, catalog.Compact(ctx))
	}
	check(t, catalog.Backup(ctx, backup.Path(), false))
	for _, c := range []*store.Catalog{catalog, backup} {
		for _, name := range []string{"moved", "copy"} {
			got, err := column(ctx, c, name, unknown.Name, unknown.Options)
			if err != nil || !slices.Equal(got, unknown.Numbers) || !storetest.Must(c.Info(ctx, name)).Counted {
				t.Errorf("%s has %d numbers, %v", name, len(got), err)
			}
		}
	}
}

func TestAResultIsDroppedWhenItsGraphChanges(t *testing.T) {
	for name, change := range map[string]store.Change{
		"edges":  {Patch: store.Patch{Remove: []store.Edge{{}}}, Results: map[int][]byte{0: {2}}},
		"nodes":  {Patch: store.Patch{NewNodes: [2][]string{{"new"}}}},
		"recipe": {Recipe: &store.Recipe{Model: "other"}},
	} {
		catalog := withUnknown(t)
		before := storetest.Must(catalog.Info(t.Context(), "g"))
		after, err := apply(t.Context(), catalog, "g", change)
		check(t, err)
		_, err = column(t.Context(), catalog, "g", unknown.Name, unknown.Options)
		wantError(t, err, store.ErrNotFound)
		wantError(t, catalog.SaveColumn(t.Context(), before.Version, unknown, 0), store.ErrConflict)
		if leftovers, _ := catalog.Leftovers(); after.Bytes > before.Bytes/2 || leftovers > 0 {
			t.Errorf("%s: %d bytes of %d are left, and %d unused series", name, after.Bytes, before.Bytes, leftovers)
		}
	}
}

func TestAColumnIsServedOnlyForItsOptions(t *testing.T) {
	ctx, catalog := t.Context(), withUnknown(t)
	version := storetest.Must(catalog.Info(ctx, "g")).Version
	check(t, catalog.SaveColumn(ctx, version, store.Column{Name: unknown.Name, Options: "seed=8", Numbers: unknown.Numbers}, 0))
	_, oldErr := column(ctx, catalog, "g", unknown.Name, unknown.Options)
	_, newErr := column(ctx, catalog, "g", unknown.Name, "seed=8")
	_, countsErr := column(ctx, catalog, "g", "butterflies", "")
	check(t, newErr)
	wantError(t, oldErr, store.ErrNotFound)
	wantError(t, countsErr, store.ErrNotFound)
	if catalog.SaveColumn(ctx, version, store.Column{Name: "butterflies"}, 0) == nil {
		t.Error("a column took the place of the counts")
	}
}

func TestAResultOfAnotherRevisionIsNotServed(t *testing.T) {
	catalog := withUnknown(t)
	check(t, catalog.ReviseKeepingResults("g"))
	_, err := column(t.Context(), catalog, "g", unknown.Name, unknown.Options)
	wantError(t, err, store.ErrNotFound)
	if info := storetest.Must(catalog.Info(t.Context(), "g")); info.Revision != 2 || info.Counted {
		t.Errorf("got %+v", info)
	}
}

func TestAColumnReplacesOneThatItStartsWith(t *testing.T) {
	ctx, catalog := t.Context(), withUnknown(t)
	version := storetest.Must(catalog.Info(ctx, "g")).Version
	for _, length := range []int{1024, 2048} {
		check(t, catalog.SaveColumn(ctx, version, store.Column{Name: "zeros", Numbers: make([]uint32, length)}, 0))
		if got, err := column(ctx, catalog, "g", "zeros", ""); len(got) != length || err != nil {
			t.Errorf("got %d numbers of %d, %v", len(got), length, err)
		}
	}
}
