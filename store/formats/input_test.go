package formats_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/formats/internal/unpack"
	"github.com/bgq/bgq/store/storetest"
)

func TestEncodingsAndLineEnds(t *testing.T) {
	in := func(e encoding.Encoding, content string) string {
		encoded, err := e.NewEncoder().String(content)
		storetest.Check(t, err)
		return encoded
	}
	ascii := strings.Repeat("Ann,Park\n", 30_000)
	cases := []readCase{
		{about: "a mark", content: "\ufeff" + visitRows, graph: visits},
		{about: "UTF-16", content: in(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), visitRows), graph: visits, notice: "UTF-16"},
		{about: "UTF-16 with no mark", content: in(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), visitRows), graph: visits},
		{about: "UTF-16 cut short", content: in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), visitRows) + "A", refusal: "line 4: the text is not UTF-16"},
		{about: "Windows-1252", content: in(charmap.Windows1252, visitRows), graph: visits, notice: `"Zoë" looks wrong, use ReadOptions.Encoding`},
		{about: "Windows-1252 far down", content: ascii + in(charmap.Windows1252, "Zoë,Park"), graph: "Ann>Park Zoë>Park"},
		{about: "Cyrillic", content: in(charmap.Windows1251, "a,x\nАнна,Парк\n"), refusal: "line 2: the text is not UTF-8; name its encoding with ReadOptions.Encoding"},
		{about: "Cyrillic, named", content: in(charmap.Windows1251, "Анна,Парк\n"), options: options{Encoding: "cp1251"}, graph: "Анна>Парк"},
		{about: "Polish", content: in(charmap.Windows1250, "Małgorzata,Łódź\n"), refusal: "ReadOptions.Encoding"},
		{about: "Japanese", content: in(japanese.ShiftJIS, "山田,カフェ\n"), refusal: "ReadOptions.Encoding"},
		{about: "Japanese, named", content: in(japanese.ShiftJIS, "山田,カフェ\n"), options: options{Encoding: "cp932"}, graph: "山田>カフェ"},
		{about: "a stray byte", content: visitRows + "Zo\xeb,Zoo\n", refusal: "line 4: the text is not UTF-8"},
		{about: "a stray byte far down", content: visitRows + ascii + "Zo\xeb,Zoo\n", refusal: "line 30004"},
		{about: "CRLF", content: strings.ReplaceAll(visitRows, "\n", "\r\n") + "oops\r\n", refusal: "line 4 "},
		{about: "CR", content: strings.ReplaceAll(visitRows, "\n", "\r"), graph: visits},
	}
	checkReads(t, cases)
	// A pipe may cut a character or a line end in two.
	for _, c := range cases {
		g, err := formats.Read(t.Context(), c.options, formats.Input{Reader: iotest.OneByteReader(strings.NewReader(c.content[:min(len(c.content), 200)]))})
		if len(c.content) <= 200 && (err == nil && outline(g) != c.graph || err != nil && (c.refusal == "" || !strings.Contains(err.Error(), c.refusal))) {
			t.Errorf("%s, a byte at a time: got %v", c.about, err)
		}
	}
}

type endlessReader byte

func (e endlessReader) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestLimitsOnLinesAndExpansion(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads hundreds of megabytes")
	}
	_, err := formats.Read(t.Context(), options{}, formats.Input{Reader: io.MultiReader(strings.NewReader(strings.Repeat(visitRows, 9)), endlessReader('x'))})
	if !errors.Is(err, store.ErrLimit) || !strings.Contains(err.Error(), "line 28") {
		t.Errorf("an endless line: got %v", err)
	}
	megabyte := gzipped(t, strings.Repeat("#"+strings.Repeat(" ", 1022)+"\n", 1024))
	bomb := gzipped(t, gzipped(t, strings.Repeat(visitRows, 9))+strings.Repeat(megabyte, 2*unpack.FreeExpansion>>20))
	if _, _, err := read("", bomb, options{}); !errors.Is(err, store.ErrLimit) {
		t.Errorf("%d bytes that unpack to twice the limit: got %v", len(bomb), err)
	}
}

func TestCancellingEndsAWaitOnAPipe(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		fmt.Fprint(w, visitRows)
		cancel()
	}()
	if _, err := formats.Read(ctx, options{}, formats.Input{Reader: r}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAFailedReadIsNotTheEnd(t *testing.T) {
	broken := io.MultiReader(strings.NewReader(visitRows), iotest.ErrReader(errFull))
	if _, err := formats.Read(t.Context(), options{}, formats.Input{Reader: broken}); !errors.Is(err, errFull) {
		t.Errorf("got %v", err)
	}
}

func TestProgressReachesTheSize(t *testing.T) {
	var last [2]int64
	ctx := storetest.OnProgress(t.Context(), func(_ string, done, total int64) { last = [2]int64{done, total} })
	content := gzipped(t, visitRows)
	_, err := formats.Read(ctx, options{}, formats.Input{Reader: strings.NewReader(content)})
	size := int64(len(content))
	if err != nil || last != [2]int64{size, size} {
		t.Errorf("got %d of %d and %v, want %d", last[0], last[1], err, size)
	}
}
