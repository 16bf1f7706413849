//go:build unix

package store_test

import (
	"bytes"
	"errors"
	"iter"
	"slices"
	"strings"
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

// An element of a leaf has four numbers.
const flagsAt, keyAt, keyLengthAt, valueLengthAt = 0, 4, 8, 12

// damageEachBucket yields copies of a catalog, each with damage to the element of another bucket.
// The slice that damage gets starts there, and it says whether it did any.
func damageEachBucket(t *testing.T, sound []byte, damage func(element []byte) bool) iter.Seq[*store.Catalog] {
	const firstElement, elementSize, isBucket = 16, 16, 1
	return func(yield func(*store.Catalog) bool) {
		for _, leaf := range livePages(sound, leafPage) {
			for i := range int(native.Uint16(leaf[10:])) {
				data := slices.Clone(sound)
				element := data[int(native.Uint64(leaf))*pageSize+firstElement+i*elementSize:]
				if native.Uint32(element[flagsAt:]) == isBucket && damage(element) && !yield(catalogOf(t, data)) {
					return
				}
			}
		}
	}
}

// bbolt reads a small bucket whatever length its parent gives it, but copies only that much.
func TestAWriteCutsOffNoBucketThatCouldBeRead(t *testing.T) {
	names, damaged := []string{"a", "b"}, 0
	sound := compacted(t, storetest.Catalog(t, graphs{"a": storetest.Complete(4, 5), "b": storetest.Complete(2, 3)}))
	for catalog := range damageEachBucket(t, sound, func(element []byte) bool {
		native.PutUint32(element[valueLengthAt:], native.Uint32(element[valueLengthAt:])-4)
		return true
	}) {
		before := readable(t, catalog, names)
		damaged += len(names) - len(before)
		if _, err := catalog.Put(t.Context(), "new", storetest.Complete(1, 1), store.PutOptions{}); err != nil {
			wantError(t, err, store.ErrDamaged)
		}
		if after := readable(t, catalog, names); !slices.Equal(after, before) {
			t.Errorf("%v could be read, and then %v", before, after)
		}
	}
	if damaged == 0 {
		t.Error("no graph was damaged")
	}
}

// A small bucket lies in its parent's page, with 0 for a number. Outgrowing that would free the page of any other.
func TestASmallBucketThatClaimsAPageIsMendedByCompact(t *testing.T) {
	const bucketHeader = 16
	g, refusals := storetest.Complete(4, 5), 0
	sound := compacted(t, storetest.Catalog(t, graphs{"g": g, "other": storetest.Random(1, 3000, 40, 9000)}))
	growth := store.Patch{NewNodes: [2][]string{{strings.Repeat("long", pageSize/4)}}}
	pageOfOther := livePages(sound, branchPage)[0][firstChild:][:8]
	for catalog := range damageEachBucket(t, sound, func(element []byte) bool {
		bucket := element[native.Uint32(element[keyAt:])+native.Uint32(element[keyLengthAt:]):]
		isInline := native.Uint64(bucket) == 0
		if isInline {
			copy(bucket[bucketHeader:], pageOfOther)
		}
		return isInline
	}) {
		if found := damagedIn(t, catalog); !slices.Equal(found, []string{""}) {
			t.Errorf("check finds damage in %q", found)
		}
		_, err := apply(t.Context(), catalog, "g", store.Change{Patch: growth})
		if err != nil {
			wantError(t, err, store.ErrDamaged)
			wantStored(t, catalog, "g", g)
			refusals++
		}
		for _, finding := range storetest.Must(catalog.Check(t.Context())) {
			if finding.Err != nil && !strings.Contains(finding.Err.Error(), "claims a page") {
				t.Errorf("the damage has spread: %v", finding.Err)
			}
		}
		check(t, catalog.Compact(t.Context()))
		storetest.Sound(t, catalog)
	}
	if refusals == 0 {
		t.Error("no write was refused")
	}
}
