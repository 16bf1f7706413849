//go:build unix

package store_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/series"
	"github.com/bgq/bgq/store/storetest"
)

func TestAWriteThatFailsAtAnyCommitLeavesOldOrNew(t *testing.T) {
	g := storetest.Random(1, 60, 60, 300)
	base := storetest.Catalog(t, graphs{"a": g, "b": storetest.Complete(3, 3)})
	a := wantStored(t, base, "a", g)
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
		"rewrite": func(ctx context.Context, c *store.Catalog) error {
			defer func(bytes int64) { series.InPlaceBytes = bytes }(series.InPlaceBytes)
			series.InPlaceBytes = 0
			_, err := apply(ctx, c, "a", store.Change{Patch: store.Patch{Remove: slices.Collect(g.Edges())[:100]}})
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
		t.Run(name, func(t *testing.T) { failEachCommit(t, base, 1, write) })
	}
}

func TestAnUpgradeThatFailsAtAnyCommitLeavesOldOrNew(t *testing.T) {
	failEachCommit(t, formatOne(t), 20_000, func(ctx context.Context, c *store.Catalog) error { return c.Rename(ctx, "odd", "even", false) })
}

// failEachCommit stops a write to a copy of a catalog at each of its commits in turn:
// by a disk that takes no more, and by cancellation.
func failEachCommit(t *testing.T, base *store.Catalog, transactionBytes int, write func(context.Context, *store.Catalog) error) {
	defer func(bytes int, hook func(*os.File)) { series.TransactionBytes, boltfile.BeforeCommit = bytes, hook }(series.TransactionBytes, boltfile.BeforeCommit)
	series.TransactionBytes = transactionBytes
	whole, commits := catalogOf(t, contents(t, base.Path())), 0
	boltfile.BeforeCommit = func(*os.File) { commits++ }
	check(t, write(t.Context(), whole))
	want, failures := map[bool]string{false: describe(t, base), true: describe(t, whole)}, 0
	for fault := range 2 * commits {
		catalog, remaining := catalogOf(t, contents(t, base.Path())), fault/2
		ctx, cancel := context.WithCancel(t.Context())
		boltfile.BeforeCommit = func(file *os.File) {
			remaining--
			if remaining == -1 {
				[]func(){cancel, func() { refuseWrites(t, file) }}[fault%2]()
			}
		}
		err := write(ctx, catalog)
		cancel()
		// The number of commits varies a little, so the fault may not have struck.
		boltfile.BeforeCommit = func(*os.File) {}
		if err != nil {
			failures++
		}
		if describe(t, catalog) != want[err == nil] {
			t.Fatalf("fault %d: the catalog does not agree with the outcome %v", fault, err)
		}
		storetest.Sound(t, catalog)
		_, err = catalog.Put(t.Context(), "next", storetest.Complete(2, 2), store.PutOptions{})
		check(t, err)
		files, _ := os.ReadDir(filepath.Dir(catalog.Path()))
		if leftovers, err := catalog.Leftovers(); leftovers > 0 || err != nil || len(files) != 1 {
			t.Fatalf("fault %d: the next writer left %d series and the files %v (%v)", fault, leftovers, files, err)
		}
	}
	if failures == 0 {
		t.Error("it never failed")
	}
}

// refuseWrites swaps a file's descriptor for one that can only read.
func refuseWrites(t *testing.T, file *os.File) {
	readOnly, err := os.Open(file.Name())
	if errors.Is(err, os.ErrNotExist) { // a draft, on Linux
		readOnly, err = os.Open(fmt.Sprint("/proc/self/fd/", file.Fd()))
	}
	check(t, err)
	check(t, errors.Join(unix.Dup2(int(readOnly.Fd()), int(file.Fd())), readOnly.Close()))
}
