//go:build unix

package store_test

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// firstChild is where a branch page has the pointer to its first child.
const firstChild = 24

// Two graphs that are equal have pages with equal keys, which only their values' checksums tell apart.
func TestAStrayPointerFreesNoPageOfAnotherGraph(t *testing.T) {
	g := storetest.Random(1, 3000, 40, 9000)
	sound := compacted(t, storetest.Catalog(t, graphs{"a": g, "b": g}))
	branches := livePages(sound, branchPage)
	for i, branch := range branches {
		data, twin := slices.Clone(sound), branches[(i+len(branches)/2)%len(branches)]
		copy(data[native.Uint64(branch)*pageSize+firstChild:][:8], twin[firstChild:])
		catalog := catalogOf(t, data)
		whole := readable(t, catalog, []string{"a", "b"})
		for _, name := range []string{"a", "b"} {
			if !slices.Contains(whole, name) {
				check(t, catalog.Remove(t.Context(), name))
			}
		}
		_, err := catalog.Put(t.Context(), "new", storetest.Random(2, 3000, 40, 9000), store.PutOptions{})
		check(t, err)
		for _, name := range whole {
			wantStored(t, catalog, name, g)
		}
	}
}

// An old copy of a page has values whose checksums are right.
func TestAPointQueryDoesNotFollowAPointerToAnOutdatedPage(t *testing.T) {
	g := storetest.Random(1, 3000, 40, 9000)
	catalog := catalogOf(t, compacted(t, storetest.Catalog(t, graphs{"g": g})))
	before := livePages(contents(t, catalog.Path()), branchPage)
	first := slices.Collect(g.Edges())[0]
	_, err := apply(t.Context(), catalog, "g", store.Change{Patch: store.Patch{Remove: []store.Edge{first}}})
	check(t, err)
	data := contents(t, catalog.Path())
	for _, branch := range livePages(data, branchPage) {
		for _, old := range before {
			if bytes.Equal(branch[firstChild+8:], old[firstChild+8:]) {
				copy(branch[firstChild:][:8], old[firstChild:])
			}
		}
	}
	wantError(t, catalogOf(t, data).View(t.Context(), "g", func(v *store.View) error {
		_, err := v.Neighbors(store.Left, first.Left)
		return err
	}), store.ErrDamaged)
}

// The root page has the pointers that no parent's key vouches for.
func TestAChangedRootPageHasTheFileAudited(t *testing.T) {
	data := compacted(t, storetest.Catalog(t, graphs{"g": storetest.Random(1, 3000, 40, 9000)}))
	leaves := livePages(data, leafPage)
	for _, leaf := range leaves {
		if at := bytes.Index(leaf, []byte("unused")); at >= 0 {
			copy(leaf[at+len("unused"):], leaves[len(leaves)/2][:8])
		}
	}
	wantError(t, catalogOf(t, data).Rename(t.Context(), "g", "h", false), store.ErrDamaged)
}

// Deleting a key may make bbolt merge its page with the next, which it then frees.
func TestADeletionChecksThePagesBesideItsOwn(t *testing.T) {
	catalog, g := storetest.Catalog(t, nil), storetest.Complete(1, 1)
	for _, name := range []string{"a", "b", "c", "d", "e", "f"} {
		_, err := catalog.Put(t.Context(), name, g, store.PutOptions{Origin: string(bytes.Repeat([]byte(name), 3000))})
		check(t, err)
	}
	data := compacted(t, catalog)
	for _, leaf := range livePages(data, leafPage) {
		if bytes.Contains(leaf, []byte("cccccccc")) {
			leaf[12] ^= 1 // it claims the page after it
		}
	}
	damaged := catalogOf(t, data)
	_, err := damaged.Put(t.Context(), "a", g, store.PutOptions{Replace: true})
	check(t, err)
	if err := damaged.Rename(t.Context(), "a", "aa", false); !errors.Is(err, store.ErrDamaged) {
		t.Errorf("got %v", err)
	}
}

// bbolt reads a small bucket whatever length its parent gives it, but copies only that much.
func TestAWriteDoesNotCutOffABucketWhoseLengthIsDamaged(t *testing.T) {
	const firstElement, elementSize, lengthOfValue, isBucket = 16, 16, 12, 1
	names := []string{"a", "b"}
	sound := compacted(t, storetest.Catalog(t, graphs{"a": storetest.Complete(4, 5), "b": storetest.Complete(2, 3)}))
	refusals := 0
	for _, leaf := range livePages(sound, leafPage) {
		for i := range int(native.Uint16(leaf[10:])) {
			at := int(native.Uint64(leaf))*pageSize + firstElement + i*elementSize
			if sound[at] != isBucket {
				continue
			}
			data := slices.Clone(sound)
			native.PutUint32(data[at+lengthOfValue:], native.Uint32(data[at+lengthOfValue:])-4)
			catalog := catalogOf(t, data)
			before := readable(t, catalog, names)
			_, err := catalog.Put(t.Context(), "new", storetest.Complete(1, 1), store.PutOptions{})
			if err != nil {
				wantError(t, err, store.ErrDamaged)
				refusals++
			}
			if after := readable(t, catalog, names); !slices.Equal(after, before) {
				t.Errorf("element %d of page %d: %v could be read, and then %v", i, at/pageSize, before, after)
			}
		}
	}
	if refusals == 0 {
		t.Error("no write was refused")
	}
}
