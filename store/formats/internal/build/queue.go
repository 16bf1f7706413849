package build

// Numbering nodes costs more than parsing rows, so it is done in the background, a
// job of many rows at a time. A job numbers its left side and then its right side, each
// when the job before has done so. The two sides thus work at once, and each meets its
// labels in the order of the file.

import (
	"cmp"

	"github.com/bgq/bgq/internal/tempfile"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// JobLabels is how many labels of a side start a job. Only tests change it.
var JobLabels = 1 << 13

const (
	// jobBytes of long labels start one too.
	jobBytes = 1 << 20
	// maxJobs bounds the jobs that have been started and not collected.
	maxJobs = 8
)

// A job holds either edges between ids, which it turns into nodes where they lie, or rows.
type job struct {
	edges [][]store.Edge
	runs  []rowRun
	sides [2]jobSide
}

// A rowRun is rows on consecutive lines that have equally many labels for each side.
type rowRun struct {
	line, rows    int
	lefts, rights int
}

type jobSide struct {
	labels labelList
	// done is closed once the rest is set.
	done chan struct{}
	// nodes stops short at a label that fails, for the reason in err.
	nodes []uint32
	err   error
	count int // of all the side's nodes
	taken int // of nodes, by the rows added
}

// A labelList keeps copies of labels, so that a reader can use its buffer again.
type labelList struct {
	text []byte
	ends []int
}

func (l *labelList) len() int { return len(l.ends) }

func (l *labelList) at(i int) string {
	start := 0
	if i > 0 {
		start = l.ends[i-1]
	}
	return text.View(l.text[start:l.ends[i]])
}

func (l *labelList) add(labels []string) {
	all, ends := l.text, l.ends
	for _, label := range labels {
		all = append(all, label...)
		ends = append(ends, len(all))
	}
	l.text, l.ends = all, ends
}

// A queue is the part of a Builder that keeps its jobs.
type queue struct {
	filling job
	started []*job
	// counts has each side's nodes as of the last job collected.
	counts [2]int
	// failure is the first error, which the row on failedLine caused.
	failure    error
	failedLine int
}

// QueueRow adds an edge from each of a row's left labels to each of its right labels.
// Until Flush, the Builder takes only more rows and numeric lines. An error may be
// that of an earlier row: Flush tells which.
func (b *Builder) QueueRow(line int, left, right []string) error {
	return b.queueRun(rowRun{line, 1, len(left), len(right)}, left, right)
}

// QueuePairs is QueueRow for rows on consecutive lines that have one label for each side.
func (b *Builder) QueuePairs(line int, left, right []string) error {
	if b.isUndirected() {
		for i := range left {
			_ = b.QueueRow(line+i, left[i:i+1], right[i:i+1]) // the failure stays
		}
	} else if len(left) > 0 {
		return b.queueRun(rowRun{line, len(left), 1, 1}, left, right)
	}
	return b.failure
}

func (b *Builder) queueRun(run rowRun, left, right []string) error {
	j := &b.filling
	j.runs = append(j.runs, run)
	j.sides[store.Left].labels.add(left)
	j.sides[b.listOf(store.Right)].labels.add(right)
	lefts, rights := &j.sides[store.Left].labels, &j.sides[store.Right].labels
	if max(lefts.len(), rights.len()) >= JobLabels || len(lefts.text)+len(rights.text) >= jobBytes {
		b.startJob()
	}
	return b.failure
}

// queueIDs adds edges whose ends are ids.
func (b *Builder) queueIDs(edges [][]store.Edge) {
	b.startJob()
	b.filling.edges = edges
	b.startJob()
}

// Flush adds all that is queued. It returns the first error, and the line of its row.
func (b *Builder) Flush() (line int, err error) {
	b.startJob()
	for len(b.started) > 0 {
		b.collectOldest()
	}
	return b.failedLine, b.failure
}

// listOf returns which of a job's sides has the labels of a side. Sides that share their nodes share a list.
func (b *Builder) listOf(side store.Side) store.Side {
	if b.isUndirected() {
		return store.Left
	}
	return side
}

// startJob starts the job that is being filled, unless it is empty.
func (b *Builder) startJob() {
	j := b.filling
	if len(j.runs)+len(j.edges) == 0 {
		return
	}
	var previous *job
	if len(b.started) > 0 {
		previous = b.started[len(b.started)-1]
	}
	j.sides[store.Left].done, j.sides[store.Right].done = make(chan struct{}), make(chan struct{})
	b.started, b.filling = append(b.started, &j), job{}
	tempfile.Go(func() { b.number(&j, previous) })
	if len(b.started) > maxJobs {
		b.filling = b.collectOldest().emptied()
	}
}

func (b *Builder) number(j, previous *job) {
	for _, s := range store.Sides() {
		if previous != nil {
			<-previous.sides[s].done
		}
		side, index := &j.sides[s], b.sides[s]
		if b.listOf(s) == s {
			for _, edges := range j.edges {
				index.idsToNodes(edges, s)
			}
			side.nodes, side.err = index.byLabels(side.nodes, &side.labels)
			side.count = index.count()
		}
		close(side.done)
	}
}

// emptied returns a job with nothing in it but this one's room.
func (j *job) emptied() job {
	empty := job{runs: j.runs[:0]}
	for s, side := range j.sides {
		empty.sides[s] = jobSide{labels: labelList{side.labels.text[:0], side.labels.ends[:0]}, nodes: side.nodes[:0]}
	}
	return empty
}

func (b *Builder) collectOldest() *job {
	j := b.started[0]
	<-j.sides[store.Right].done
	b.counts = [2]int{j.sides[store.Left].count, j.sides[b.listOf(store.Right)].count}
	for _, edges := range j.edges {
		b.failure = cmp.Or(b.failure, b.addBatch(edges))
	}
	if b.failure == nil {
		b.failedLine, b.failure = b.addRows(j)
	}
	b.started = b.started[1:]
	return j
}

func (b *Builder) addRows(j *job) (line int, err error) {
	left, right := &j.sides[store.Left], &j.sides[b.listOf(store.Right)]
	for _, run := range j.runs {
		lefts, leftErr := left.take(run.rows * run.lefts)
		rights, rightErr := right.take(run.rows * run.rights)
		wholeLeft, wholeRight := len(lefts)/run.lefts, len(rights)/run.rights
		for row := range min(wholeLeft, wholeRight) {
			for _, l := range lefts[row*run.lefts:][:run.lefts] {
				for _, r := range rights[row*run.rights:][:run.rights] {
					if err := b.Add(store.Edge{Left: l, Right: r}); err != nil {
						return run.line + row, err
					}
				}
			}
		}
		if leftErr != nil && wholeLeft <= wholeRight {
			return run.line + wholeLeft, leftErr
		} else if rightErr != nil {
			return run.line + wholeRight, rightErr
		}
	}
	return 0, nil
}

// take returns the next nodes, or as many as there are and the reason why there are no more.
func (s *jobSide) take(count int) ([]uint32, error) {
	rest := s.nodes[s.taken:]
	if len(rest) < count {
		return rest, s.err
	}
	s.taken += count
	return rest[:count], nil
}
