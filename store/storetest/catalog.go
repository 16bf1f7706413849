package storetest

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/bgq/bgq/store"
)

// Catalog returns a catalog in a temporary folder, with the given graphs in it.
// When the test ends, the catalog must pass its check.
func Catalog(t testing.TB, graphs map[string]*store.Graph) *store.Catalog {
	t.Helper()
	catalog := store.Open(filepath.Join(t.TempDir(), "test.db"), time.Minute)
	for name, g := range graphs {
		_, err := catalog.Put(context.Background(), name, g, store.PutOptions{})
		Check(t, err)
	}
	t.Cleanup(func() {
		if _, err := os.Stat(catalog.Path()); err == nil {
			Sound(t, catalog)
		}
	})
	return catalog
}

// Sound ends the test unless the catalog passes its check.
func Sound(t Failer, catalog *store.Catalog) {
	t.Helper()
	findings, err := catalog.Check(context.Background())
	Check(t, err)
	for _, finding := range findings {
		if finding.Err != nil {
			t.Fatal("check of ", finding.Graph, ": ", finding.Err)
		}
	}
}
