//go:build unix

package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/bgq/bgq/store/storetest"
)

func TestEightProcessesLoseNoUpdate(t *testing.T) {
	t.Parallel()
	const processes, rounds = 8, 8
	dir := newWorkDir(t)
	dir.write("first.csv", []byte("left,right\n1,1\n"))
	dir.bgq("import g first.csv")
	dir.bgq("generate g twin --model cl")
	others := []string{"stats g", "stats g --recount", "edges g", "compact", "regen twin", "cp g copy --replace", "check", "nodes g --left 1"}
	var group sync.WaitGroup
	for left := range processes {
		group.Go(func() {
			for right := range rounds {
				edge := fmt.Sprintf("left,right\n%d,%d\n", left+1, right+1)
				for _, line := range []string{"update g --add -", others[(left+right)%len(others)]} {
					_, stderr, code := dir.run(edge, strings.Fields(line)...)
					if code != 0 {
						t.Errorf("%s: exit %d: %s", line, code, stderr)
					}
				}
			}
		})
	}
	group.Wait()
	got := dir.bgq("compare g g --limit 1 --columns edges,butterflies") + dir.bgq("ls --columns revision --where name=='g'")
	if got != "edges\tbutterflies\n64\t784\nrevision\n64\n" {
		t.Errorf("got %q", got)
	}
	dir.state()
}

func TestOfEightProcessesOneUpgrades(t *testing.T) {
	t.Parallel()
	dir := formatOneWorkDir(t)
	said := make([]string, 8)
	var group sync.WaitGroup
	for i := range said {
		group.Go(func() {
			line := []string{"update empty --add -", "update empty --add -", "edges papers", "compact"}[i%4]
			var code int
			_, said[i], code = dir.run(fmt.Sprintf("left,right\n%d,1\n", i), strings.Fields(line)...)
			if code != 0 {
				t.Errorf("%s: exit %d: %s", line, code, said[i])
			}
		})
	}
	group.Wait()
	edges := dir.bgq("ls --columns edges --where name=='empty'")
	if edges != "edges\n4\n" || strings.Count(strings.Join(said, ""), "was upgraded") != 1 {
		t.Errorf("got %q, with %q", edges, said)
	}
	dir.state()
}

// The other process completes many updates in the time that one large write takes
// to prepare, so a write that only tried again would never finish.
func TestLargeWritesFinishAmidSmallUpdates(t *testing.T) {
	t.Parallel()
	const side = 400
	dir := newWorkDir(t)
	dir.writeGraph("half.tsv", storetest.Complete(side, side/2))
	dir.writeGraph("whole.tsv", storetest.Complete(side, side))
	dir.write("one.csv", []byte("left,right\nx,y\n"))
	dir.bgq("import g half.tsv")
	shell := dir.command("bgq", "shell", "--format", "jsonl", "--quiet")
	stdin, err1 := shell.StdinPipe()
	stdout, err2 := shell.StdoutPipe()
	check(t, errors.Join(err1, err2, shell.Start()))
	answers := bufio.NewScanner(stdout)
	addAndRemove := func() bool {
		_, err := io.WriteString(stdin, "update g --add one.csv\nupdate g --remove one.csv\n")
		return err == nil && answers.Scan() && answers.Scan()
	}
	if !addAndRemove() {
		t.Fatal("the shell does not answer")
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var updater sync.WaitGroup
	updater.Go(func() {
		for answered := true; answered && ctx.Err() == nil; {
			answered = addAndRemove()
		}
	})
	dir.bgq("update g --add whole.tsv")
	dir.bgq("subgraph g strong --where butterflies>0")
	stop()
	updater.Wait()
	check(t, errors.Join(stdin.Close(), shell.Wait()))
	got := dir.bgq("ls --columns name,edges")
	if got != fmt.Sprintf("name\tedges\ng\t%d\nstrong\t%[1]d\n", side*side) {
		t.Errorf("got %q", got)
	}
	dir.state()
}
