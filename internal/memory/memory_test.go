package memory

import (
	"errors"
	"strings"
	"testing"
)

func TestReserve(t *testing.T) {
	defer Set(Budget{})
	cost := Cost{Node: 1 << 20, Spillable: 1 << 20}
	for _, test := range []struct {
		nodes, edges int64
		fail         func(error)
		short        bool
		refusal      string
	}{
		{nodes: 10, edges: 10, fail: func(error) {}},
		{nodes: 10, edges: 90, fail: func(error) {}, short: true},
		{nodes: 90, edges: 10, fail: func(error) {}, refusal: "needs about 115 MiB of memory, and the test leaves 100 MiB"},
		{nodes: 10, edges: 90, refusal: "needs about 125 MiB"},
	} {
		Set(Budget{Bytes: 100 << 20, Source: "the test", Fail: test.fail})
		err := cost.Reserve(test.nodes, test.edges)
		refused := errors.Is(err, ErrLimit) && strings.Contains(err.Error(), test.refusal)
		if refused != (test.refusal != "") || IsShort() != test.short {
			t.Errorf("%+v: short is %v, with %v", test, IsShort(), err)
		}
	}
}

func TestOnlyAHeapWellPastTheBudgetIsAnError(t *testing.T) {
	defer Set(Budget{})
	Set(Budget{Bytes: 400 << 20})
	if CheckLive(420<<20) != nil || !errors.Is(CheckLive(480<<20), ErrLimit) {
		t.Errorf("got %v and %v", CheckLive(420<<20), CheckLive(480<<20))
	}
}
