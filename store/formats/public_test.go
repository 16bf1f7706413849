package formats_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

func TestFilesAsPeopleSavedThem(t *testing.T) {
	list, err := os.ReadFile(storetest.Data(t, "inputs/cases.tsv"))
	storetest.Check(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(list)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		t.Run(fields[0], func(t *testing.T) {
			var o options
			optionOf := map[string]*string{"--left": &o.Left, "--right": &o.Right, "--from": &o.Format}
			for flags := strings.Fields(fields[1]); len(flags) > 1; flags = flags[2:] {
				if flags[0] == "--where" {
					o.Where = keepPositive(strings.Trim(flags[1], "'"))
					break
				}
				*optionOf[flags[0]] = flags[1]
			}
			ctx, recorded := record()
			g, err := formats.ReadFiles(ctx, o, storetest.Data(t, "inputs/"+fields[0]))
			t.Log(recorded, err)
			namesNoFlag(t, recorded.String(), err)
			got := "- - - -"
			if err == nil {
				corners := 0
				for _, count := range storetest.Butterflies(g) {
					corners += int(count)
				}
				got = fmt.Sprint(g.NumNodes(store.Left), g.NumNodes(store.Right), g.NumEdges(), corners/4)
			}
			want := strings.Join(fields[2:6], " ")
			if got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
}

func TestPublicGraphs(t *testing.T) {
	for _, name := range []string{"condmat", "citeulike-a"} {
		got, err := formats.ReadFiles(t.Context(), options{}, storetest.Data(t, "graphs/"+name+".tsv.gz"))
		storetest.Check(t, err)
		sameGraphAndOrder(t, got, storetest.Public(t, name))
	}
}
