package listing

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store/storetest"
)

type labelled struct {
	Label string  `json:"label"`
	Count uint64  `json:"count"`
	Share float64 `json:"share"`
}

var labelledColumns = []query.Column[labelled]{
	{Name: "label", Text: func(r labelled) string { return r.Label }},
	{Name: "count", Count: func(r labelled) uint64 { return r.Count }},
	{Name: "share", Real: func(r labelled) float64 { return r.Share }},
}

// labelledRows are enough for several batches. Each label has one of some marks, at any place.
func labelledRows(marks ...string) []labelled {
	random := rand.New(rand.NewPCG(1, 0))
	rows := make([]labelled, 30_000)
	for i := range rows {
		label := strings.Repeat("a", random.IntN(12)) + marks[random.IntN(len(marks))] + strings.Repeat("z", random.IntN(6))
		count := random.Uint64() >> random.IntN(65)
		rows[i] = labelled{label, count, float64(random.IntN(4)) / (float64(count) + 1)}
	}
	return rows
}

func printLabelled(tb testing.TB, out Output, rows []labelled) {
	tb.Helper()
	list := storetest.Must(New(labelledColumns, Selection{Limit: -1}))
	storetest.Check(tb, list.Write(tb.Context(), out, slices.Values(rows)))
}

var awkwardMarks = []string{"b", ",", "\t", "\n", `"`, `\`, "#", "%", "é", "\x1b", "\u202e"}

func TestLongDelimitedListsReadBack(t *testing.T) {
	want := labelledRows(awkwardMarks...)
	for format, delimiter := range map[Format]rune{CSV: ',', TSV: '\t'} {
		var text strings.Builder
		printLabelled(t, Output{Writer: &text, Format: format}, want)
		reader := csv.NewReader(strings.NewReader(text.String()))
		reader.Comma, reader.Comment = delimiter, '#'
		var got []labelled
		for _, cells := range storetest.Must(reader.ReadAll())[1:] {
			count, share := storetest.Must(strconv.ParseUint(cells[1], 10, 64)), storetest.Must(strconv.ParseFloat(cells[2], 64))
			got = append(got, labelled{cells[0], count, share})
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s reads back as other rows", format)
		}
	}
}

func TestLongJSONReadsBack(t *testing.T) {
	for _, want := range [][]labelled{labelledRows(awkwardMarks...), {}} {
		var text strings.Builder
		printLabelled(t, Output{Writer: &text, Format: JSON}, want)
		var got []labelled
		storetest.Check(t, json.Unmarshal([]byte(text.String()), &got))
		if !reflect.DeepEqual(got, want) || strings.Contains(text.String(), "\u202e") {
			t.Errorf("got %.200s", &text)
		}
	}
}

func TestOnlyTheFirstFormulaGetsANotice(t *testing.T) {
	rows := labelledRows("b")
	rows[0].Label = "-1"
	for i := 10_000; i < len(rows); i++ {
		rows[i].Label = fmt.Sprint("=A", i)
	}
	var notices []string
	printLabelled(t, Output{Writer: io.Discard, Format: CSV, Notice: func(text string) { notices = append(notices, text) }}, rows)
	if len(notices) != 1 || !strings.Contains(notices[0], `"=A10000"`) {
		t.Errorf("got %q", notices)
	}
}

func TestAFailedSelectionLeavesTheListUnfinished(t *testing.T) {
	list := storetest.Must(New(labelledColumns, Selection{Where: "int(label) > 0", Limit: -1}))
	rows := []labelled{{Label: "1"}, {Label: "one"}}
	for _, format := range []Format{Aligned, CSV, JSON, Parquet} {
		var out strings.Builder
		err := list.Write(t.Context(), Output{Writer: &out, Format: format}, slices.Values(rows))
		if err == nil || !strings.Contains(err.Error(), "one") || out.Len() > 0 {
			t.Errorf("%s gave %q and %v", format, &out, err)
		}
	}
}

func TestAClosedPipeEndsASearchThatFindsNoMore(t *testing.T) {
	_, closed := io.Pipe()
	_ = closed.Close()
	list := storetest.Must(New(numberColumns, Selection{Where: "count < 5000", Limit: -1}))
	endless := func(yield func(uint64) bool) {
		for n := uint64(0); yield(n); {
			n++
		}
	}
	if err := list.Write(t.Context(), Output{Writer: closed, Format: TSV}, endless); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkWrite(b *testing.B) {
	rows := slices.Repeat(labelledRows("b"), 40)
	for _, format := range []Format{CSV, JSONL, Parquet} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				printLabelled(b, Output{Writer: io.Discard, Format: format}, rows)
			}
		})
	}
}
