//go:build unix

package store_test

import (
	"bytes"
	"errors"
	"path/filepath"
	"slices"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func TestCheckFindsWhatChecksumsCannot(t *testing.T) {
	g := storetest.Numbered(2, 1, []store.Edge{{}})
	base := storetest.Catalog(t, graphs{"source": g})
	_, err := base.Put(t.Context(), "g", g, store.PutOptions{Recipe: &store.Recipe{Model: "m", Source: wantStored(t, base, "source", g).Version}})
	check(t, err)
	for what, loads := range map[string]bool{"left bitmap": false, "edges": false, "right bitmap": true, "index": true, "recipe": true} {
		catalog := catalogOf(t, contents(t, base.Path()))
		check(t, catalog.Falsify(what))
		_, _, err := catalog.Load(t.Context(), "g")
		if got := damagedIn(t, catalog); !slices.Equal(got, []string{"g"}) || errors.Is(err, store.ErrDamaged) == loads {
			t.Errorf("a wrong %s: check names %q, and loading gives %v", what, got, err)
		}
	}
}

// editRaw changes a copy of a catalog through bbolt, as no write of bgq's would.
func editRaw(t *testing.T, data []byte, edit func(tx *bolt.Tx) error) *store.Catalog {
	catalog := catalogOf(t, data)
	db, err := bolt.Open(catalog.Path(), 0, nil)
	check(t, err)
	check(t, errors.Join(db.Update(edit), db.Close()))
	return catalog
}

func TestALostRecordIsNoticedAndItsSeriesAreKept(t *testing.T) {
	g := storetest.Complete(2, 2)
	catalog := editRaw(t, compacted(t, storetest.Catalog(t, graphs{"kept": g, "lost": g})), func(tx *bolt.Tx) error {
		return tx.Bucket([]byte("graphs")).Delete([]byte("lost"))
	})
	_, err := catalog.Put(t.Context(), "new", g, store.PutOptions{})
	check(t, err)
	before := contents(t, catalog.Path())
	_, listErr := catalog.List(t.Context())
	_, infoErr := catalog.Info(t.Context(), "lost")
	for _, err := range []error{listErr, infoErr, catalog.Backup(t.Context(), catalog.Path()+".copy", false)} {
		wantError(t, err, store.ErrDamaged)
	}
	if leftovers, err := catalog.Leftovers(); leftovers != 8 || err != nil {
		t.Errorf("%d of the lost graph's series are left (%v)", leftovers, err)
	}
	check(t, catalog.Compact(t.Context()))
	kept, _ := filepath.Glob(catalog.Path() + ".damaged-*")
	if len(kept) != 1 || !bytes.Equal(contents(t, kept[0]), before) {
		t.Errorf("the damaged file was not kept as it was: %v", kept)
	}
}

// The series is still whole, and an expert could give it its name back.
func TestASeriesUnderADamagedNameIsNotReclaimed(t *testing.T) {
	var sound, damaged []byte
	rename := func(tx *bolt.Tx, from, to []byte) error {
		data := tx.Bucket([]byte("data"))
		renamed, err := data.CreateBucket(to)
		if err != nil {
			return err
		}
		if data.Bucket(from) == nil {
			return errors.New("the series is gone")
		}
		return errors.Join(data.Bucket(from).ForEach(renamed.Put), data.DeleteBucket(from))
	}
	g := storetest.Complete(2, 2)
	catalog := editRaw(t, compacted(t, storetest.Catalog(t, graphs{"g": g})), func(tx *bolt.Tx) error {
		name, _ := tx.Bucket([]byte("data")).Cursor().First()
		sound, damaged = slices.Clone(name), slices.Clone(name)
		damaged[7] ^= 1
		return rename(tx, sound, damaged)
	})
	_, err := catalog.Put(t.Context(), "new", g, store.PutOptions{})
	check(t, err)
	storetest.Sound(t, editRaw(t, contents(t, catalog.Path()), func(tx *bolt.Tx) error { return rename(tx, damaged, sound) }))
}

// A pointer to an old copy of a page brings back values whose own checksums are right.
func TestOutdatedValuesAreNotServed(t *testing.T) {
	base := storetest.Catalog(t, graphs{"g": storetest.Numbered(2, 2, []store.Edge{{Left: 0, Right: 0}, {Left: 1, Right: 1}})})
	eachValue := func(visit func(bucket *bolt.Bucket, id string, key []byte) error) func(*bolt.Tx) error {
		return func(tx *bolt.Tx) error {
			data := tx.Bucket([]byte("data"))
			return data.ForEachBucket(func(name []byte) error {
				return data.Bucket(name).ForEach(func(key, _ []byte) error { return visit(data.Bucket(name), string(name)+string(key), key) })
			})
		}
	}
	old := map[string][]byte{}
	editRaw(t, contents(t, base.Path()), eachValue(func(bucket *bolt.Bucket, id string, key []byte) error {
		old[id] = slices.Clone(bucket.Get(key))
		return nil
	}))
	swap := store.Patch{Remove: []store.Edge{{Left: 0, Right: 0}, {Left: 1, Right: 1}}, Add: []store.Edge{{Left: 0, Right: 1}, {Left: 1, Right: 0}}}
	_, err := apply(t.Context(), base, "g", store.Change{Patch: swap})
	check(t, err)
	catalog := editRaw(t, contents(t, base.Path()), eachValue(func(bucket *bolt.Bucket, id string, key []byte) error { return bucket.Put(key, old[id]) }))
	_, _, err = catalog.Load(t.Context(), "g")
	wantError(t, err, store.ErrDamaged)
	wantError(t, catalog.Copy(t.Context(), "g", "copy", false), store.ErrDamaged)
}

func TestAPointQueryServesNoWrongValue(t *testing.T) {
	g, err := store.GraphOf([2]string{"plant", "moth"})
	check(t, err)
	sound := compacted(t, storetest.Catalog(t, graphs{"g": g}))
	// With its two lengths and its checksum, a label of the other side fits as well.
	valueOf := func(label string) []byte { return sound[bytes.Index(sound, []byte(label))-2:][:2+len(label)+4] }
	misplaced := editRaw(t, sound, func(tx *bolt.Tx) error {
		data := tx.Bucket([]byte("data"))
		return data.ForEachBucket(func(name []byte) error {
			if key, value := data.Bucket(name).Cursor().First(); bytes.Equal(value, valueOf("plant")) {
				return data.Bucket(name).Put(key, valueOf("moth"))
			}
			return nil
		})
	})
	for _, catalog := range []*store.Catalog{misplaced, catalogOf(t, bytes.ReplaceAll(sound, []byte("plant"), []byte("plank")))} {
		wantError(t, catalog.View(t.Context(), "g", func(v *store.View) error {
			_, err := v.Label(store.Left, 0)
			return err
		}), store.ErrDamaged)
	}
}

func TestDamagedResultsAreLeftOutOfACopy(t *testing.T) {
	g, base := storetest.Complete(2, 2), storetest.Catalog(t, nil)
	_, err := base.Put(t.Context(), "g", g, store.PutOptions{Results: [][]byte{[]byte("counted")}})
	check(t, err)
	catalog := catalogOf(t, bytes.ReplaceAll(compacted(t, base), []byte("counted"), []byte("courted")))
	check(t, errors.Join(catalog.Copy(t.Context(), "g", "copy", false), catalog.Compact(t.Context())))
	if wantStored(t, catalog, "g", g).Counted || wantStored(t, catalog, "copy", g).Counted {
		t.Error("the damaged results were copied")
	}
}

func TestTheNextValueDoesNotStandInForALostOne(t *testing.T) {
	base := storetest.Catalog(t, nil)
	_, err := base.Put(t.Context(), "g", storetest.Complete(2, 2), store.PutOptions{Results: [][]byte{[]byte("first"), []byte("second")}})
	check(t, err)
	catalog := editRaw(t, contents(t, base.Path()), func(tx *bolt.Tx) error {
		data := tx.Bucket([]byte("data"))
		return data.ForEachBucket(func(name []byte) error {
			if key, value := data.Bucket(name).Cursor().First(); bytes.HasPrefix(value, []byte("first")) {
				return data.Bucket(name).Delete(key)
			}
			return nil
		})
	})
	wantError(t, catalog.View(t.Context(), "g", func(v *store.View) error {
		_, err := v.Result(0)
		return err
	}), store.ErrDamaged)
	_, err = apply(t.Context(), catalog, "g", store.Change{Patch: store.Patch{Remove: []store.Edge{{}}}, Results: map[int][]byte{0: {1}}})
	wantError(t, err, store.ErrDamaged)
}
