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
	"testing"
	"time"

	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

// writes are commands that change the catalog of stockedWorkDir.
var writes = []string{
	"import new other.tsv", "import a other.tsv --replace", "update a --add few.tsv", "update a --add other.tsv --remove a.tsv",
	"generate a new --seed 1", "regen twin", "rm a twin", "compact",
}

// stockedWorkDir has counted graphs, a stale generated one, and files to import.
func stockedWorkDir(t *testing.T, nodes int) workDir {
	dir := newWorkDir(t)
	dir.writeGraph("a.tsv", storetest.Random(1, nodes, nodes, 5*nodes))
	dir.writeGraph("other.tsv", storetest.Random(2, nodes, nodes, 5*nodes))
	dir.writeGraph("few.tsv", storetest.Random(3, nodes, nodes, 10))
	dir.writeGraph("most.tsv", storetest.Random(1, nodes, nodes, 5*nodes-nodes/20))
	dir.writeGraph("b.tsv", storetest.Complete(4, 5))
	for _, line := range []string{"import a a.tsv", "import b b.tsv", "generate a twin --seed 1", "compare a b twin", "update a --remove a.tsv --add most.tsv"} {
		dir.bgq(line)
	}
	return dir
}

// state checks the catalog, saved counts included, and describes its graphs.
func (dir workDir) state() string {
	dir.t.Helper()
	ctx, catalog := context.Background(), dir.catalog()
	findings, err := query.NewEngine(catalog, 0).Check(ctx)
	check(dir.t, errors.Join(err, damageError("the catalog", findings)))
	var text strings.Builder
	for _, finding := range findings {
		g, info, err := catalog.Load(ctx, finding.Graph)
		check(dir.t, err)
		fmt.Fprintln(&text, info.Name, info.Revision, info.Stale, info.Nodes)
		check(dir.t, formats.Write(ctx, &text, g, formats.WriteOptions{}))
	}
	return text.String()
}

// campaignSize is the number of faults to try: all of them only if BGQ_LONG is set.
func campaignSize(short, long int) int {
	if storetest.Long() {
		return long
	}
	return short
}

// modified changes whenever a file in the directory does.
func (dir workDir) modified() string {
	directory, _ := os.Stat(dir.path)
	file, _ := os.Stat(dir.catalog().Path())
	return fmt.Sprint(directory.ModTime(), file.ModTime(), file.Size())
}

// kill starts a command and kills it after a delay, which counts from its start or
// from its first write. It reports whether the command was still running.
func (dir workDir) kill(line string, delay time.Duration, fromFirstWrite bool) bool {
	check(dir.t, os.Chtimes(dir.catalog().Path(), time.Unix(1, 0), time.Unix(1, 0)))
	before, cmd := dir.modified(), dir.command("bgq", strings.Fields(line)...)
	check(dir.t, cmd.Start())
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	for fromFirstWrite && dir.modified() == before && len(ended) == 0 {
		time.Sleep(50 * time.Microsecond)
	}
	time.Sleep(delay)
	_ = cmd.Process.Kill()
	err := <-ended
	if err != nil && exitCode(err) != -1 {
		dir.t.Fatalf("%s: %v", line, err)
	}
	return err != nil
}

// The clock only picks the moments to try. What is checked holds at every moment.
func TestAKillLeavesTheOldOrTheNewCatalog(t *testing.T) {
	t.Parallel()
	killEach(t, stockedWorkDir(t, 4000), writes, "b")
}

func TestAKillInAnUpgradeLeavesTheOldOrTheNewCatalog(t *testing.T) {
	t.Parallel()
	killEach(t, formatOneWorkDir(t), []string{"rm odd", "compact"}, "hub")
}

// killEach kills each command many times. None of them touches the spare graph.
func killEach(t *testing.T, dir workDir, lines []string, spare string) {
	random := rand.New(rand.NewPCG(1, 1))
	original, old := dir.read("bgq.db"), dir.state()
	for _, line := range lines {
		dir.write("bgq.db", original)
		start := time.Now()
		dir.bgq(line)
		span, whole := time.Since(start), dir.state()
		for kills := 0; kills < campaignSize(2, 25); {
			dir.write("bgq.db", original)
			// Half of the kills come anywhere, and half soon after the first write.
			delay, fromFirstWrite := time.Duration(random.Float64()*float64(span)), kills%2 == 0
			if fromFirstWrite {
				delay /= 8
			}
			if !dir.kill(line, delay, fromFirstWrite) {
				span = span * 9 / 10
				continue
			}
			kills++
			if !slices.Contains([]string{old, whole}, dir.state()) {
				t.Fatalf("%s, killed after %v, left neither the old graphs nor the new", line, delay)
			}
			check(t, dir.catalog().Rename(t.Context(), spare, "moved", false))
			leftovers, _ := filepath.Glob(filepath.Join(dir.path, ".*"))
			if len(leftovers) > 0 {
				t.Fatalf("%s: the next writer left %v", line, leftovers)
			}
		}
	}
}

func TestAFullDiskChangesNothing(t *testing.T) {
	t.Parallel()
	dir := stockedWorkDir(t, 4000)
	dir.bgq("compact")
	original, old := dir.read("bgq.db"), dir.state()
	for i, line := range append(writes, "backup copy.db", "export a out.tsv") {
		dir.write("bgq.db", original)
		dir.bgq(line)
		whole := dir.state()
		_, _ = os.Remove(filepath.Join(dir.path, "copy.db")), os.Remove(filepath.Join(dir.path, "out.tsv"))
		limits := []int{40 << 10, len(original) / 2, len(original), len(original) + 100<<10}
		if !storetest.Long() {
			limits = []int{limits[0], limits[1+i%3]}
		}
		for _, bytes := range limits {
			dir.write("bgq.db", original)
			out, err := dir.command("sh", "-c", fmt.Sprintf("ulimit -f %d; exec bgq %s", bytes/512, line)).CombinedOutput()
			if err == nil && (bytes == 40<<10 || dir.state() != whole) || err != nil && (!strings.Contains(string(out), "too large") || dir.state() != old) {
				t.Fatalf("%s with room for %d bytes: %v: %s", line, bytes, err, out)
			}
			files, _ := filepath.Glob(filepath.Join(dir.path, "*"))
			if err != nil && len(files) != 6 {
				t.Fatalf("%s left %v", line, files)
			}
			_, _ = os.Remove(filepath.Join(dir.path, "copy.db")), os.Remove(filepath.Join(dir.path, "out.tsv"))
		}
	}
	dir.bgq("import new other.tsv")
	out, err := dir.command("sh", "-c", "ulimit -f 1; exec bgq stats new --recount").CombinedOutput()
	if exitCode(err) != exitFailure {
		t.Errorf("a recount on a full disk: %v: %s", err, out)
	}
	out, err = dir.command("sh", "-c", "ulimit -f 1; exec bgq stats new").CombinedOutput()
	if err != nil || !strings.Contains(string(out), "not saved") || !strings.Contains(string(out), "butterflies") {
		t.Errorf("a query on a full disk: %v: %s", err, out)
	}
}

func TestAFullDiskInAnUpgradeChangesNothing(t *testing.T) {
	t.Parallel()
	dir := formatOneWorkDir(t)
	original, old := dir.read("bgq.db"), dir.state()
	dir.bgq("cp hub copy")
	whole := dir.state()
	for bytes, step := len(original)/2, campaignSize(8, 1)*pageSize; ; bytes += step {
		dir.write("bgq.db", original)
		out, err := dir.command("sh", "-c", fmt.Sprintf("ulimit -f %d; exec bgq cp hub copy", bytes/512)).CombinedOutput()
		if err == nil && bytes > len(original)/2 && dir.state() == whole {
			break
		}
		if !strings.Contains(string(out), "too large") || dir.state() != old {
			t.Fatalf("with room for %d bytes: %v: %s", bytes, err, out)
		}
	}
}

func TestCancellingAnyPhaseChangesNothing(t *testing.T) {
	t.Parallel()
	dir := stockedWorkDir(t, 3000)
	original, old, engine := dir.read("bgq.db"), dir.state(), query.NewEngine(dir.catalog(), 0)
	generate := func(model gen.Model) func(context.Context) error {
		return func(ctx context.Context) error {
			_, err := gen.Generate(ctx, engine, "a", "new", gen.Options{Model: model, Effort: map[gen.Model]float64{gen.Fit: 0.01}[model]})
			return err
		}
	}
	for name, work := range map[string]func(context.Context) error{
		"import and update": func(ctx context.Context) error {
			g, err := formats.ReadFiles(ctx, formats.ReadOptions{}, filepath.Join(dir.path, "other.tsv"))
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
		"copy":    func(ctx context.Context) error { return dir.catalog().Copy(ctx, "a", "new", false) },
		"compact": dir.catalog().Compact,
	} {
		dir.write("bgq.db", original)
		phases := map[string]bool{}
		err := work(storetest.OnProgress(t.Context(), func(phase string, _, _ int64) { phases[phase] = true }))
		if err != nil || len(phases) == 0 {
			t.Fatalf("%s: %v, with the phases %v", name, err, phases)
		}
		for phase := range phases {
			dir.write("bgq.db", original)
			ctx, cancel := context.WithCancel(t.Context())
			err := work(storetest.OnProgress(ctx, func(now string, _, _ int64) {
				if now == phase {
					cancel()
				}
			}))
			cancel()
			if !errors.Is(err, context.Canceled) || dir.state() != old {
				t.Errorf("%s, cancelled while %s: %v", name, phase, err)
			}
		}
	}
}

func TestCtrlCExits130(t *testing.T) {
	t.Parallel()
	dir := stockedWorkDir(t, 50)
	old := dir.state()
	// interrupt signals a command once it has said something. Its input never ends.
	interrupt := func(args ...string) {
		cmd := dir.command("bgq", args...)
		stdin, err1 := cmd.StdinPipe()
		stderr, err2 := cmd.StderrPipe()
		check(t, errors.Join(err1, err2, cmd.Start()))
		_, err1 = io.WriteString(stdin, "nonsense\n")
		_, err2 = stderr.Read(make([]byte, 1))
		check(t, errors.Join(err1, err2, cmd.Process.Signal(os.Interrupt)))
		said, _ := io.ReadAll(stderr)
		code := exitCode(cmd.Wait())
		if code != exitInterrupted || !strings.HasSuffix(string(said), "bgq: interrupted\n") {
			t.Errorf("%v: exit %d: %s", args, code, said)
		}
	}
	interrupt("shell")
	interrupt("trials", "a", "--count", "10000000")
	check(t, dir.catalog().View(t.Context(), "a", func(*store.View) error {
		interrupt("rm", "a")
		_, stderr, code := dir.run("", "rm", "a", "--wait", "10ms")
		if code != 1 || !strings.Contains(stderr, "locked by another process") {
			t.Errorf("a lock that outlasts the wait: exit %d: %s", code, stderr)
		}
		return nil
	}))
	if dir.state() != old {
		t.Error("the catalog changed")
	}
}
