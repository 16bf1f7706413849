//go:build linux

package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/bgq/bgq/store/storetest"
)

// smallBudget leaves no room for the edges of crampedWorkDir.
const smallBudget = " --memory 29MiB"

// skipUnlessLong is for tests whose graphs must be large to pass a budget.
func skipUnlessLong(t *testing.T) {
	if !storetest.Long() {
		t.Skip("set BGQ_LONG")
	}
}

func crampedWorkDir(t *testing.T) workDir {
	skipUnlessLong(t)
	dir := newWorkDir(t)
	dir.writeGraph("g.tsv", storetest.Random(1, 9000, 7000, 700_000))
	dir.bgq("import g g.tsv")
	return dir
}

// sh runs a line of shell, and returns all that it printed.
func (dir workDir) sh(line string) (string, int) {
	out, err := dir.command("sh", "-c", line).CombinedOutput()
	return string(out), exitCode(err)
}

func (dir workDir) files() []string {
	return storetest.Must(filepath.Glob(filepath.Join(dir.path, "*")))
}

func TestTemporaryFilesGiveTheSameResults(t *testing.T) {
	t.Parallel()
	roomy, cramped := crampedWorkDir(t), crampedWorkDir(t)
	for _, line := range []string{
		"import g g.tsv --replace", "stats g --recount", "nodes g", "edges g --sort butterflies:desc,right",
		"generate g m --model cl --seed 1 --replace", "generate g m --model bter --seed 1 --replace",
	} {
		if out, code := cramped.sh("TMPDIR=missing bgq " + line + smallBudget); code != exitFailure || !strings.Contains(out, "temporary file in missing") {
			t.Errorf("%s needs no temporary file: exit %d: %.200s", line, code, out)
		}
		if strings.HasPrefix(line, "generate") {
			roomy.bgq(line)
			cramped.bgq(line + smallBudget)
			line = "export m"
		}
		if roomy.bgq(line) != cramped.bgq(line+smallBudget) {
			t.Errorf("%s depends on the budget", line)
		}
	}
	cramped.bgq("check")
}

func TestARefusalNamesABudgetThatIsEnough(t *testing.T) {
	t.Parallel()
	dir := crampedWorkDir(t)
	for _, line := range []string{"stats g", "nodes g --columns node,core", "edges g --columns wing --limit 1", "generate g m --model shuffle", "trials g --count 1", "compact", "backup copy.db"} {
		out, code := dir.sh("bgq " + line + " --memory 2MiB")
		needed := regexp.MustCompile(`needs about (\d+) MiB of memory, and --memory leaves 2 MiB`).FindStringSubmatch(out)
		if code != exitFailure || needed == nil {
			t.Fatalf("%s: exit %d: %.200s", line, code, out)
		}
		dir.bgq(line + " --memory " + needed[1] + "MiB")
	}
}

func TestAWorkbookTooLargeToWriteIsRefused(t *testing.T) {
	t.Parallel()
	out, code := crampedWorkDir(t).sh("bgq export g g.xlsx --memory 60MiB")
	if code != exitFailure || !strings.Contains(out, "needs about") {
		t.Errorf("exit %d: %.300s", code, out)
	}
}

func TestAProjectionTooLargeToSortIsRefused(t *testing.T) {
	skipUnlessLong(t)
	t.Parallel()
	dir := newWorkDir(t)
	var star strings.Builder
	for i := range 1_000_000 {
		fmt.Fprintf(&star, "hub\tone of a million leaves, number %d\n", i)
	}
	dir.write("star.tsv", []byte(star.String()))
	dir.bgq("import g star.tsv --no-header")
	out, code := dir.sh("ulimit -f 100000; bgq project g --side right --sort weight:desc --memory 200MiB")
	if code != exitFailure || !strings.Contains(out, "up to 499,999,500,000 pairs") || !strings.Contains(out, "TiB of temporary files") {
		t.Errorf("exit %d: %.300s", code, out)
	}
}

func TestCheckGoesOnPastAGraphThatIsTooLarge(t *testing.T) {
	t.Parallel()
	dir := newWorkDir(t)
	dir.writeGraph("wide.tsv", storetest.Complete(100_000, 1))
	dir.writeGraph("small.tsv", storetest.Complete(3, 3))
	for _, line := range []string{"import a wide.tsv", "import b small.tsv", "compare a b"} {
		dir.bgq(line)
	}
	for _, budget := range []string{"25MiB", "27MiB"} { // too little to read it, and to count it
		out, code := dir.sh("bgq check --memory " + budget)
		if code != exitFailure || !strings.Contains(out, "b\ttrue") || !strings.Contains(out, `could not check "a"`) || strings.Contains(out, "damage") {
			t.Errorf("in %s: exit %d: %s", budget, code, out)
		}
	}
}

// mapsFileIn reports whether a process's list of mappings has a nameless file in a folder, or in any for "".
func mapsFileIn(folder, maps string) bool {
	return regexp.MustCompile(regexp.QuoteMeta(folder) + `/(#\d+|\.bgq-\w+) \(deleted\)`).MatchString(maps)
}

func TestTemporaryFilesLieBesideTheCatalogAndVanish(t *testing.T) {
	t.Parallel()
	dir := crampedWorkDir(t)
	dir.bgq("stats g")
	before := dir.files()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		cmd := dir.command("bgq", strings.Fields("edges g --sort butterflies"+smallBudget)...)
		cmd.Env = append(os.Environ(), "TMPDIR=")
		storetest.Must(cmd.StdoutPipe()) // which is never read, so that the command cannot end
		check(t, cmd.Start())
		for maps := "none"; !mapsFileIn(dir.path, maps); time.Sleep(time.Millisecond) {
			maps = string(storetest.Must(os.ReadFile(fmt.Sprintf("/proc/%d/maps", cmd.Process.Pid))))
			if maps == "" {
				t.Fatal("it ended with no temporary file beside the catalog")
			}
		}
		check(t, cmd.Process.Signal(signal))
		if cmd.Wait() == nil || !slices.Equal(dir.files(), before) {
			t.Errorf("%v left %v", signal, dir.files())
		}
	}
}

func TestNoRoomForTemporaryFilesLosesNothing(t *testing.T) {
	t.Parallel()
	dir := crampedWorkDir(t)
	dir.bgq("stats g")
	old, files := dir.state(), dir.files()
	for line, bytes := range map[string]int{
		"import g g.tsv --replace" + smallBudget: 1 << 20, "stats g --recount" + smallBudget: 1 << 20,
		"edges g --sort right -o out.tsv" + smallBudget: 4 << 20, "backup - >/dev/null": 1 << 20, "export g g.xlsx": 1 << 20,
	} {
		out, code := dir.sh(fmt.Sprintf("ulimit -f %d; exec bgq %s", bytes/512, line))
		if code != exitFailure || !strings.Contains(out, "cannot write a temporary file") || !slices.Equal(dir.files(), files) {
			t.Errorf("%s: exit %d: %s", line, code, out)
		}
	}
	if dir.state() != old {
		t.Error("the catalog has changed")
	}
}

func TestAHangUpEndsACommandInGoodOrder(t *testing.T) {
	if signal.Ignored(syscall.SIGHUP) {
		t.Skip("the tests run under nohup")
	}
	t.Parallel()
	cmd := newWorkDir(t).command("bgq", "shell")
	stdin, stderr := storetest.Must(cmd.StdinPipe()), storetest.Must(cmd.StderrPipe())
	check(t, cmd.Start())
	fmt.Fprintln(stdin, "nonsense")
	storetest.Must(stderr.Read(make([]byte, 1)))
	check(t, cmd.Process.Signal(syscall.SIGHUP))
	if code := exitCode(cmd.Wait()); code != exitInterrupted {
		t.Errorf("exit %d", code)
	}
}

func TestTheShellGivesItsTemporaryFilesBack(t *testing.T) {
	t.Parallel()
	dir := crampedWorkDir(t)
	cmd := dir.command("bgq", strings.Fields("shell"+smallBudget)...)
	stdin, stdout := storetest.Must(cmd.StdinPipe()), storetest.Must(cmd.StdoutPipe())
	check(t, cmd.Start())
	fmt.Fprintln(stdin, "nodes g --limit 1\nstats g --columns edges --format tsv")
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if lines.Text() == "edges" {
			break
		}
	}
	maps := storetest.Must(os.ReadFile(fmt.Sprintf("/proc/%d/maps", cmd.Process.Pid)))
	check(t, errors.Join(stdin.Close(), cmd.Wait()))
	if mapsFileIn("", string(maps)) {
		t.Errorf("files of the first line are still mapped:\n%s", maps)
	}
}

func TestNoCapEndsInARuntimeAbort(t *testing.T) {
	skipUnlessLong(t) // nor can the race detector run under a cap
	t.Parallel()
	dir := newWorkDir(t)
	dir.writeGraph("g.tsv", storetest.Random(1, 400_000, 40_000, 3_000_000))
	dir.writeGraph("some.tsv", storetest.Random(2, 400_000, 40_000, 100_000))
	dir.writeGraph("hub.tsv", storetest.Complete(1, 1_000_000))
	for _, line := range []string{"import g g.tsv", "export g g.graphml", "import hub hub.tsv", "stats g", "cp g changed"} {
		dir.bgq(line)
	}
	for _, line := range []string{
		"edges hub --left 1", "nodes hub --left 1 --engine bitmap", "similar hub --right 1", "import n g.graphml --replace",
		"update changed --add some.tsv",
		"import n g.tsv --replace", "stats g --recount", "edges g --sort left_degree", "export g out.parquet", "check", "subgraph g s --core 2,2 --replace",
		"generate g m --model bter --replace", "generate g m --model shuffle --replace", "edges g --recount --columns wing", "nodes g --recount --columns birank",
	} {
		for _, mebibytes := range []int{256, 384} {
			out, code := dir.sh(fmt.Sprintf("ulimit -d %d; exec bgq -q %s >/dev/null", mebibytes<<10, line))
			if code != 0 && (code != exitFailure || !strings.Contains(out, "the process's limit of")) {
				t.Errorf("%s under %d MiB: exit %d: %.300s", line, mebibytes, code, out)
			}
		}
	}
}
