package formats_test

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

// positive is the filter that keeps the rows with a number above 0 in a column.
func positive(name string) func([]string) (func([]string) (bool, error), error) {
	return func(columns []string) (func([]string) (bool, error), error) {
		for c, column := range columns {
			if column == name {
				return func(row []string) (bool, error) {
					value, err := strconv.ParseFloat(row[c], 64)
					return value > 0, err
				}, nil
			}
		}
		return nil, fmt.Errorf("no column %q", name)
	}
}

func TestFilesAsPeopleSavedThem(t *testing.T) {
	list, err := os.ReadFile(storetest.Data(t, "inputs/cases.tsv"))
	storetest.Check(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(list)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		t.Run(fields[0], func(t *testing.T) {
			var o options
			for flags := strings.Fields(fields[1]); len(flags) > 1; flags = flags[2:] {
				if flags[0] == "--where" {
					o.Where = positive(strings.Trim(flags[1], "'"))
					break
				}
				*map[string]*string{"--left": &o.Left, "--right": &o.Right, "--from": &o.Format}[flags[0]] = flags[1]
			}
			ctx, heard := listen()
			g, err := formats.ReadFiles(ctx, o, storetest.Data(t, "inputs/"+fields[0]))
			t.Log(heard, err)
			namesNoFlag(t, heard.String(), err)
			got := "- - - -"
			if err == nil {
				corners := 0
				for _, count := range storetest.Butterflies(g) {
					corners += int(count)
				}
				got = fmt.Sprint(g.NumNodes(store.Left), g.NumNodes(store.Right), g.NumEdges(), corners/4)
			}
			if want := strings.Join(fields[2:6], " "); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
}

func TestPublicGraphs(t *testing.T) {
	for _, name := range []string{"condmat", "citeulike-a"} {
		got, err := formats.ReadFiles(t.Context(), options{}, storetest.Data(t, "graphs/"+name+".tsv.gz"))
		storetest.Check(t, err)
		identical(t, got, storetest.Public(t, name))
	}
}

// identical also compares the numbers of the nodes.
func identical(t *testing.T, got, want *store.Graph) {
	t.Helper()
	if got, want := sketch(got), sketch(want); got != want {
		t.Fatalf("got %.300q, want %.300q", got, want)
	}
}
