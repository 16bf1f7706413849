//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

// writes are commands that change the catalog of stockedFolder.
var writes = []string{
	"import new other.tsv", "import a other.tsv --replace", "update a --add few.tsv", "update a --add other.tsv --remove a.tsv",
	"generate a new --seed 1", "regen twin", "rm a twin", "compact",
}

// stockedFolder has counted graphs, a stale generated one, and files to import.
func stockedFolder(t *testing.T, nodes int) folder {
	f := newFolder(t)
	f.writeGraph("a.tsv", storetest.Random(1, nodes, nodes, 5*nodes))
	f.writeGraph("other.tsv", storetest.Random(2, nodes, nodes, 5*nodes))
	f.writeGraph("few.tsv", storetest.Random(3, nodes, nodes, 10))
	f.writeGraph("most.tsv", storetest.Random(1, nodes, nodes, 5*nodes-nodes/20))
	f.writeGraph("b.tsv", storetest.Complete(4, 5))
	for _, line := range []string{"import a a.tsv", "import b b.tsv", "generate a twin --seed 1", "compare a b twin", "update a --remove a.tsv --add most.tsv"} {
		f.bgq(line)
	}
	return f
}

// state checks the catalog, saved counts included, and describes its graphs.
func (f folder) state() string {
	f.t.Helper()
	ctx, catalog := context.Background(), f.catalog()
	findings, err := query.NewEngine(catalog, 0).Check(ctx)
	check(f.t, errors.Join(err, verdict("the catalog", findings)))
	var text strings.Builder
	for _, finding := range findings {
		g, info, err := catalog.Load(ctx, finding.Graph)
		check(f.t, err)
		fmt.Fprintln(&text, info.Name, info.Revision, info.Stale, info.Nodes)
		check(f.t, formats.Write(ctx, &text, g, formats.WriteOptions{}))
	}
	return text.String()
}

// trials is fewer under -short, which the slow run with the race detector uses.
func trials(full int) int {
	if testing.Short() {
		return full / 10
	}
	return full
}

// modified changes whenever a file in the folder does.
func (f folder) modified() string {
	folder, _ := os.Stat(f.path)
	file, _ := os.Stat(f.catalog().Path())
	return fmt.Sprint(folder.ModTime(), file.ModTime(), file.Size())
}

func TestAKillLeavesTheOldOrTheNewCatalog(t *testing.T) {
	f, random := stockedFolder(t, 4000), rand.New(rand.NewPCG(1, 1))
	original, old := f.read("bgq.db"), f.state()
	for _, line := range writes {
		f.write("bgq.db", original)
		start := time.Now()
		f.bgq(line)
		span, whole := time.Since(start), f.state()
		for kills, tries := 0, 0; kills < trials(200)/len(writes); tries++ {
			f.write("bgq.db", original)
			check(t, os.Chtimes(f.catalog().Path(), start.Add(-time.Hour), start.Add(-time.Hour)))
			before, cmd := f.modified(), f.command("bgq", strings.Fields(line)...)
			check(t, cmd.Start())
			// Half of the kills come anywhere, and half soon after the first write.
			delay := time.Duration(random.Float64() * float64(span))
			if tries%2 == 0 {
				for deadline := time.Now().Add(10 * span); f.modified() == before && time.Now().Before(deadline); {
					time.Sleep(50 * time.Microsecond)
				}
				delay /= 8
			}
			time.Sleep(delay)
			_ = cmd.Process.Kill()
			if err := cmd.Wait(); err == nil {
				span = span * 9 / 10
				continue
			} else if exitCode(err) != -1 {
				t.Fatalf("%s: %v", line, err)
			}
			kills++
			if got := f.state(); got != old && got != whole {
				t.Fatalf("%s, killed after %v, left neither the old graphs nor the new", line, delay)
			}
			check(t, f.catalog().Rename(t.Context(), "b", "c", false))
			if drafts, _ := filepath.Glob(filepath.Join(f.path, ".*")); len(drafts) > 0 {
				t.Fatalf("%s: the next writer left %v", line, drafts)
			}
		}
	}
}

func TestAFullDiskChangesNothing(t *testing.T) {
	f := stockedFolder(t, 4000)
	f.bgq("compact")
	original, old := f.read("bgq.db"), f.state()
	for _, line := range append(writes, "backup copy.db", "export a out.tsv") {
		f.write("bgq.db", original)
		f.bgq(line)
		whole := f.state()
		_, _ = os.Remove(filepath.Join(f.path, "copy.db")), os.Remove(filepath.Join(f.path, "out.tsv"))
		for _, bytes := range []int{40 << 10, len(original) / 2, len(original), len(original) + 100<<10} {
			f.write("bgq.db", original)
			out, err := f.command("sh", "-c", fmt.Sprintf("ulimit -f %d; exec bgq %s", bytes/512, line)).CombinedOutput()
			if err == nil && (bytes == 40<<10 || f.state() != whole) || err != nil && (!strings.Contains(string(out), "too large") || f.state() != old) {
				t.Fatalf("%s with room for %d bytes: %v: %s", line, bytes, err, out)
			}
			files, _ := filepath.Glob(filepath.Join(f.path, "*"))
			if err != nil && len(files) != 6 {
				t.Fatalf("%s left %v", line, files)
			}
			_, _ = os.Remove(filepath.Join(f.path, "copy.db")), os.Remove(filepath.Join(f.path, "out.tsv"))
		}
	}
	f.bgq("import new other.tsv")
	if out, err := f.command("sh", "-c", "ulimit -f 1; exec bgq stats new --recount").CombinedOutput(); exitCode(err) != exitFailure {
		t.Errorf("a recount on a full disk: %v: %s", err, out)
	}
	out, err := f.command("sh", "-c", "ulimit -f 1; exec bgq stats new").CombinedOutput()
	if err != nil || !strings.Contains(string(out), "not saved") || !strings.Contains(string(out), "butterflies") {
		t.Errorf("a query on a full disk: %v: %s", err, out)
	}
}

// A canceller notes the phases that it hears of, and cancels at the start of one.
type canceller struct {
	sync.Mutex
	phases []string
	at     string
	cancel context.CancelFunc
}

func (c *canceller) Notice(string) {}

func (c *canceller) Progress(phase string, _, _ int64) {
	c.Lock()
	defer c.Unlock()
	if !slices.Contains(c.phases, phase) {
		c.phases = append(c.phases, phase)
	}
	if phase == c.at {
		c.cancel()
	}
}

func TestCancellingAnyPhaseChangesNothing(t *testing.T) {
	f := stockedFolder(t, 3000)
	original, old, engine := f.read("bgq.db"), f.state(), query.NewEngine(f.catalog(), 0)
	generate := func(model gen.Model) func(context.Context) error {
		return func(ctx context.Context) error {
			_, err := gen.Generate(ctx, engine, "a", "new", gen.Options{Model: model, Effort: map[gen.Model]float64{gen.Fit: 0.01}[model]})
			return err
		}
	}
	for name, work := range map[string]func(context.Context) error{
		"import and update": func(ctx context.Context) error {
			g, err := formats.ReadFiles(ctx, formats.ReadOptions{}, filepath.Join(f.path, "other.tsv"))
			if err == nil {
				_, _, err = engine.Update(ctx, "a", nil, g)
			}
			return err
		},
		"bter": generate(gen.BTER), "fit": generate(gen.Fit), "shuffle": generate(gen.Shuffle),
		"regen": func(ctx context.Context) error {
			_, err := gen.RegenerateAll(ctx, engine, gen.RegenOptions{})
			return err
		},
		"copy":    func(ctx context.Context) error { return f.catalog().Copy(ctx, "a", "new", false) },
		"compact": f.catalog().Compact,
	} {
		f.write("bgq.db", original)
		heard := new(canceller)
		if err := work(store.WithObserver(t.Context(), heard)); err != nil || len(heard.phases) == 0 {
			t.Fatalf("%s: %v, with the phases %v", name, err, heard.phases)
		}
		for _, phase := range heard.phases {
			f.write("bgq.db", original)
			ctx, cancel := context.WithCancel(t.Context())
			if err := work(store.WithObserver(ctx, &canceller{at: phase, cancel: cancel})); !errors.Is(err, context.Canceled) || f.state() != old {
				t.Errorf("%s, cancelled while %s: %v", name, phase, err)
			}
		}
	}
}

func TestCtrlCExits130(t *testing.T) {
	f := stockedFolder(t, 50)
	old := f.state()
	// interrupt signals a command once it has said something. Its input never ends.
	interrupt := func(args ...string) {
		cmd := f.command("bgq", args...)
		stdin, err1 := cmd.StdinPipe()
		stderr, err2 := cmd.StderrPipe()
		check(t, errors.Join(err1, err2, cmd.Start()))
		_, err1 = io.WriteString(stdin, "nonsense\n")
		_, err2 = stderr.Read(make([]byte, 1))
		check(t, errors.Join(err1, err2, cmd.Process.Signal(os.Interrupt)))
		said, _ := io.ReadAll(stderr)
		if code := exitCode(cmd.Wait()); code != exitInterrupted || !strings.HasSuffix(string(said), "bgq: interrupted\n") {
			t.Errorf("%v: exit %d: %s", args, code, said)
		}
	}
	interrupt("shell")
	interrupt("trials", "a", "--count", "10000000")
	check(t, f.catalog().View(t.Context(), "a", func(*store.View) error {
		interrupt("rm", "a")
		if _, stderr, code := f.try("", "rm", "a", "--wait", "10ms"); code != 1 || !strings.Contains(stderr, "locked by another process") {
			t.Errorf("a lock that outlasts the wait: exit %d: %s", code, stderr)
		}
		return nil
	}))
	if f.state() != old {
		t.Error("the catalog changed")
	}
}

func TestEightProcessesLoseNoUpdate(t *testing.T) {
	const processes, rounds = 8, 8
	f := newFolder(t)
	f.write("first.csv", []byte("left,right\n1,1\n"))
	f.bgq("import g first.csv")
	f.bgq("generate g twin --model cl")
	others := []string{"stats g", "stats g --recount", "edges g", "compact", "regen twin", "cp g copy --replace", "check", "nodes g --left 1"}
	var group sync.WaitGroup
	for left := range processes {
		group.Go(func() {
			for right := range rounds {
				edge := fmt.Sprintf("left,right\n%d,%d\n", left+1, right+1)
				for _, line := range []string{"update g --add -", others[(left+right)%len(others)]} {
					if _, stderr, code := f.try(edge, strings.Fields(line)...); code != 0 {
						t.Errorf("%s: exit %d: %s", line, code, stderr)
					}
				}
			}
		})
	}
	group.Wait()
	if got := f.bgq("compare g g --limit 1 --columns edges,butterflies") + f.bgq("ls --columns revision --where name=='g'"); got != "edges\tbutterflies\n64\t784\nrevision\n64\n" {
		t.Errorf("got %q", got)
	}
	f.state()
}
