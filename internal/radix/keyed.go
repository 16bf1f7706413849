package radix

// A KeyedRow stands for a row of some list, under a key to sort by.
type KeyedRow struct {
	Key uint64
	Row int
}

// SortByKey sorts by key, and leaves equal keys in their order. It overwrites spare, which is as long.
// There is a pass only for the bits in which the keys differ.
func SortByKey(items, spare []KeyedRow) {
	var differing uint64
	for _, item := range items {
		differing |= item.Key ^ items[0].Key
	}
	from, to := items, spare
	for shift := range digits(differing) {
		var next [digitMask + 1]int
		for _, item := range from {
			next[item.Key>>shift&digitMask]++
		}
		countsToStarts(&next)
		for _, item := range from {
			place := &next[item.Key>>shift&digitMask]
			to[*place] = item
			*place++
		}
		from, to = to, from
	}
	copy(items, from)
}
