package main

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

type edgeSet map[[2]string]bool

// A catalogModel runs commands on a catalog and does the same to plain maps.
type catalogModel struct {
	workDir
	session *session
	graphs  map[string]edgeSet
}

// do runs a command line in this process. It must succeed exactly if ok.
func (m *catalogModel) do(t *rapid.T, ok bool, format string, args ...any) string {
	line, defaults := fmt.Sprintf(format, args...), defaultSettings()
	defaults.db, defaults.quiet, defaults.output = m.catalog().Path(), true, filepath.Join(m.path, "out")
	m.write("out", nil)
	if err := m.session.run(context.Background(), defaults, strings.Fields(line)); (err == nil) != ok {
		t.Fatalf("%s: got %v, want success to be %v", line, err, ok)
	}
	return string(m.read("out"))
}

func (m *catalogModel) drawName(t *rapid.T) (name string, exists bool) {
	name = rapid.SampledFrom([]string{"a", "b", "c"}).Draw(t, "name")
	return name, m.graphs[name] != nil
}

// drawFile writes some edges to a file, which becomes an argument of a command.
func (m *catalogModel) drawFile(t *rapid.T, name string) edgeSet {
	pairs, text := edgeSet{}, "left,right\n"
	for _, n := range rapid.SliceOfN(rapid.IntRange(0, 35), 1, 20).Draw(t, name) {
		pair := [2]string{fmt.Sprint("u", n/6), fmt.Sprint("v", n%6)}
		pairs[pair], text = true, text+pair[0]+","+pair[1]+"\n"
	}
	m.write(name, []byte(text))
	return pairs
}

func (m *catalogModel) stored(t *rapid.T, name string) edgeSet {
	var rows []struct{ Left, Right string }
	check(t, json.Unmarshal([]byte(m.do(t, true, "edges %s --format json", name)), &rows))
	pairs := edgeSet{}
	for _, row := range rows {
		pairs[[2]string{row.Left, row.Right}] = true
	}
	return pairs
}

// descends reports whether a graph was generated from another, however indirectly.
// Its copy could not take that one's place, since it would be its own source.
func (m *catalogModel) descends(name, from string) bool {
	info, err := m.catalog().Info(context.Background(), name)
	return err == nil && info.Source != "" && (info.Source == from || m.descends(info.Source, from))
}

func (m *catalogModel) actions() map[string]func(*rapid.T) {
	transfer := func(verb string) func(*rapid.T) {
		return func(t *rapid.T) {
			from, exists := m.drawName(t)
			to, taken := m.drawName(t)
			replace := rapid.Bool().Draw(t, "replace")
			ok := exists && (replace || !taken) && (verb == "mv" || !m.descends(from, to))
			m.do(t, ok, "%s %s %s --replace=%v", verb, from, to, replace)
			if ok && from != to {
				m.graphs[to] = maps.Clone(m.graphs[from])
				if verb == "mv" {
					delete(m.graphs, from)
				}
			}
		}
	}
	return map[string]func(*rapid.T){
		"cp": transfer("cp"), "mv": transfer("mv"),
		"import": func(t *rapid.T) {
			name, taken := m.drawName(t)
			pairs, replace := m.drawFile(t, "in.csv"), rapid.Bool().Draw(t, "replace")
			m.do(t, replace || !taken, "import %s in.csv --replace=%v", name, replace)
			if replace || !taken {
				m.graphs[name] = pairs
			}
		},
		"update": func(t *rapid.T) {
			name, exists := m.drawName(t)
			remove, add := m.drawFile(t, "remove.csv"), m.drawFile(t, "add.csv")
			m.do(t, exists, "update %s --add add.csv --remove remove.csv", name)
			if exists {
				maps.DeleteFunc(m.graphs[name], func(pair [2]string, _ bool) bool { return remove[pair] })
				maps.Copy(m.graphs[name], add)
			}
		},
		"generate": func(t *rapid.T) {
			source, exists := m.drawName(t)
			name, taken := m.drawName(t)
			kind := rapid.SampledFrom([]string{"cl", "bter", "fit", "shuffle"}).Draw(t, "model")
			m.do(t, exists && !taken, "generate %s %s --seed 1 --model %s", source, name, kind)
			if exists && !taken {
				m.graphs[name] = m.stored(t, name)
			}
		},
		"regen": func(t *rapid.T) {
			if len(m.graphs) == 0 {
				t.Skip("there may be no catalog")
			}
			var rows []struct {
				Name                 string
				Kept, Added, Removed int
			}
			check(t, json.Unmarshal([]byte(m.do(t, true, "regen --all --replace --format json")), &rows))
			for _, row := range rows {
				before, after, both := m.graphs[row.Name], m.stored(t, row.Name), 0
				for pair := range after {
					if before[pair] {
						both++
					}
				}
				m.graphs[row.Name] = after
				if row.Kept != both || row.Added != len(after)-both || row.Removed != len(before)-both {
					t.Fatalf("regen says %+v, but %d edges became %d with %d in common", row, len(before), len(after), both)
				}
			}
		},
		"rm": func(t *rapid.T) {
			name, exists := m.drawName(t)
			m.do(t, exists, "rm %s", name)
			delete(m.graphs, name)
		},
		"compact": func(t *rapid.T) {
			if len(m.graphs) == 0 || runtime.GOOS == "windows" {
				t.Skip("there may be no catalog that can be replaced")
			}
			m.do(t, true, "compact")
			m.do(t, true, "check")
		},
		"": m.compare,
	}
}

func (m *catalogModel) compare(t *rapid.T) {
	names := slices.Sorted(maps.Keys(m.graphs))
	got := strings.Fields(m.do(t, true, "ls --columns name"))[1:]
	if !slices.Equal(got, names) {
		t.Fatalf("ls gives %v, want %v", got, names)
	}
	for _, name := range names {
		g, err := store.GraphOf(slices.Collect(maps.Keys(m.graphs[name]))...)
		check(t, err)
		corners := 0
		for _, count := range storetest.Butterflies(g) {
			corners += int(count)
		}
		var stats struct{ Edges, Butterflies int }
		check(t, json.Unmarshal([]byte(m.do(t, true, "stats %s --format json", name)), &stats))
		if !maps.Equal(m.stored(t, name), m.graphs[name]) || stats.Edges != g.NumEdges() || stats.Butterflies != corners/4 {
			t.Fatalf("%s has %+v, want %d butterflies in %v", name, stats, corners/4, m.graphs[name])
		}
	}
}

func TestRandomCommandsMatchPlainMaps(t *testing.T) {
	dir := newWorkDir(t)
	t.Chdir(dir.path)
	rapid.Check(t, func(t *rapid.T) {
		check(t, os.RemoveAll(dir.catalog().Path()))
		t.Repeat((&catalogModel{dir, newSession(), map[string]edgeSet{}}).actions())
	})
}
