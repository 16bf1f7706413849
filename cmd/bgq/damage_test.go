//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

var (
	reads = []string{
		"stats a", "degrees a", "edges a --right 1", "nodes a --left 1 --left 2 --engine bitmap", "similar a --left 3", "edges a",
		"export a", "export b", "export twin", "stats twin", "stats b --engine sweep",
	}
	// Nothing before the update depends on whether the writes before it succeed.
	damageScript = slices.Concat([]string{"check --columns name", "ls", "regen twin --dry-run"}, reads,
		[]string{"import new other.tsv", "cp a copy"}, reads, []string{"compact -o /dev/null"}, reads, []string{"update a --add few.tsv", "edges a"})
)

// An outcome is what one line of a script printed, and its error.
type outcome struct{ out, err string }

// runScript runs lines in one shell, which must end by itself.
func (f folder) runScript(lines []string) (outcomes []outcome, crash string) {
	stdout, stderr, code := f.try(strings.Join(lines, "\n--version\n"), "shell", "--wait", "0")
	if code != 0 && code != 1 {
		return nil, fmt.Sprintf("exit %d: %.300s", code, stderr)
	}
	for i, out := range strings.Split(stdout, "bgq "+version()+"\n") {
		_, err, _ := strings.Cut(stderr, fmt.Sprintf("bgq: line %d: ", 2*i+1))
		err, _, _ = strings.Cut(err, "\n")
		outcomes = append(outcomes, outcome{out, err})
	}
	return outcomes, ""
}

// damage flips a bit or cuts the file short. Most of a page is padding or checked
// values, so a third of the flips aim at the start of one, where bbolt's own
// unchecked pointers and lengths are.
func damage(random *rand.Rand, sound []byte) (data []byte, what string) {
	const pageSize = 16 << 10
	at := random.IntN(len(sound))
	switch kind := random.IntN(9); {
	case kind == 0:
		return sound[:at], fmt.Sprint("cut at ", at)
	case kind <= 3:
		at = at/pageSize*pageSize + random.IntN(96)
	default:
		for sound[at] == 0 {
			at = random.IntN(len(sound))
		}
	}
	data, bit := slices.Clone(sound), random.IntN(8)
	data[at] ^= 1 << bit
	return data, fmt.Sprintf("bit %d of byte %d of page %d", bit, at%pageSize, at/pageSize)
}

func TestDamageIsReportedAndNeverServed(t *testing.T) {
	const parts = 2
	base := stockedFolder(t, 700)
	sound := base.read("bgq.db")
	want, _ := base.runScript(damageScript)
	if i := slices.IndexFunc(want, func(o outcome) bool { return o.err != "" }); i >= 0 || len(want) != len(damageScript) {
		t.Fatalf("the script fails on a sound catalog at line %d", i)
	}
	var crashes, noticed atomic.Int64
	t.Cleanup(func() {
		t.Logf("%d faults were reported, and %d crashed", noticed.Load(), crashes.Load())
		if crashes.Load() > 5 || noticed.Load() < int64(trials(1000)/4) {
			t.Fail()
		}
	})
	for part := range parts {
		t.Run(fmt.Sprint(part), func(t *testing.T) {
			t.Parallel()
			f, random := newFolder(t), rand.New(rand.NewPCG(1, uint64(part)))
			f.write("other.tsv", base.read("other.tsv"))
			f.write("few.tsv", base.read("few.tsv"))
			for range trials(1000) / parts {
				data, what := damage(random, sound)
				f.write("bgq.db", data)
				got, crash := f.runScript(damageScript)
				if crash != "" {
					f.write("bgq.db", data)
					if _, stderr, code := f.try("", "check"); code != 1 || !strings.Contains(crash, "stack") {
						t.Errorf("%s: %s; and check gives exit %d: %.300s", what, crash, code, stderr)
					}
					crashes.Add(1)
					continue
				}
				if got[0].err != "" {
					noticed.Add(1)
				}
				if fault := judge(got, want); fault != "" {
					t.Errorf("%s: %s", what, fault)
				}
			}
		})
	}
}

// A graph whose record cannot be read is gone after compact.
var explained = regexp.MustCompile("damage|catalog|no graph named")

// judge returns what is wrong with the outcomes of damageScript, if anything.
func judge(got, want []outcome) string {
	answered := map[string]bool{}
	for i, line := range damageScript {
		expected, understood := want[i].out, explained.MatchString(got[i].err)
		if last := len(got) - 1; i == last && got[last-1].err != "" {
			expected = want[slices.Index(damageScript, line)].out
		}
		switch {
		case got[i].err == "" && got[i].out != expected:
			return fmt.Sprintf("%s gives a wrong answer: %.200q", line, got[i].out)
		case got[i].err == "":
			answered[line] = i < len(got)-2
		case !understood || strings.Contains(got[i].err, "locked"):
			return fmt.Sprintf("%s gives an unclear error: %s", line, got[i].err)
		case got[0].err == "":
			return fmt.Sprintf("check passes, but %s fails: %s", line, got[i].err)
		case answered[line]:
			return fmt.Sprintf("%s worked before a write and fails after: %s", line, got[i].err)
		}
	}
	return ""
}
