//go:build unix

package store_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/series"
	"github.com/bgq/bgq/store/storetest"
)

const pageSize = 16 << 10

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

// Every kind of write is stopped at each of its commits in turn: by a disk that
// takes no more, and by cancellation.
func TestAWriteThatFailsAtAnyCommitLeavesOldOrNew(t *testing.T) {
	defer func(bytes int, hook func(*os.File)) { series.TransactionBytes, boltfile.BeforeCommit = bytes, hook }(series.TransactionBytes, boltfile.BeforeCommit)
	series.TransactionBytes = 1
	g := storetest.Random(1, 60, 60, 300)
	base := storetest.Catalog(t, graphs{"a": g, "b": storetest.Complete(3, 3)})
	a := holds(t, base, "a", g)
	put := func(name string) func(context.Context, *store.Catalog) error {
		return func(ctx context.Context, c *store.Catalog) error {
			_, err := c.Put(ctx, name, g, store.PutOptions{Replace: true, Recipe: &store.Recipe{Model: "m"}, State: []byte{1}})
			return err
		}
	}
	for name, write := range map[string]func(context.Context, *store.Catalog) error{
		"put": put("new"), "replace": put("b"),
		"update": func(ctx context.Context, c *store.Catalog) error {
			_, err := apply(ctx, c, "b", store.Change{Patch: store.Patch{Remove: []store.Edge{{}}},
				Recipe: &store.Recipe{Model: "m"}, State: []byte{1}, Results: map[int][]byte{0: {1}}, ReplaceResults: true})
			return err
		},
		"save": func(ctx context.Context, c *store.Catalog) error {
			return c.SaveResults(ctx, a.Version, [][]byte{{1}}, 0)
		},
		"copy":    func(ctx context.Context, c *store.Catalog) error { return c.Copy(ctx, "a", "b", true) },
		"rename":  func(ctx context.Context, c *store.Catalog) error { return c.Rename(ctx, "a", "b", true) },
		"remove":  func(ctx context.Context, c *store.Catalog) error { return c.Remove(ctx, "a", "b") },
		"compact": func(ctx context.Context, c *store.Catalog) error { return c.Compact(ctx) },
	} {
		whole, commits := catalogOf(t, contents(t, base.Path())), 0
		boltfile.BeforeCommit = func(*os.File) { commits++ }
		check(t, write(t.Context(), whole))
		want, failures := map[bool]string{false: describe(t, base), true: describe(t, whole)}, 0
		for fault := range 2 * commits {
			catalog, remaining := catalogOf(t, contents(t, base.Path())), fault/2
			ctx, cancel := context.WithCancel(t.Context())
			boltfile.BeforeCommit = func(file *os.File) {
				if remaining--; remaining == -1 {
					[]func(){cancel, func() { refuseWrites(t, file) }}[fault%2]()
				}
			}
			err := write(ctx, catalog)
			if cancel(); err != nil {
				failures++
			}
			if describe(t, catalog) != want[err == nil] {
				t.Fatalf("%s, fault %d: the catalog does not agree with the outcome %v", name, fault, err)
			}
			storetest.Sound(t, catalog)
			check(t, put("next")(t.Context(), catalog))
			files, _ := os.ReadDir(filepath.Dir(catalog.Path()))
			if leftovers, err := catalog.Leftovers(); leftovers > 0 || err != nil || len(files) != 1 {
				t.Fatalf("%s, fault %d: the next writer left %d series and the files %v (%v)", name, fault, leftovers, files, err)
			}
		}
		if failures == 0 {
			t.Errorf("%s never failed", name)
		}
	}
}

// refuseWrites swaps a file's descriptor for one that can only read.
func refuseWrites(t *testing.T, file *os.File) {
	readOnly, err := os.Open(file.Name())
	check(t, err)
	check(t, errors.Join(unix.Dup2(int(readOnly.Fd()), int(file.Fd())), readOnly.Close()))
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
		if page := data[id*pageSize:]; binary.NativeEndian.Uint64(page) == uint64(id) && binary.NativeEndian.Uint16(page[8:]) == flags {
			pages = append(pages, page[:pageSize])
		}
	}
	return pages
}

func TestADamagedGraphIsNamedAndCanBeRemoved(t *testing.T) {
	const branch = 1
	large, small := storetest.Random(1, 3000, 40, 9000), storetest.Complete(3, 3)
	base := storetest.Catalog(t, graphs{"large": large, "small": small})
	for name, damage := range map[string]func(data []byte){
		"a label":            func(data []byte) { data[bytes.Index(data, []byte("\x042998\x042999"))+1] ^= 1 },
		"a pointer's circle": func(data []byte) { page := livePages(data, branch)[0]; copy(page[24:32], page[:8]) },
		"a wild pointer":     func(data []byte) { livePages(data, branch)[0][44] ^= 1 },
		"its record":         func(data []byte) { copy(data, bytes.ReplaceAll(data, []byte(`"count":3000`), []byte(`"count":3001`))) },
	} {
		data := contents(t, base.Path())
		damage(data)
		catalog := catalogOf(t, data)
		if got := slices.DeleteFunc(damagedIn(t, catalog), func(name string) bool { return name == "" }); !slices.Equal(got, []string{"large"}) {
			t.Fatalf("%s: check names %q", name, got)
		}
		holds(t, catalog, "small", small)
		fails(t, catalog.Backup(t.Context(), catalog.Path()+".copy", false), store.ErrDamaged)
		check(t, errors.Join(catalog.Remove(t.Context(), "large"), catalog.Compact(t.Context())))
		holds(t, catalog, "small", small)
		storetest.Sound(t, catalog)
	}
}

func TestABadListOfFreePagesStopsWritesUntilCompact(t *testing.T) {
	const freelist, leaf = 0x10, 2
	g := storetest.Random(1, 3000, 40, 9000)
	data := contents(t, storetest.Catalog(t, graphs{"g": g}).Path())
	leaves := livePages(data, leaf)
	for _, page := range livePages(data, freelist) {
		copy(page[16:24], leaves[len(leaves)/2][:8])
	}
	catalog := catalogOf(t, data)
	_, err := catalog.Put(t.Context(), "new", g, store.PutOptions{})
	fails(t, err, store.ErrDamaged)
	check(t, catalog.Compact(t.Context()))
	holds(t, catalog, "g", g)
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

func TestCheckFindsSidesThatDisagree(t *testing.T) {
	catalog := catalogOf(t, contents(t, storetest.Catalog(t, graphs{"g": storetest.Numbered(2, 1, []store.Edge{{}})}).Path()))
	check(t, catalog.SetRightBitmap("g", 0, 1))
	if got := damagedIn(t, catalog); !slices.Equal(got, []string{"g"}) {
		t.Errorf("check names %q", got)
	}
}
