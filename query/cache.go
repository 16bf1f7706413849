package query

import (
	"sync"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/dgraph-io/ristretto/v2"

	"github.com/bgq/bgq/store"
)

// A cache keeps parsed bitmaps, and the nodes' edges counted from them, across queries.
type cache struct {
	limit int64

	mutex sync.Mutex
	items *ristretto.Cache[uint64, cacheItem] // made when first needed
	// revisions numbers the revisions seen. A key holds that number, so an item of
	// another revision cannot be served.
	revisions map[revisionKey]uint64
}

// A revisionKey includes its time because a restored backup can reach the same
// version by other changes.
type revisionKey struct {
	store.Version
	modified int64
}

type cacheItem struct {
	bitmap *roaring.Bitmap
	edges  *incidentEdges
}

type cacheItemKind uint64

const (
	bitmapItem cacheItemKind = iota
	edgesItem
)

// bytes estimates the heap that an item keeps alive, from above.
func (i cacheItem) bytes() int64 {
	if i.edges != nil {
		return 200 + 14*int64(len(i.edges.neighbors))
	}
	if i.bitmap.IsEmpty() {
		return 300
	}
	containers := min(i.bitmap.GetCardinality(), uint64(i.bitmap.Maximum()>>16)+1)
	return int64(300 + 64*containers + i.bitmap.GetSizeInBytes()*9/8)
}

// A revisionCache is the part of the cache for one revision of one graph.
type revisionCache struct {
	items  *ristretto.Cache[uint64, cacheItem] // nil if there is no cache
	number uint64
	nodes  [2]int
}

func (c *cache) forRevision(info store.Info) revisionCache {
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
		c.items, err = ristretto.NewCache(&ristretto.Config[uint64, cacheItem]{
			NumCounters: min(max(10*items, 1<<10), 1<<19), MaxCost: c.limit, BufferItems: 64,
		})
		if err != nil {
			return part
		}
		c.revisions = map[revisionKey]uint64{}
	}
	key := revisionKey{info.Version, info.Modified.UnixNano()}
	if c.revisions[key] == 0 {
		c.revisions[key] = uint64(len(c.revisions) + 1)
	}
	part.items, part.number = c.items, c.revisions[key]
	return part
}

func (c *cache) bytesUsed() int64 {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.items == nil {
		return 0
	}
	return c.limit - c.items.RemainingCost()
}

func (c *cache) close() { c.items.Close() }

// key keeps what varies most in the low bits, which ristretto's counters use.
func (r revisionCache) key(kind cacheItemKind, n node) uint64 {
	return r.number<<34 | uint64(n.number)<<2 | uint64(kind)<<1 | uint64(n.side)
}

func (r revisionCache) get(kind cacheItemKind, n node) (cacheItem, bool) {
	return r.items.Get(r.key(kind, n))
}

func (r revisionCache) put(kind cacheItemKind, n node, i cacheItem) {
	if r.items != nil {
		r.items.Set(r.key(kind, n), i, i.bytes())
	}
}
