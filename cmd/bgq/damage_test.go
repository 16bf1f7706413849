//go:build unix

package main

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bgq/bgq/store/storetest"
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

// A lineResult is what one line of a script printed, and its error.
type lineResult struct{ out, err string }

// runScript runs lines in one shell, which must end by itself.
func (dir workDir) runScript(lines []string) (results []lineResult, crash error) {
	stdout, stderr, code := dir.run(strings.Join(lines, "\n--version\n"), "shell", "--wait", "0")
	if code != 0 && code != 1 {
		return nil, fmt.Errorf("exit %d: %.300s", code, stderr)
	}
	for i, out := range strings.Split(stdout, "bgq "+version()+"\n") {
		_, err, _ := strings.Cut(stderr, fmt.Sprintf("bgq: line %d: ", 2*i+1))
		err, _, _ = strings.Cut(err, "\n")
		results = append(results, lineResult{out, err})
	}
	return results, nil
}

const pageSize = 16 << 10

// damage flips a bit or cuts the file short. Most of a page is padding or checked
// values, so a third of the flips aim at the start of one, where bbolt's own
// unchecked pointers and lengths are.
func damage(random *rand.Rand, sound []byte) (data []byte, what string) {
	at := random.IntN(len(sound))
	kind := random.IntN(9)
	switch {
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
	t.Parallel()
	const parts = 2
	base := stockedWorkDir(t, 700)
	sound := base.read("bgq.db")
	want, err := base.runScript(damageScript)
	if err != nil || len(want) != len(damageScript) || slices.ContainsFunc(want, func(o lineResult) bool { return o.err != "" }) {
		t.Fatalf("the script fails on a sound catalog: %v, %.200q", err, want)
	}
	for part := range parts {
		t.Run(fmt.Sprint(part), func(t *testing.T) {
			t.Parallel()
			dir, random := newWorkDir(t), rand.New(rand.NewPCG(1, uint64(part)))
			dir.write("other.tsv", base.read("other.tsv"))
			dir.write("few.tsv", base.read("few.tsv"))
			tries, noticed := campaignSize(40, 1000)/parts, 0
			for range tries {
				data, what := damage(random, sound)
				dir.write("bgq.db", data)
				got, err := dir.runScript(damageScript)
				if err != nil {
					t.Errorf("%s: %v", what, err)
					continue
				}
				if got[0].err != "" {
					noticed++
				}
				if err := compareResults(got, want); err != nil {
					t.Errorf("%s: %v", what, err)
				}
			}
			t.Logf("check reported %d faults of %d", noticed, tries)
			if noticed < tries/4 {
				t.Error("too few faults hit anything")
			}
		})
	}
}

func TestACircleOfPagesIsDamage(t *testing.T) {
	t.Parallel()
	dir := newWorkDir(t)
	dir.writeGraph("g.tsv", storetest.Random(1, 2000, 2000, 10_000))
	dir.bgq("import g g.tsv")
	sound := dir.read("bgq.db")
	// A page of bbolt starts with its number, flags and count of elements. Each
	// element of a branch has 16 bytes, and ends in the number of a child.
	const flagsAt, countAt, firstChildAt, branchFlag = 8, 10, 24, 1
	order := binary.NativeEndian
	pointAt := func(branch []byte, target uint64) {
		for i := range int(order.Uint16(branch[countAt:])) {
			order.PutUint64(branch[firstChildAt+16*i:], target)
		}
	}
	for _, target := range []string{"itself", "its parent"} {
		data := slices.Clone(sound)
		for number := range uint64(len(sound) / pageSize) {
			if order.Uint64(sound[number*pageSize:]) != number || order.Uint16(sound[number*pageSize+flagsAt:]) != branchFlag {
				continue
			}
			branch := data[number*pageSize:][:pageSize]
			childNumber := order.Uint64(branch[firstChildAt:])
			pointAt(branch, number)
			if target == "its parent" {
				copy(data[childNumber*pageSize+flagsAt:], branch[flagsAt:])
				pointAt(branch, childNumber)
			}
		}
		dir.write("bgq.db", data)
		for _, line := range []string{"check", "export g", "stats g", "nodes g --left 1 --engine bitmap", "similar g --left 1"} {
			_, stderr, code := dir.run("", strings.Fields(line)...)
			if code != exitFailure || !strings.Contains(stderr, "damage") || strings.Contains(stderr, "internal error") {
				t.Errorf("a branch points at %s, and %s gives exit %d: %.300s", target, line, code, stderr)
			}
		}
	}
}

// A graph whose record cannot be read is gone after compact.
var namesDamage = regexp.MustCompile("damage|catalog|no graph named")

// compareResults returns what is wrong with the results of damageScript, if anything.
func compareResults(got, want []lineResult) error {
	answered, last := map[string]bool{}, len(got)-1
	for i, line := range damageScript {
		expected, understood := want[i].out, namesDamage.MatchString(got[i].err)
		if i == last && got[last-1].err != "" {
			expected = want[slices.Index(damageScript, line)].out
		}
		switch {
		case got[i].err == "" && got[i].out != expected:
			return fmt.Errorf("%s gives a wrong answer: %.200q", line, got[i].out)
		case got[i].err == "":
			answered[line] = i < len(got)-2
		case !understood || strings.Contains(got[i].err, "locked") || strings.Contains(got[i].err, "internal error"):
			return fmt.Errorf("%s gives an unclear error: %s", line, got[i].err)
		case got[0].err == "":
			return fmt.Errorf("check passes, but %s fails: %s", line, got[i].err)
		case answered[line]:
			return fmt.Errorf("%s worked before a write and fails after: %s", line, got[i].err)
		}
	}
	return nil
}
