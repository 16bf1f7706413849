package store_test

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

type graphs = map[string]*store.Graph

func wantStored(t *testing.T, catalog *store.Catalog, name string, want *store.Graph) store.Info {
	t.Helper()
	got, info, err := catalog.Load(t.Context(), name)
	check(t, err)
	if !slices.Equal(storetest.Describe(got), storetest.Describe(want)) || info.Edges != want.NumEdges() {
		t.Fatalf("%s has %d edges that are not the %d wanted", name, got.NumEdges(), want.NumEdges())
	}
	return info
}

func wantError(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got the error %v, want %v", err, want)
	}
}

func apply(ctx context.Context, catalog *store.Catalog, name string, change store.Change) (store.Info, error) {
	return catalog.Update(ctx, name, func(*store.View) (store.Change, error) { return change, nil })
}

func contents(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	return data
}

func TestGraphsComeBackWhole(t *testing.T) {
	all := graphs{"empty": storetest.Numbered(0, 0, nil), "isolated": storetest.Numbered(3, 0, nil),
		"hub": storetest.Complete(1, 70_000), "mixed": storetest.Random(1, 3000, 2000, 20_000)}
	catalog := storetest.Catalog(t, all)
	for name, g := range all {
		wantStored(t, catalog, name, g)
	}
	g := all["mixed"]
	check(t, catalog.View(t.Context(), "mixed", func(v *store.View) error {
		for _, side := range store.Sides() {
			for node := range uint32(g.NumNodes(side)) {
				want := g.Neighbors(side, node)
				found, ok, err1 := v.Find(side, g.Labels(side).Label(node))
				degree, err2 := v.Degree(side, node)
				neighbors, err3 := v.Neighbors(side, node)
				bitmap, err4 := v.Bitmap(side, node)
				check(t, errors.Join(err1, err2, err3, err4))
				if !ok || found != node || int(degree) != len(want) || !slices.Equal(neighbors, want) || !slices.Equal(bitmap.ToArray(), want) {
					t.Fatalf("%v node %d is wrong", side, node)
				}
			}
		}
		_, noNode := v.Neighbors(store.Left, 3000)
		_, noPage := v.Result(0)
		if noNode == nil || errors.Is(noNode, store.ErrDamaged) || !errors.Is(noPage, store.ErrNotFound) {
			t.Errorf("asking for what is not there gives %v and %v", noNode, noPage)
		}
		if _, ok, err := v.Find(store.Left, "01"); ok || err != nil {
			t.Errorf("found a label that is not there: %v", err)
		}
		return nil
	}))
}

func TestIdentityAndStaleness(t *testing.T) {
	ctx, g := t.Context(), storetest.Complete(2, 2)
	catalog := storetest.Catalog(t, graphs{"source": g})
	info := func(name string) store.Info { return wantStored(t, catalog, name, g) }
	generate := func(name, source string) error {
		_, err := catalog.Put(ctx, name, g, store.PutOptions{Replace: true, Recipe: &store.Recipe{Model: "m", Source: info(source).Version}})
		return err
	}
	first := info("source")
	check(t, errors.Join(generate("child", "source"), generate("grandchild", "child")))
	if generate("source", "grandchild") == nil || generate("source", "source") == nil {
		t.Error("a graph was generated from itself")
	}
	circular := store.Change{Recipe: &store.Recipe{Model: "m", Source: info("grandchild").Version}}
	if _, err := apply(ctx, catalog, "child", circular); err == nil {
		t.Error("a graph came to follow itself")
	}
	_, err := catalog.Put(ctx, "source", g, store.PutOptions{})
	wantError(t, err, store.ErrExists)
	wantError(t, catalog.Rename(ctx, "source", "child", false), store.ErrExists)
	wantError(t, catalog.Copy(ctx, "source", "child", false), store.ErrExists)
	wantError(t, catalog.Remove(ctx, "child", "nothing"), store.ErrNotFound)

	check(t, errors.Join(catalog.Rename(ctx, "source", "moved", false), catalog.Copy(ctx, "moved", "copy", false)))
	if info("moved").Version != first.Version || info("copy").ID == first.ID || info("child").Source != "moved" || info("grandchild").Stale {
		t.Errorf("after renaming and copying: %+v, %+v", info("moved"), info("child"))
	}
	replaced, err := catalog.Put(ctx, "moved", g, store.PutOptions{Replace: true})
	check(t, err)
	if replaced.Version != (store.Version{ID: first.ID, Revision: 2}) || !info("child").Stale || !info("grandchild").Stale {
		t.Errorf("after replacing: %+v, %+v", replaced, info("grandchild"))
	}
	_, err = catalog.Put(ctx, "late", g, store.PutOptions{Expect: []store.Version{first.Version}})
	wantError(t, err, store.ErrConflict)
	_, err = catalog.Put(ctx, "copy", g, store.PutOptions{Replaces: replaced.Version})
	wantError(t, err, store.ErrConflict)
	wantError(t, catalog.SaveResults(ctx, first.Version, [][]byte{{1}}, 0), store.ErrConflict)

	check(t, catalog.Remove(ctx, "moved"))
	if child := info("child"); child.Source != "" || child.Stale || child.Recipe == nil {
		t.Errorf("after removing its source: %+v", child)
	}
}

func TestOtherFilesAreRefusedUntouched(t *testing.T) {
	folder := t.TempDir()
	text, foreign := filepath.Join(folder, "text"), filepath.Join(folder, "foreign")
	check(t, os.WriteFile(text, bytes.Repeat([]byte("a,b\n"), 20_000), 0o600))
	db, err := bolt.Open(foreign, 0o600, &bolt.Options{NoFreelistSync: true})
	check(t, err)
	check(t, errors.Join(db.Update(func(tx *bolt.Tx) error {
		_, err := tx.CreateBucket([]byte("theirs"))
		return err
	}), db.Close()))
	newer := store.Open(filepath.Join(folder, "newer"), 0)
	_, err = newer.Put(t.Context(), "g", storetest.Complete(1, 1), store.PutOptions{})
	check(t, errors.Join(err, newer.SetNextFormat()))
	for _, path := range []string{text, foreign, newer.Path()} {
		catalog, before := store.Open(path, 0), contents(t, path)
		_, putErr := catalog.Put(t.Context(), "g", storetest.Complete(1, 1), store.PutOptions{Replace: true})
		_, listErr := catalog.List(t.Context())
		_, checkErr := catalog.Check(t.Context())
		for _, err := range []error{putErr, listErr, checkErr, catalog.Remove(t.Context(), "g"), catalog.Backup(t.Context(), path+".copy", false)} {
			wantError(t, err, store.ErrFormat)
		}
		if !bytes.Equal(contents(t, path), before) {
			t.Errorf("%s was changed", path)
		}
	}
}

func TestALinkToNothingIsNamedAsSuch(t *testing.T) {
	catalog := storetest.Catalog(t, nil)
	if err := os.Symlink("nowhere.db", catalog.Path()); err != nil {
		t.Skip(err)
	}
	_, err := catalog.Put(t.Context(), "g", storetest.Complete(1, 1), store.PutOptions{})
	if err == nil || !strings.Contains(err.Error(), "is a link to nowhere.db") {
		t.Errorf("got %v", err)
	}
}

func TestOnlyPutCreatesACatalog(t *testing.T) {
	catalog := storetest.Catalog(t, nil)
	_, err := catalog.List(t.Context())
	wantError(t, err, store.ErrNoCatalog)
	wantError(t, catalog.Remove(t.Context(), "g"), store.ErrNoCatalog)
	check(t, catalog.CanPut(t.Context(), "g", false))
	_, err = os.Stat(catalog.Path())
	wantError(t, err, fs.ErrNotExist)

	check(t, os.WriteFile(catalog.Path(), nil, 0o600))
	_, err = catalog.List(t.Context())
	wantError(t, err, store.ErrFormat)
	_, err = catalog.Put(t.Context(), "g", storetest.Complete(1, 1), store.PutOptions{})
	check(t, err)
}

func TestWaitingForTheLockEnds(t *testing.T) {
	catalog := storetest.Catalog(t, graphs{"g": storetest.Complete(1, 1)})
	check(t, catalog.View(t.Context(), "g", func(*store.View) error {
		wantError(t, store.Open(catalog.Path(), 0).Remove(t.Context(), "g"), store.ErrLocked)
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		defer cancel()
		wantError(t, catalog.Remove(ctx, "g"), context.DeadlineExceeded)
		if runtime.GOOS != "windows" {
			wantError(t, store.Open(catalog.Path(), 0).Compact(t.Context()), store.ErrLocked)
		}
		_, err := store.Open(catalog.Path(), 0).Info(t.Context(), "g")
		return err
	}))
}

func TestALingeringLockGivesWayToEveryWriter(t *testing.T) {
	catalog := storetest.Catalog(t, graphs{"g": storetest.Complete(1, 1)})
	catalog.Linger(true)
	for size, writer := range []*store.Catalog{catalog, store.Open(catalog.Path(), time.Minute), store.Open(catalog.Path(), 0)} {
		wantStored(t, catalog, "g", storetest.Complete(size+1, 1))
		catalog.Linger(size < 2)
		_, err := writer.Put(t.Context(), "g", storetest.Complete(size+2, 1), store.PutOptions{Replace: true})
		check(t, err)
	}
}

func TestReplacingReusesSpace(t *testing.T) {
	g := storetest.Random(1, 3000, 3000, 30_000)
	catalog := storetest.Catalog(t, graphs{"g": g})
	first := len(contents(t, catalog.Path()))
	for range 50 {
		_, err := catalog.Put(t.Context(), "g", g, store.PutOptions{Replace: true})
		check(t, err)
	}
	if last := len(contents(t, catalog.Path())); last > 3*first {
		t.Errorf("the file grew from %d to %d bytes", first, last)
	}
	if runtime.GOOS != "windows" {
		check(t, catalog.Compact(t.Context()))
		if last := len(contents(t, catalog.Path())); last > first {
			t.Errorf("compacted to %d bytes, from %d at first", last, first)
		}
	}
	wantStored(t, catalog, "g", g)
}

func TestNoWriteIsLostToCompact(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot replace an open file")
	}
	catalog := storetest.Catalog(t, graphs{"g": storetest.Numbered(6, 10, nil)})
	link := filepath.Join(t.TempDir(), "link")
	check(t, errors.Join(os.Symlink(catalog.Path(), link), os.Chmod(catalog.Path(), 0o640)))
	var group sync.WaitGroup
	for left := range uint32(6) {
		group.Go(func() {
			for right := range uint32(10) {
				_, err := apply(t.Context(), catalog, "g", store.Change{Patch: store.Patch{Add: []store.Edge{{Left: left, Right: right}}}})
				if err == nil && left < 2 {
					err = store.Open(link, time.Minute).Compact(t.Context())
				}
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
	wantStored(t, store.Open(link, 0), "g", storetest.Complete(6, 10))
	if info, err := os.Stat(catalog.Path()); err != nil || info.Mode().Perm() != 0o640 {
		t.Errorf("the permissions changed: %v, %v", info, err)
	}
}

func TestBackup(t *testing.T) {
	g := storetest.Random(1, 50, 50, 300)
	catalog, path := storetest.Catalog(t, graphs{"g": g}), filepath.Join(t.TempDir(), "backup")
	check(t, errors.Join(os.Chmod(catalog.Path(), 0o600), catalog.Backup(t.Context(), path, false)))
	if info, err := os.Stat(path); runtime.GOOS != "windows" && (err != nil || info.Mode().Perm() != 0o600) {
		t.Errorf("the copy of a private catalog is %v, %v", info, err)
	}
	wantError(t, catalog.Backup(t.Context(), path, false), store.ErrExists)
	check(t, catalog.Backup(t.Context(), path, true))
	if err := catalog.Backup(t.Context(), t.TempDir(), true); err == nil || !strings.Contains(err.Error(), "is not a file") {
		t.Errorf("a backup onto a folder: %v", err)
	}
	if catalog.Backup(t.Context(), catalog.Path(), true) == nil {
		t.Error("the catalog was backed up onto itself")
	}
	if wantStored(t, store.Open(path, 0), "g", g).Version != wantStored(t, catalog, "g", g).Version {
		t.Error("the copy has another version")
	}
	storetest.Sound(t, store.Open(path, 0))
}

func TestAWriteThatChangesNothingLeavesTheFileAlone(t *testing.T) {
	ctx, catalog, results := t.Context(), storetest.Catalog(t, nil), [][]byte{{1}, {2}}
	info, err := catalog.Put(ctx, "g", storetest.Complete(2, 2), store.PutOptions{Results: results})
	check(t, err)
	before := contents(t, catalog.Path())
	check(t, errors.Join(catalog.Copy(ctx, "g", "g", true), catalog.Rename(ctx, "g", "g", true), catalog.SaveResults(ctx, info.Version, results, 0)))
	gap := store.Change{Patch: store.Patch{Remove: []store.Edge{{}}}, Results: map[int][]byte{3: {4}}}
	if _, err := apply(ctx, catalog, "g", gap); err == nil {
		t.Error("the results were given a gap")
	}
	for _, name := range []string{"", " g", "a\nb", "\xff", strings.Repeat("g", 256)} {
		if _, err := catalog.Put(ctx, name, storetest.Complete(1, 1), store.PutOptions{}); err == nil {
			t.Errorf("a graph was named %q", name)
		}
	}
	if !bytes.Equal(contents(t, catalog.Path()), before) {
		t.Error("the file changed")
	}
}

func TestABackupHasNoNameWhileItIsCopied(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux can name a file later")
	}
	catalog, folder, looks := storetest.Catalog(t, graphs{"g": storetest.Random(1, 1000, 1000, 20_000)}), t.TempDir(), 0
	ctx := storetest.OnProgress(t.Context(), func(string, int64, int64) {
		looks++
		if files, err := os.ReadDir(folder); err != nil || len(files) > 0 {
			t.Errorf("a kill would leave %v: %v", files, err)
		}
	})
	if err := catalog.Backup(ctx, filepath.Join(folder, "copy.db"), false); err != nil || looks == 0 {
		t.Errorf("got %v after %d looks", err, looks)
	}
}

func TestTheNextWriterRemovesADeadProcessesDraft(t *testing.T) {
	catalog := storetest.Catalog(t, graphs{"g": storetest.Complete(1, 1)})
	draft := filepath.Join(filepath.Dir(catalog.Path()), "."+filepath.Base(catalog.Path())+".draft-DEAD")
	check(t, errors.Join(os.WriteFile(draft, nil, 0o600), catalog.Rename(t.Context(), "g", "h", false)))
	_, err := os.Stat(draft)
	wantError(t, err, fs.ErrNotExist)
}
