//go:build unix

package store_test

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// family has a source, a graph generated from it, one whose source is gone, and a stranger.
func family(t *testing.T) *store.Catalog {
	g := storetest.Complete(2, 2)
	catalog := storetest.Catalog(t, graphs{"source": g, "gone": g})
	for name, source := range map[string]string{"child": "source", "orphan": "gone"} {
		_, err := catalog.Put(t.Context(), name, g, store.PutOptions{Recipe: &store.Recipe{Model: "m", Source: wantStored(t, catalog, source, g).Version}})
		check(t, err)
	}
	_, err := catalog.Put(t.Context(), "stranger", g, store.PutOptions{Origin: "elsewhere"})
	check(t, errors.Join(err, catalog.Remove(t.Context(), "gone")))
	return catalog
}

// Whatever read the stranger's record would find it damaged, and say so.
func TestWorkOnOneGraphReadsNoOtherRecord(t *testing.T) {
	base, g := family(t), storetest.Complete(2, 2)
	for _, data := range [][]byte{contents(t, base.Path()), compacted(t, base)} {
		catalog, notices := catalogOf(t, bytes.ReplaceAll(data, []byte("elsewhere"), []byte("elsewhile"))), new(storetest.Notices)
		ctx := store.WithObserver(t.Context(), notices)
		child, err1 := catalog.Info(ctx, "child")
		_, err2 := catalog.Info(ctx, "orphan")
		_, err3 := catalog.Put(ctx, "new", g, store.PutOptions{Expect: []store.Version{child.Version}})
		_, err4 := apply(ctx, catalog, "orphan", store.Change{Patch: store.Patch{Remove: []store.Edge{{}}}})
		check(t, errors.Join(err1, err2, err3, err4, catalog.SaveResults(ctx, child.Version, [][]byte{{1}}, 0),
			catalog.Copy(ctx, "child", "copy", false), catalog.Rename(ctx, "source", "moved", false), catalog.Remove(ctx, "moved", "copy")))
		if said := notices.All(); len(said) != 1 || !notices.Mention(`"child" loses its source "moved"`) {
			t.Errorf("the notices are %q", said)
		}
		if got := damagedIn(t, catalog); !slices.Equal(got, []string{"", "stranger"}) {
			t.Errorf("check names %q", got)
		}
	}
}

func TestASourceIsFoundWithoutTheIndexOfIDs(t *testing.T) {
	catalog := editRaw(t, contents(t, family(t).Path()), func(tx *bolt.Tx) error { return tx.DeleteBucket([]byte("ids")) })
	if child := storetest.Must(catalog.Info(t.Context(), "child")); child.Source != "source" || !slices.Equal(damagedIn(t, catalog), []string{""}) {
		t.Errorf("got %+v, and check names %q", child, damagedIn(t, catalog))
	}
	check(t, catalog.Compact(t.Context()))
	storetest.Sound(t, catalog)
}

func TestADamagedSourceIsNoConflictAndNotGoneInSilence(t *testing.T) {
	base := family(t)
	source := storetest.Must(base.Info(t.Context(), "source"))
	catalog := editRaw(t, contents(t, base.Path()), func(tx *bolt.Tx) error { return tx.Bucket([]byte("graphs")).Delete([]byte("source")) })
	notices := new(storetest.Notices)
	if _, err := catalog.Info(store.WithObserver(t.Context(), notices), "child"); err != nil || !notices.Mention("warning: ") {
		t.Errorf("got %v, with %v", err, notices)
	}
	wantError(t, catalog.SaveResults(t.Context(), source.Version, [][]byte{{1}}, 0), store.ErrDamaged)
	_, err := apply(t.Context(), catalog, "child", store.Change{Patch: store.Patch{Remove: []store.Edge{{}}}})
	wantError(t, err, store.ErrDamaged)
}

func TestOnlyASoundMarkFreesASeries(t *testing.T) {
	g := storetest.Complete(2, 2)
	catalog := editRaw(t, compacted(t, storetest.Catalog(t, graphs{"g": g})), func(tx *bolt.Tx) error {
		name, _ := tx.Bucket([]byte("data")).Cursor().First()
		return tx.Bucket([]byte("unused")).Put(name, []byte("mark"))
	})
	_, err := catalog.Put(t.Context(), "new", g, store.PutOptions{})
	check(t, err)
	storetest.Sound(t, catalog)
}

func TestAnOutdatedIndexOfIDsNamesNoWrongSource(t *testing.T) {
	base, old := family(t), map[string][]byte{}
	editRaw(t, contents(t, base.Path()), func(tx *bolt.Tx) error {
		return tx.Bucket([]byte("ids")).ForEach(func(key, value []byte) error {
			old[string(key)] = slices.Clone(value)
			return nil
		})
	})
	check(t, errors.Join(base.Rename(t.Context(), "source", "moved", false), base.Rename(t.Context(), "stranger", "source", false)))
	catalog := editRaw(t, contents(t, base.Path()), func(tx *bolt.Tx) (err error) {
		for key, value := range old {
			err = errors.Join(err, tx.Bucket([]byte("ids")).Put([]byte(key), value))
		}
		return err
	})
	if child := storetest.Must(catalog.Info(t.Context(), "child")); child.Source != "moved" {
		t.Errorf("got %+v", child)
	}
}
