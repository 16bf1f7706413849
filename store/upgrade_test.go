//go:build unix

package store_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// formatOne returns a copy of a catalog that the first release wrote.
func formatOne(t *testing.T) *store.Catalog {
	return catalogOf(t, storetest.Gunzip(t, "../cmd/bgq/testdata/released/format-1.db.gz"))
}

// everything returns all that is stored with some graphs, read node by node.
func everything(t *testing.T, catalog *store.Catalog, infos []store.Info) string {
	var text strings.Builder
	for _, info := range infos {
		check(t, catalog.View(t.Context(), info.Name, func(v *store.View) error {
			now := v.Info()
			recipe := now.Recipe
			now.Recipe, now.Bytes, now.OlderFormat = nil, 0, false
			fmt.Fprintf(&text, "%v %v %x %x\n", now, recipe, storetest.Must(v.Results()), storetest.Must(v.State()))
			for _, side := range store.Sides() {
				for node := range uint32(now.Nodes[side]) {
					label := storetest.Must(v.Label(side, node))
					found, _, err := v.Find(side, label)
					fmt.Fprintln(&text, label, found, err, storetest.Must(v.Degree(side, node)), storetest.Must(v.Neighbors(side, node)))
				}
			}
			return nil
		}))
	}
	return text.String()
}

func TestAnUpgradeKeepsEverything(t *testing.T) {
	infos := storetest.Must(formatOne(t).List(t.Context()))
	want := everything(t, formatOne(t), infos)
	written, compacted, backedUp := formatOne(t), formatOne(t), formatOne(t)
	check(t, written.Copy(t.Context(), "odd", "new", false))
	check(t, compacted.Compact(t.Context()))
	check(t, formatOne(t).Backup(t.Context(), backedUp.Path(), true))
	for i, catalog := range []*store.Catalog{written, compacted, backedUp} {
		if !infos[0].OlderFormat || storetest.Must(catalog.Info(t.Context(), "odd")).OlderFormat || everything(t, catalog, infos) != want {
			t.Errorf("catalog %d is not the old one in the new format", i)
		}
		storetest.Sound(t, catalog)
	}
}

func TestAnUpdateThatUpgradesPlansOnce(t *testing.T) {
	catalog, plans := formatOne(t), 0
	info, err := catalog.Update(t.Context(), "empty", func(*store.View) (store.Change, error) {
		plans++
		return store.Change{Patch: store.Patch{NewNodes: [2][]string{{"1"}, {"1"}}, Add: []store.Edge{{}}}}, nil
	})
	if err != nil || plans != 1 || info.Revision != 2 {
		t.Errorf("%d plans gave %+v, %v", plans, info, err)
	}
	wantStored(t, catalog, "empty", storetest.Complete(1, 1))
}

func TestADamagedGraphStopsAnUpgradeUntilItIsRemoved(t *testing.T) {
	catalog := catalogOf(t, bytes.ReplaceAll(contents(t, formatOne(t).Path()), []byte("\x044099"), []byte("\x044O99")))
	err := catalog.Rename(t.Context(), "odd", "even", false)
	wantError(t, err, store.ErrDamaged)
	if !strings.Contains(err.Error(), `"hub"`) || !storetest.Must(catalog.Info(t.Context(), "odd")).OlderFormat {
		t.Errorf("got %v", err)
	}
	check(t, catalog.Remove(t.Context(), "hub"))
	others := slices.DeleteFunc(storetest.Must(formatOne(t).List(t.Context())), func(info store.Info) bool { return info.Name == "hub" })
	if everything(t, catalog, others) != everything(t, formatOne(t), others) {
		t.Error("the other graphs changed")
	}
	storetest.Sound(t, catalog)
}

func TestALostRecordStopsAnUpgradeBeforeItWrites(t *testing.T) {
	store.CommitOften(t)
	catalog := editRaw(t, contents(t, formatOne(t).Path()), func(tx *bolt.Tx) error { return tx.Bucket([]byte("graphs")).Delete([]byte("hub")) })
	before := contents(t, catalog.Path())
	wantError(t, catalog.Rename(t.Context(), "odd", "even", false), store.ErrDamaged)
	if !bytes.Equal(contents(t, catalog.Path()), before) {
		t.Error("the file changed")
	}
}

func TestUpgradesThatFailDoNotPileUp(t *testing.T) {
	store.CommitOften(t)
	catalog := catalogOf(t, bytes.ReplaceAll(contents(t, formatOne(t).Path()), []byte("\x044099"), []byte("\x044O99")))
	var leftovers [2]int
	for i := range leftovers {
		wantError(t, catalog.Rename(t.Context(), "odd", "even", false), store.ErrDamaged)
		leftovers[i] = storetest.Must(catalog.Leftovers())
	}
	if leftovers[0] == 0 || leftovers[1] != leftovers[0] {
		t.Errorf("two attempts left %v series", leftovers)
	}
}

// The first release frees what a failed upgrade has left, but not its marks.
func TestAMarkWithoutItsSeriesDoesNotStopAnUpgrade(t *testing.T) {
	store.CommitOften(t)
	failed := catalogOf(t, bytes.ReplaceAll(contents(t, formatOne(t).Path()), []byte("\x044099"), []byte("\x044O99")))
	wantError(t, failed.Rename(t.Context(), "odd", "even", false), store.ErrDamaged)
	mended := bytes.ReplaceAll(contents(t, failed.Path()), []byte("\x044O99"), []byte("\x044099"))
	catalog := editRaw(t, mended, func(tx *bolt.Tx) error {
		return tx.Bucket([]byte("unused")).ForEach(func(name, _ []byte) error { return tx.Bucket([]byte("data")).DeleteBucket(name) })
	})
	check(t, catalog.Rename(t.Context(), "odd", "even", false))
	storetest.Sound(t, catalog)
}
