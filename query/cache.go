package query

import (
	"sync"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/dgraph-io/ristretto/v2"

	"github.com/bgq/bgq/store"
)

// A cache keeps parsed bitmaps, and the stars counted from them, across queries.
type cache struct {
	limit int64

	mutex sync.Mutex
	items *ristretto.Cache[uint64, item] // made when first needed
	// revisions numbers the revisions seen. A key holds that number, so an item of
	// another revision cannot be served.
	revisions map[revision]uint64
}

// A revision includes its time because a restored backup can reach the same
// version by other changes.
type revision struct {
	store.Version
	modified int64
}

type item struct {
	bitmap *roaring.Bitmap
	star   *star
}

type itemKind uint64

const (
	bitmapItem itemKind = iota
	starItem
)

// bytes estimates the heap that an item keeps alive, from above.
func (i item) bytes() int64 {
	if i.star != nil {
		return 200 + 14*int64(len(i.star.neighbors))
	}
	if i.bitmap.IsEmpty() {
		return 300
	}
	containers := min(i.bitmap.GetCardinality(), uint64(i.bitmap.Maximum()>>16)+1)
	return int64(300 + 64*containers + i.bitmap.GetSizeInBytes()*9/8)
}

// A revisionCache is the part of the cache for one revision of one graph.
type revisionCache struct {
	items  *ristretto.Cache[uint64, item] // nil if there is no cache
	number uint64
	nodes  [2]int
}

func (c *cache) of(info store.Info) revisionCache {
	part := revisionCache{nodes: info.Nodes}
	if c.limit <= 0 {
		return part
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.items == nil {
		// Ristretto wants ten counters for each item that fits. They are cleared at the
		// start, so too many would slow a single query down.
		items := min(2*int64(info.Nodes[store.Left]+info.Nodes[store.Right]), c.limit/400)
		var err error
		c.items, err = ristretto.NewCache(&ristretto.Config[uint64, item]{
			NumCounters: min(max(10*items, 1<<10), 1<<19), MaxCost: c.limit, BufferItems: 64,
		})
		if err != nil {
			return part
		}
		c.revisions = map[revision]uint64{}
	}
	key := revision{info.Version, info.Modified.UnixNano()}
	if c.revisions[key] == 0 {
		c.revisions[key] = uint64(len(c.revisions) + 1)
	}
	part.items, part.number = c.items, c.revisions[key]
	return part
}

func (c *cache) held() int64 {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.items == nil {
		return 0
	}
	return c.limit - c.items.RemainingCost()
}

func (c *cache) close() { c.items.Close() }

// key keeps what varies most in the low bits, which ristretto's counters use.
func (r revisionCache) key(kind itemKind, n node) uint64 {
	return r.number<<34 | uint64(n.number)<<2 | uint64(kind)<<1 | uint64(n.side)
}

func (r revisionCache) get(kind itemKind, n node) (item, bool) { return r.items.Get(r.key(kind, n)) }

func (r revisionCache) put(kind itemKind, n node, i item) {
	if r.items != nil {
		r.items.Set(r.key(kind, n), i, i.bytes())
	}
}
