package formats_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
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
	cases := []reading{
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
	check(t, cases)
	// A pipe may cut a character or a line end in two.
	for _, c := range cases {
		g, err := formats.Read(t.Context(), c.options, formats.Input{Reader: iotest.OneByteReader(strings.NewReader(c.content[:min(len(c.content), 200)]))})
		if len(c.content) <= 200 && (err == nil && sketch(g) != c.graph || err != nil && (c.refusal == "" || !strings.Contains(err.Error(), c.refusal))) {
			t.Errorf("%s, a byte at a time: got %v", c.about, err)
		}
	}
}

func gzipped(t testing.TB, content string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := io.WriteString(w, content)
	storetest.Check(t, errors.Join(err, w.Close()))
	return out.String()
}

// zipped and tarred take names and contents in turn.
func zipped(t testing.TB, members ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for ; len(members) > 0; members = members[2:] {
		file, err := w.Create(members[0])
		storetest.Check(t, err)
		_, err = io.WriteString(file, members[1])
		storetest.Check(t, err)
	}
	storetest.Check(t, w.Close())
	return out.String()
}

func tarred(t testing.TB, format tar.Format, members ...string) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	storetest.Check(t, w.WriteHeader(&tar.Header{Name: "folder/", Typeflag: tar.TypeDir, Format: format}))
	for ; len(members) > 0; members = members[2:] {
		storetest.Check(t, w.WriteHeader(&tar.Header{Name: members[0], Size: int64(len(members[1])), Format: format}))
		_, err := io.WriteString(w, members[1])
		storetest.Check(t, err)
	}
	storetest.Check(t, w.Close())
	return out.String()
}

func TestArchives(t *testing.T) {
	two := zipped(t, "a.csv", "a,x\n", "in/b.csv", "b,y\n")
	long := strings.Repeat("deep/", 25) + "a.hgr"
	cases := []reading{
		{about: "gzip under any name", file: "a.csv", content: gzipped(t, visitRows), graph: visits, notice: "(gzip)"},
		{about: "the name inside gzip", file: "a.hgr.gz", content: gzipped(t, "1 2\n2\n"), graph: "1> 2>1"},
		{about: "joined gzip", content: gzipped(t, "a,x\n") + gzipped(t, "a,y\n"), graph: "a>x a>y"},
		{about: "empty gzip", content: gzipped(t, ""), refusal: "empty"},
		{about: "clutter", file: "z", content: zipped(t, "README.txt", "Hello", "__MACOSX/._v.csv", "x", "v.csv", visitRows, ".DS_Store", ""), graph: visits, notice: "v.csv in z"},
		{about: "KONECT's archive", content: gzipped(t, tarred(t, tar.FormatUSTAR, "n/meta.n", "name: n", "n/ent.n", "x", "n/out.n", "% bip\n1 1\n")), graph: "1>1"},
		{about: "two tables", content: two, refusal: `ReadOptions.Member, a name or a pattern such as '*.csv' ("a.csv", "in/b.csv")`},
		{about: "one chosen", content: two, options: options{Member: "b.csv"}, graph: "b>y"},
		{about: "both chosen", content: two, options: options{Member: "*.csv"}, graph: "a>x b>y"},
		{about: "none chosen", content: two, options: options{Member: "c"}, refusal: "matches none"},
		{about: "no data", content: zipped(t, "README", "Hello"), refusal: "no data file"},
		{about: "a name that acts on a terminal", content: zipped(t, "\x1b[2J", "a,x"), graph: "a>x", notice: `"\x1b[2J"`},
		{about: "too many layers", content: gzipped(t, gzipped(t, gzipped(t, gzipped(t, gzipped(t, "a,x"))))), refusal: "past a limit"},
		{about: "tar cut short", content: tarred(t, tar.FormatGNU, "a", visitRows)[:1030], refusal: "cut short"},
	}
	for _, format := range []tar.Format{tar.FormatUSTAR, tar.FormatGNU, tar.FormatPAX} {
		cases = append(cases, reading{about: "a long name in " + format.String(), content: tarred(t, format, long, "1 1\n1\n"), graph: "1>1", notice: long})
	}
	check(t, cases)
}

func TestDamageIsNeverRead(t *testing.T) {
	g := storetest.Random(2, 30, 30, 200)
	for _, name := range []string{"g.gz", "g.bz2", "g.xz", "g.zst", "g.zip", "g.xlsx", "g.parquet"} {
		content, _ := write(t, g, formats.WriteOptions{Name: name})
		for at := 10; at < len(content); at += 1 + len(content)/60 {
			if _, _, err := read(name, string(content[:at]), options{}); err == nil {
				t.Fatalf("%s cut at %d of %d was read", name, at, len(content))
			}
			flipped := bytes.Clone(content)
			flipped[at] ^= 4
			// Parquet has no checksum on its metadata.
			if got, _, err := read(name, string(flipped), options{}); err == nil && name != "g.parquet" {
				sameGraph(t, got, held(t, g, "tsv"), name, at)
			}
		}
	}
}

type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestLimitsOnLinesAndExpansion(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads hundreds of megabytes")
	}
	_, err := formats.Read(t.Context(), options{}, formats.Input{Reader: io.MultiReader(strings.NewReader(strings.Repeat(visitRows, 9)), endless('x'))})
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
	ctx, heard := listen()
	content := gzipped(t, visitRows)
	_, err := formats.Read(ctx, options{}, formats.Input{Reader: strings.NewReader(content)})
	if size := int64(len(content)); err != nil || heard.done != size || heard.total != size {
		t.Errorf("got %d of %d and %v, want %d", heard.done, heard.total, err, size)
	}
}
