package gen

import (
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func (db *testCatalog) blocks(name string) (blocks [2][]uint32, err error) {
	err = db.engine.Catalog().View(db.ctx, name, func(v *store.View) error {
		blocks, err = Blocks(v)
		return err
	})
	return blocks, err
}

// cliques returns complete graphs of three by four nodes. BTER draws such a graph with
// exactly those as its blocks.
func cliques(count int) *store.Graph {
	var edges []store.Edge
	for i := range uint32(12 * count) {
		edges = append(edges, store.Edge{Left: i / 4, Right: i/12*4 + i%4})
	}
	return storetest.Numbered(3*count, 4*count, edges)
}

func TestBlocksAreWhereTheEdgesAreAndFollowRegeneration(t *testing.T) {
	db := newTestCatalog(t, cliques(20))
	db.generate("source", "twin", Options{Seed: 1})
	before := storetest.Must(db.blocks("twin"))
	for _, count := range []int{20, 30, 10} {
		db.put("source", cliques(count))
		db.regenerate("twin", RegenOptions{})
		g, blocks := db.load("twin"), storetest.Must(db.blocks("twin"))
		edges := map[uint32]int{}
		for e := range g.Edges() {
			if block := blocks[store.Left][e.Left]; block == blocks[store.Right][e.Right] {
				edges[block]++
			}
		}
		for block, inside := range edges {
			if block == 0 || inside != 12 || len(edges) != count {
				t.Fatalf("%d cliques: the blocks hold %v edges", count, edges)
			}
		}
		if count == 30 && blocks[store.Left][0] != before[store.Left][0] {
			t.Errorf("block %d has become %d", before[store.Left][0], blocks[store.Left][0])
		}
	}
}

func TestANodeThatAnUpdateAddsIsInNoBlock(t *testing.T) {
	db := newTestCatalog(t, cliques(2))
	db.generate("source", "twin", Options{Seed: 1})
	db.update("twin", nil, storetest.GraphOf([][2]string{{"new", "1"}}))
	if left := storetest.Must(db.blocks("twin"))[store.Left]; len(left) != 7 || left[0] == 0 || left[6] != 0 {
		t.Errorf("got %v", left)
	}
}

func TestOtherGraphsHaveNoBlocks(t *testing.T) {
	db := newTestCatalog(t, cliques(2))
	db.generate("source", "cl", Options{Model: ChungLu})
	for _, name := range []string{"source", "cl"} {
		_, err := db.blocks(name)
		wantError(t, err, "has no blocks")
	}
}
