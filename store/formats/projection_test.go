package formats_test

import (
	"context"
	"errors"
	"io"
	"maps"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

func TestAProjectionKeepsApartLabelsThatXMLCannotHold(t *testing.T) {
	nodes := storetest.Must(store.NewLabels("", []string{"a\x01", "a\x02"}))
	ctx, notices := record()
	var out strings.Builder
	storetest.Check(t, formats.WriteProjection(ctx, &out, nodes, maps.All(map[[2]string]float64{{"a\x01", "a\x02"}: 0.25}),
		formats.LinkValue[float64]{Name: "weight", Real: func(weight float64) float64 { return weight }}))
	for _, want := range []string{`<edge source="n1" target="n2"><data key="weight">0.25<`, `"label_escaped">&#34;a\x02&#34;<`, "control characters in 2 labels"} {
		if !strings.Contains(out.String()+notices.String(), want) {
			t.Errorf("%s is not in %s%s", want, &out, notices)
		}
	}
}

func TestAProjectionReportsFailures(t *testing.T) {
	nodes := store.NumberedLabels("", 2)
	links := maps.All(map[[2]string]int{{"1", "3"}: 1})
	if err := formats.WriteProjection(t.Context(), io.Discard, nodes, links); err == nil || !strings.Contains(err.Error(), "does not join") {
		t.Errorf("got %v for an unknown label", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := formats.WriteProjection(ctx, io.Discard, nodes, maps.All(map[[2]string]int{{"1", "2"}: 1})); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}
