package build

// Numbering nodes costs more than parsing rows, so it is done in the background, a
// job of many rows at a time. A job numbers its left side and then its right side, each
// when the job before has done so. The two sides thus work at once, and each meets its
// labels in the order of the file.

import (
	"cmp"

	"github.com/bgq/bgq/store"
)

// JobRows is the most rows in a job. Only tests change it.
var JobRows = 1 << 13

// maxJobs bounds the jobs that have been started and not collected.
const maxJobs = 6

// A job holds either edges between ids, which it turns into nodes where they lie, or rows.
type job struct {
	edges [][]store.Edge

	rows []queuedRow
	// labels has those of all the rows, and nodes those of the labels. A side's nodes
	// stop short at a label that fails, for the reason in errs.
	labels [2][]string
	nodes  [2][]uint32
	errs   [2]error

	// done is closed once a side is numbered, and counts then has its number of nodes.
	done   [2]chan struct{}
	counts [2]int
}

type queuedRow struct {
	line   int
	labels [2]int32 // how many
}

// A queue is the part of a Builder that keeps its jobs.
type queue struct {
	filling *job
	started []*job
	spare   []*job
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
	if b.filling == nil {
		b.filling = b.newJob()
	}
	j := b.filling
	j.rows = append(j.rows, queuedRow{line, [2]int32{int32(len(left)), int32(len(right))}})
	for side, labels := range [2][]string{left, right} {
		list := &j.labels[b.listOf(side)]
		for _, label := range labels {
			*list = append(*list, label)
		}
	}
	if max(len(j.labels[store.Left]), len(j.labels[store.Right])) >= JobRows {
		b.startRows()
	}
	return b.failure
}

// Flush adds all that is queued. It returns the first error, and the line of its row.
func (b *Builder) Flush() (line int, err error) {
	b.startRows()
	for len(b.started) > 0 {
		b.collectOldest()
	}
	return b.failedLine, b.failure
}

// listOf returns which of a job's lists has a side's labels. Sides that share their nodes share a list.
func (b *Builder) listOf(side int) int {
	if b.isUndirected() {
		return 0
	}
	return side
}

func (b *Builder) newJob() *job {
	if len(b.spare) == 0 {
		return new(job)
	}
	j := b.spare[len(b.spare)-1]
	b.spare = b.spare[:len(b.spare)-1]
	*j = job{rows: j.rows[:0], labels: [2][]string{j.labels[0][:0], j.labels[1][:0]}, nodes: j.nodes}
	return j
}

func (b *Builder) startRows() {
	if b.filling != nil {
		b.start(b.filling)
		b.filling = nil
	}
}

// queueIDs adds edges whose ends are ids.
func (b *Builder) queueIDs(edges [][]store.Edge) {
	b.startRows()
	j := b.newJob()
	j.edges = edges
	b.start(j)
}

func (b *Builder) start(j *job) {
	var before [2]chan struct{}
	if len(b.started) > 0 {
		before = b.started[len(b.started)-1].done
	}
	j.done = [2]chan struct{}{make(chan struct{}), make(chan struct{})}
	b.started = append(b.started, j)
	go func() {
		for side, index := range b.sides {
			if before[side] != nil {
				<-before[side]
			}
			if b.listOf(side) == side {
				for _, edges := range j.edges {
					index.idsToNodes(edges, store.Side(side))
				}
				j.nodes[side], j.errs[side] = index.byLabels(j.nodes[side][:0], j.labels[side])
				j.counts[side] = index.count()
			}
			close(j.done[side])
		}
	}()
	if len(b.started) > maxJobs {
		b.collectOldest()
	}
}

func (b *Builder) collectOldest() {
	j := b.started[0]
	<-j.done[store.Right]
	b.counts = [2]int{j.counts[store.Left], j.counts[b.listOf(1)]}
	for _, edges := range j.edges {
		b.failure = cmp.Or(b.failure, b.addBatch(edges))
	}
	if b.failure == nil {
		b.failedLine, b.failure = b.addRows(j)
	}
	b.started, b.spare = b.started[1:], append(b.spare, j)
}

func (b *Builder) addRows(j *job) (line int, err error) {
	rest := j.nodes
	for _, row := range j.rows {
		var ends [2][]uint32
		for side, count := range row.labels {
			list := b.listOf(side)
			if len(rest[list]) < int(count) {
				return row.line, j.errs[list]
			}
			ends[side], rest[list] = rest[list][:count], rest[list][count:]
		}
		for _, left := range ends[store.Left] {
			for _, right := range ends[store.Right] {
				if err := b.Add(store.Edge{Left: left, Right: right}); err != nil {
					return row.line, err
				}
			}
		}
	}
	return 0, nil
}
