package parallel

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"
)

func TestOrderedConsumesInOrderUpToTheFirstError(t *testing.T) {
	inputs := make([]int, 500)
	for i := range inputs {
		inputs[i] = i
	}
	for _, firstBad := range []int{0, 137, 499, 500} {
		var got []int
		err := Ordered(t.Context(), slices.Values(inputs), func(in int, out *int) error {
			for range in % 7 {
				runtime.Gosched()
			}
			*out = in
			if in >= firstBad {
				return fmt.Errorf("%d", in)
			}
			return nil
		}, func(out *int) error {
			got = append(got, *out)
			return nil
		})
		if !slices.Equal(got, inputs[:firstBad]) || (err == nil) != (firstBad == len(inputs)) || err != nil && err.Error() != fmt.Sprint(firstBad) {
			t.Errorf("failing from %d: consumed %d, with the error %v", firstBad, len(got), err)
		}
	}
}

func TestOrderedStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	consumed := 0
	err := Ordered(ctx, slices.Values(make([]int, 500)), func(int, *int) error { return nil }, func(*int) error {
		consumed++
		cancel()
		return nil
	})
	if !errors.Is(err, context.Canceled) || consumed != 1 {
		t.Errorf("consumed %d, with the error %v", consumed, err)
	}
}
