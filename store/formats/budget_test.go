package formats_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"strings"
	"testing"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

// zstdWithWindow returns one edge, in a frame that asks for a window of 2^bits bytes.
func zstdWithWindow(bits byte) string {
	const oneRawBlockOfFour = "\x21\x00\x00"
	return "\x28\xb5\x2f\xfd\x00" + string([]byte{(bits - 10) << 3}) + oneRawBlockOfFour + "a,x\n"
}

// xzWithDictionary returns one edge, in a block that asks for a dictionary of 2^bits bytes.
func xzWithDictionary(t *testing.T, bits byte) string {
	content, _ := write(t, storetest.Complete(1, 1), formats.WriteOptions{Name: "g.xz"})
	header := content[12:][:4*int(content[12])] // of the block, up to its checksum
	header[bytes.Index(header, []byte("\x21\x01"))+2] = 2 * (bits - 12)
	binary.LittleEndian.PutUint32(content[12+len(header):], crc32.ChecksumIEEE(header))
	return string(content)
}

func TestALargeWindowIsNoDamage(t *testing.T) {
	const refusal = "asks for a window of more than 256 MiB, which is the limit"
	checkReads(t, []readCase{
		{about: "zstd at the limit", content: zstdWithWindow(28), graph: "a>x"},
		{about: "xz at the limit", content: xzWithDictionary(t, 28), graph: "1>1"},
		{about: "zstd", content: zstdWithWindow(29), refusal: refusal},
		{about: "xz", content: xzWithDictionary(t, 29), refusal: refusal},
	})
}

func TestWhatIsTakenAtOnceMustFitTheBudget(t *testing.T) {
	const refusal = "asks for a window of more than 16 MiB, which is all that the budget"
	cases := []readCase{
		{about: "a usual window", content: zstdWithWindow(23), graph: "a>x"},
		{about: "zstd", content: zstdWithWindow(25), refusal: refusal},
		{about: "xz", content: xzWithDictionary(t, 25), refusal: refusal},
		{about: "a long first line", content: strings.Repeat("1 2 ", 1<<20), refusal: "that is for lines of"},
		{about: "a long line later", content: strings.Repeat("a b\n", 100_000) + strings.Repeat("1 2 ", 1<<20), refusal: "line 100001: past a limit"},
		{about: "many columns", content: strings.Repeat("1 2 ", 50_000), refusal: "that is for 100000 columns"},
		{about: "an open quote", content: "a,x\nb,\"" + strings.Repeat(strings.Repeat("y", 1000)+"\nc,", 6000), refusal: "a quote stays open for more than 5 MiB"},
	}
	defer memory.Set(memory.Budget{})
	memory.Set(memory.Budget{Bytes: 40 << 20})
	checkReads(t, cases)
}
