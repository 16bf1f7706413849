package formats_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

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

// sparseTar holds the start of a zip archive, then a hole. The library does not write the records of a sparse file.
func sparseTar(t testing.TB) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	records := map[string]string{"gnu.sparse.size": "1000000000000", "gnu.sparse.numblocks": "1", "gnu.sparse.map": "0,4"}
	storetest.Check(t, w.WriteHeader(&tar.Header{Name: "a", Size: 4, PAXRecords: records}))
	_, err := io.WriteString(w, "PK\x03\x04")
	storetest.Check(t, errors.Join(err, w.Close()))
	return strings.ReplaceAll(out.String(), "gnu.", "GNU.")
}

func TestArchives(t *testing.T) {
	two := zipped(t, "a.csv", "a,x\n", "in/b.csv", "b,y\n")
	long := strings.Repeat("deep/", 25) + "a.hgr"
	cases := []readCase{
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
		{about: "an updated member", content: tarred(t, tar.FormatGNU, "a.csv", "a,x\n", "./a.csv", "a,y\n"), graph: "a>y"},
		{about: "an updated member among others", content: tarred(t, tar.FormatGNU, "a", "a,x\n", "b", "b,x\n", "c", "c,x\n", "a", "a,y\n"), options: options{Member: "[ab]"}, graph: "b>x a>y"},
		{about: "a sparse member of a terabyte", content: sparseTar(t), refusal: "it unpacks to more than"},
		{about: "tar cut short", content: tarred(t, tar.FormatGNU, "a", visitRows)[:1030], refusal: "cut short"},
	}
	for _, format := range []tar.Format{tar.FormatUSTAR, tar.FormatGNU, tar.FormatPAX} {
		cases = append(cases, readCase{about: "a long name in " + format.String(), content: tarred(t, format, long, "1 1\n1\n"), graph: "1>1", notice: long})
	}
	checkReads(t, cases)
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
			got, _, err := read(name, string(flipped), options{})
			if err == nil && name != "g.parquet" {
				sameGraph(t, got, asKeptBy(g, "tsv"), name, at)
			}
		}
	}
}
