package bitmap

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"
)

func TestTheRoaringLibraryReadsWhatAppendWrites(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, span := range []uint32{1, 100, 1 << 16, 3 << 16, 4 << 16, 9 << 16, 1 << 30} {
		for _, draws := range []int{0, 1, 2, 9, 4096, 4240, 100_000} {
			want := roaring.New()
			for range draws {
				want.Add(random.Uint32N(span))
			}
			// The buffer is dirty, as a reused one is.
			data := Append(bytes.Repeat([]byte{0xff}, 1<<16)[:3], want.ToArray())[3:]
			got := roaring.New()
			portable, err := Portable(data)
			if err := errors.Join(err, got.UnmarshalBinary(portable)); err != nil || got.Validate() != nil || !got.Equals(want) {
				t.Fatalf("%d of %d: the library reads %d values, %v", draws, span, got.GetCardinality(), err)
			}
			if values, err := Decode(nil, data, int(span)); err != nil || !slices.Equal(values, want.ToArray()) {
				t.Fatalf("%d of %d: decoded %d values, %v", draws, span, len(values), err)
			}
		}
	}
}

func TestDecodeRefusesWhatIsCutShortOrOutOfRange(t *testing.T) {
	data := Append(nil, []uint32{3<<16 - 5, 3<<16 - 4, 3<<16 - 3, 3<<16 - 2, 3 << 16})
	const firstContainerEnd = 10
	for end := 1; end < len(data); end++ {
		_, decodeErr := Decode(nil, data[:end], math.MaxInt32)
		_, portableErr := Portable(data[:end])
		if whole := end == firstContainerEnd; (decodeErr == nil) != whole || (portableErr == nil) != whole {
			t.Errorf("%d of %d bytes give %v and %v", end, len(data), decodeErr, portableErr)
		}
	}
	if _, err := Decode(nil, data, 3<<16); err == nil {
		t.Error("a value at the limit was accepted")
	}
}
