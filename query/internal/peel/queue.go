package peel

import "math/bits"

// A queue hands out numbered items, lowest count first, while their counts
// fall. No count falls below the level, which is that of the last items taken.
//
// It is a radix heap (Ahuja, Mehlhorn, Orlin and Tarjan, 1990). Bucket b holds
// the items whose counts differ from the level in the last b bits only, so an
// item moves at most once for each bit, however often it is lowered.
type queue[Count uint32 | uint64] struct {
	counts []Count
	level  Count
	// An item that moves leaves its old entry behind. It has been removed by
	// the time that bucket is opened.
	buckets [65][]uint32
}

// push adds an item whose count is set.
func (q *queue[Count]) push(item uint32) {
	b := bits.Len64(uint64(q.counts[item] ^ q.level))
	q.buckets[b] = append(q.buckets[b], item)
}

// lower subtracts from the counts of items that are not removed.
func (q *queue[Count]) lower(by Count, items ...uint32) {
	counts, level := q.counts, q.level
	for _, item := range items {
		old := counts[item]
		count := old - min(by, old-level)
		counts[item] = count
		// This holds if the highest bit that differed from the level has changed.
		if count^level < count^old {
			q.push(item)
		}
	}
}

// take returns between one and n items of the lowest count, which becomes the
// level. The queue must not be empty. The caller must remove the items before
// it lowers any count, which also overwrites the slice.
func (q *queue[Count]) take(n int) []uint32 {
	for b := 1; !q.hasMoreAtLevel(); b++ {
		q.open(b)
	}
	lowest := q.buckets[0]
	rest := max(len(lowest)-n, 0)
	q.buckets[0] = lowest[:rest]
	return lowest[rest:]
}

func (q *queue[Count]) hasMoreAtLevel() bool { return len(q.buckets[0]) > 0 }

// remove marks an item with the highest value of its type, which no count reaches.
func (q *queue[Count]) remove(item uint32) { q.counts[item] = ^Count(0) }

func (q *queue[Count]) removed(item uint32) bool { return q.counts[item] == ^Count(0) }

// appendRemaining moves the items that are not removed to the end of kept,
// which lies before them in the same array.
func (q *queue[Count]) appendRemaining(kept, items []uint32) []uint32 {
	n := len(kept)
	kept = kept[:n+len(items)]
	for _, item := range items {
		if !q.removed(item) {
			kept[n] = item
			n++
		}
	}
	return kept[:n]
}

// open raises the level to the lowest count in a bucket, which spreads its
// items over the buckets below.
func (q *queue[Count]) open(b int) {
	items := q.buckets[b]
	q.buckets[b] = items[:0]
	lowest := ^Count(0)
	for _, item := range items {
		lowest = min(lowest, q.counts[item])
	}
	for _, item := range items {
		if !q.removed(item) {
			q.level = lowest
			q.push(item)
		}
	}
}
