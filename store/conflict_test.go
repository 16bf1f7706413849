package store_test

import (
	"bytes"
	"context"
	"errors"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func TestOfTwoChangesOfRecipeFromOneVersionTheSecondIsRefused(t *testing.T) {
	ctx, catalog := t.Context(), storetest.Catalog(t, nil)
	before, err := catalog.Put(ctx, "g", storetest.Complete(2, 2), store.PutOptions{Recipe: &store.Recipe{Model: "m"}, Results: [][]byte{{1}}})
	check(t, err)
	for state, want := range []error{nil, store.ErrConflict} {
		_, err := apply(ctx, catalog, "g", store.Change{Expect: []store.Version{before.Version}, Recipe: before.Recipe, State: []byte{byte(state)}})
		wantError(t, err, want)
	}
	check(t, catalog.View(ctx, "g", func(v *store.View) error {
		state, err := v.State()
		if info := v.Info(); !bytes.Equal(state, []byte{0}) || info.Revision != 2 || !info.Counted || info.Edited {
			t.Errorf("the state is %v, of %+v", state, info)
		}
		return err
	}))
}

func TestAnUpdateIsRefusedIfAnotherGraphThatItExpectsHasChanged(t *testing.T) {
	g := storetest.Complete(2, 2)
	catalog := storetest.Catalog(t, graphs{"g": g, "source": g})
	change := store.Change{Patch: store.Patch{Remove: []store.Edge{{}}}, Expect: []store.Version{wantStored(t, catalog, "source", g).Version}}
	_, err := apply(t.Context(), catalog, "source", change)
	check(t, err)
	_, err = apply(t.Context(), catalog, "g", change)
	wantError(t, err, store.ErrConflict)
	wantStored(t, catalog, "g", g)
}

func TestRetryEndsUnderTheLock(t *testing.T) {
	g := storetest.Complete(2, 2)
	catalog, notices := storetest.Catalog(t, graphs{"g": g}), new(storetest.Notices)
	rival, attempts := store.Open(catalog.Path(), 0), 0
	check(t, catalog.Retry(store.WithObserver(t.Context(), notices), func(ctx context.Context) error {
		attempts++
		if attempts > 10 {
			return errors.New("it never ends")
		}
		info, err := catalog.Info(ctx, "g")
		check(t, err)
		if _, err := rival.Put(t.Context(), "g", g, store.PutOptions{Replace: true}); err != nil {
			wantError(t, err, store.ErrLocked)
			if catalog.Compact(ctx) == nil {
				t.Error("the file was replaced under its own lock")
			}
		}
		_, err = catalog.Put(ctx, "g", storetest.Complete(3, 3), store.PutOptions{Replaces: info.Version})
		return err
	}))
	wantStored(t, rival, "g", storetest.Complete(3, 3))
	if attempts < 2 || !notices.Mention("starting again") {
		t.Errorf("%d attempts, with %v", attempts, notices)
	}
}

func TestRetryInsideRetryDoesNotWaitForItself(t *testing.T) {
	catalog := store.Open(storetest.Catalog(t, graphs{"g": storetest.Complete(1, 1)}).Path(), 0)
	wantError(t, catalog.Retry(t.Context(), func(ctx context.Context) error {
		return catalog.Retry(ctx, func(context.Context) error { return store.ErrConflict })
	}), store.ErrConflict)
}
