//go:build unix

package store_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// The size of a page, and the flags of its kinds.
const (
	pageSize                           = 16 << 10
	branchPage, leafPage, freelistPage = 0x01, 0x02, 0x10
)

var native = binary.NativeEndian

// compacted returns the bytes of a catalog that has no outdated pages.
func compacted(t *testing.T, catalog *store.Catalog) []byte {
	path := catalog.Path() + ".compact"
	check(t, catalog.Backup(t.Context(), path, true))
	return contents(t, path)
}

// readEverything reads a graph in every way, and returns the errors of the whole
// read and of the reads of single nodes.
func readEverything(t *testing.T, catalog *store.Catalog, name string) (whole, single error) {
	_, _, whole = catalog.Load(t.Context(), name)
	single = catalog.View(t.Context(), name, func(v *store.View) (err error) {
		for _, side := range store.Sides() {
			for node := 0; node < v.Info().Nodes[side] && err == nil; node++ {
				_, err = v.Neighbors(side, uint32(node))
			}
		}
		return err
	})
	return whole, single
}

// readable returns the graphs that can be read in every way. The others must be damaged.
func readable(t *testing.T, catalog *store.Catalog, names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		err := errors.Join(readEverything(t, catalog, name))
		if err != nil {
			wantError(t, err, store.ErrDamaged)
		}
		return err != nil
	})
}

// Each pointer of each branch is turned in a circle: in a graph's bitmaps, in the
// list of graphs, and in the list of series.
func TestAPageThatPointsAtItselfIsAnError(t *testing.T) {
	base := storetest.Catalog(t, graphs{"a": storetest.Random(1, 3000, 40, 9000), "small": storetest.Complete(2, 2)})
	names := []string{"a", "small"}
	for i := range 25 {
		names = append(names, fmt.Sprint(strings.Repeat("copy", 50), i))
		check(t, base.Copy(t.Context(), "small", names[len(names)-1], false))
	}
	sound := compacted(t, base)
	branches := livePages(sound, branchPage)
	if len(branches) < 3 {
		t.Fatalf("there are only %d branches", len(branches))
	}
	for _, branch := range branches {
		id := native.Uint64(branch)
		for child := range uint64(native.Uint16(branch[10:])) {
			data := slices.Clone(sound)
			native.PutUint64(data[id*pageSize+24+16*child:], id)
			catalog := catalogOf(t, data)
			before := readable(t, catalog, names)
			wantError(t, catalog.Backup(t.Context(), catalog.Path()+".copy", false), store.ErrDamaged)
			// A write fails if its way leads through the circle.
			if _, err := catalog.Put(t.Context(), "new", storetest.Complete(1, 1), store.PutOptions{}); err != nil {
				wantError(t, err, store.ErrDamaged)
			}
			if after := readable(t, catalog, names); !slices.Equal(after, before) {
				t.Fatalf("a write left %d readable graphs of %d", len(after), len(before))
			}
			if len(damagedIn(t, catalog)) == 0 {
				t.Fatalf("check passes with pointer %d of page %d in a circle", child, id)
			}
		}
	}
}

func TestAnUpdateThroughALeafThatPointsAtItsParentIsAnError(t *testing.T) {
	data := compacted(t, storetest.Catalog(t, graphs{"g": storetest.Random(1, 3000, 40, 9000)}))
	for _, branch := range livePages(data, branchPage) {
		last := data[native.Uint64(branch[8+16*int(native.Uint16(branch[10:])):])*pageSize:]
		copy(last[8:pageSize], branch[8:])
	}
	for _, patch := range []store.Patch{{NewNodes: [2][]string{{"appended"}}}, {Remove: []store.Edge{{Left: 2999}}}} {
		_, err := apply(t.Context(), catalogOf(t, data), "g", store.Change{Patch: patch})
		wantError(t, err, store.ErrDamaged)
	}
}

// bbolt panics at a page that has another number than the one it asked for.
func TestAPanicOfBoltsIsAnError(t *testing.T) {
	data := compacted(t, storetest.Catalog(t, graphs{"g": storetest.Random(1, 3000, 40, 9000)}))
	for _, branch := range livePages(data, branchPage) {
		branch[0] ^= 1
	}
	whole, single := readEverything(t, catalogOf(t, data), "g")
	wantError(t, whole, store.ErrDamaged)
	wantError(t, single, store.ErrDamaged)
}

// Zeros in place of a bucket look like an inline page that points at itself.
func TestABucketOfZerosIsAnError(t *testing.T) {
	for _, origin := range []string{"", strings.Repeat("too long to be inline", 400)} {
		catalog := storetest.Catalog(t, nil)
		_, err := catalog.Put(t.Context(), "g", storetest.Complete(1, 1), store.PutOptions{Origin: origin})
		check(t, err)
		data := compacted(t, catalog)
		for _, leaf := range livePages(data, leafPage) {
			if at := bytes.Index(leaf, []byte("graphs")); at >= 0 {
				clear(leaf[at+len("graphs"):])
			}
		}
		_, err = catalogOf(t, data).List(t.Context())
		wantError(t, err, store.ErrDamaged)
	}
}

func TestAFileThatIsCutShortIsAnError(t *testing.T) {
	catalog := catalogOf(t, compacted(t, storetest.Catalog(t, graphs{"g": storetest.Random(1, 3000, 40, 9000)})))
	for size := len(contents(t, catalog.Path())) - pageSize; size > 0; size -= pageSize {
		check(t, os.Truncate(catalog.Path(), int64(size)))
		whole, single := readEverything(t, catalog, "g")
		if err := errors.Join(whole, single); err != nil {
			wantError(t, err, store.ErrDamaged)
		}
		wantError(t, catalog.Rename(t.Context(), "g", "h", false), store.ErrDamaged)
	}
}

// describe returns all that a catalog holds, apart from ids and times.
func describe(t *testing.T, catalog *store.Catalog) string {
	t.Helper()
	infos, err := catalog.List(t.Context())
	check(t, err)
	var text strings.Builder
	for _, info := range infos {
		g, _, err := catalog.Load(t.Context(), info.Name)
		check(t, err)
		fmt.Fprintln(&text, info.Name, info.Revision, info.Counted, info.Recipe != nil, storetest.Describe(g))
	}
	return text.String()
}

func catalogOf(t *testing.T, data []byte) *store.Catalog {
	path := filepath.Join(t.TempDir(), "copy.db")
	check(t, os.WriteFile(path, data, 0o600))
	return store.Open(path, 0)
}

func damagedIn(t *testing.T, catalog *store.Catalog) (names []string) {
	findings, err := catalog.Check(t.Context())
	check(t, err)
	for _, finding := range findings {
		if finding.Err != nil {
			names = append(names, finding.Graph)
		}
	}
	return slices.Compact(names)
}

// livePages returns the pages of a kind in a compact catalog, which has few others.
func livePages(data []byte, flags uint16) (pages [][]byte) {
	for id := 2; id < len(data)/pageSize; id++ {
		if page := data[id*pageSize:]; native.Uint64(page) == uint64(id) && native.Uint16(page[8:]) == flags {
			pages = append(pages, page[:pageSize])
		}
	}
	return pages
}

func TestADamagedGraphIsNamedAndCanBeRemoved(t *testing.T) {
	large, small := storetest.Random(1, 3000, 40, 9000), storetest.Complete(3, 3)
	base := storetest.Catalog(t, graphs{"large": large, "small": small})
	for name, damage := range map[string]func(data []byte){
		"a label":            func(data []byte) { data[bytes.Index(data, []byte("\x00\x042945"))+2] ^= 1 },
		"a pointer's circle": func(data []byte) { page := livePages(data, branchPage)[0]; copy(page[24:32], page[:8]) },
		"a wild pointer":     func(data []byte) { livePages(data, branchPage)[0][44] ^= 1 },
		"its record":         func(data []byte) { copy(data, bytes.ReplaceAll(data, []byte(`"nodes":3000`), []byte(`"nodes":3001`))) },
	} {
		data := contents(t, base.Path())
		damage(data)
		catalog := catalogOf(t, data)
		if got := slices.DeleteFunc(damagedIn(t, catalog), func(name string) bool { return name == "" }); !slices.Equal(got, []string{"large"}) {
			t.Fatalf("%s: check names %q", name, got)
		}
		wantStored(t, catalog, "small", small)
		wantError(t, catalog.Backup(t.Context(), catalog.Path()+".copy", false), store.ErrDamaged)
		check(t, errors.Join(catalog.Remove(t.Context(), "large"), catalog.Compact(t.Context())))
		wantStored(t, catalog, "small", small)
		storetest.Sound(t, catalog)
	}
}

func TestABadListOfFreePagesStopsWritesUntilCompact(t *testing.T) {
	g := storetest.Random(1, 3000, 40, 9000)
	data := contents(t, storetest.Catalog(t, graphs{"g": g}).Path())
	leaves := livePages(data, leafPage)
	for _, page := range livePages(data, freelistPage) {
		copy(page[16:24], leaves[len(leaves)/2][:8])
	}
	catalog := catalogOf(t, data)
	_, err := catalog.Put(t.Context(), "new", g, store.PutOptions{})
	wantError(t, err, store.ErrDamaged)
	check(t, catalog.Compact(t.Context()))
	wantStored(t, catalog, "g", g)
	storetest.Sound(t, catalog)
}

func TestABadMetaPageWarnsAndLosesNothing(t *testing.T) {
	all := graphs{"a": storetest.Complete(2, 2), "b": storetest.Complete(3, 3)}
	base := storetest.Catalog(t, all)
	for page := range 2 {
		data, notices := contents(t, base.Path()), new(storetest.Notices)
		data[page*pageSize+40] ^= 1
		catalog := catalogOf(t, data)
		_, err := catalog.List(store.WithObserver(t.Context(), notices))
		if err != nil || !notices.Mention("meta page") || describe(t, catalog) != describe(t, base) || !slices.Equal(damagedIn(t, catalog), []string{""}) {
			t.Errorf("meta page %d: %v, %v", page, err, notices)
		}
	}
}

func TestTheDamagedPagesOfARemovedGraphAreNotReused(t *testing.T) {
	small := storetest.Complete(3, 3)
	data := compacted(t, storetest.Catalog(t, graphs{"large": storetest.Random(1, 3000, 40, 9000), "small": small}))
	// The last leaf under each branch comes to claim the page after it.
	for _, branch := range livePages(data, branchPage) {
		leaf := native.Uint64(branch[8+16*int(native.Uint16(branch[10:])):])
		data[leaf*pageSize+12] ^= 1
	}
	catalog, notices := catalogOf(t, data), new(storetest.Notices)
	check(t, catalog.Remove(store.WithObserver(t.Context(), notices), "large"))
	if !notices.Mention("cannot be reused") {
		t.Errorf("the notices are %v", notices)
	}
	_, err := catalog.Put(t.Context(), "new", storetest.Random(2, 3000, 40, 9000), store.PutOptions{})
	check(t, errors.Join(err, catalog.Compact(t.Context())))
	wantStored(t, catalog, "small", small)
}
