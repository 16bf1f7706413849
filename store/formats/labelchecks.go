package formats

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
)

// labelChecks look at the labels of the whole graph, all at once, and return a warning or nil.
var labelChecks = []struct {
	name string
	find func(*graphReader) error
}{
	{"a mark for no value is a node", (*graphReader).checkMissingValues},
	{"the columns mix the sides", (*graphReader).checkMixedSides},
	{"one label is spelt in several ways", (*graphReader).checkSpellings},
}

var (
	missingValues = strings.Fields(`NA N/A n/a #N/A #NA <NA> NaN nan NAN NaT NULL null Null None none NONE nil undefined - -- ? . ` +
		`#REF! #VALUE! #NAME? #DIV/0! #NULL! -99 -999 -9999`)
	// placeholder matches such as "(no genres listed)", "(blank)" and "[deleted]".
	placeholder = regexp.MustCompile(`(?i)^[(\[<](no|not|none|null|blank|empty|missing|unknown|deleted|removed|anonymous)\b[^()\[\]]*[)\]>]$`)
	shortCode   = regexp.MustCompile(`^[A-Z][A-Z0-9]{1,2}$`)
)

func (r *graphReader) checkMissingValues() error {
	var found []string
	var settings message.Settings
	for _, side := range store.Sides() {
		all := r.graph.Labels(side)
		for node := 0; node < all.Len() && r.hasListedLabels && r.graph.HasWords(side) && all.Len() > 1 && len(found) < 10; node++ {
			label := all.Label(uint32(node))
			isMark := len(label) <= len("undefined") && !unicode.IsDigit(rune(label[0])) && slices.Contains(missingValues, label) ||
				strings.IndexByte("([<", label[0]) >= 0 && placeholder.MatchString(label)
			if isMark && !slices.Contains(found, label) && (label != "NA" || !areCodes(all)) {
				found = append(found, label)
				settings = append(settings, message.Missing.Set(label))
			}
		}
	}
	if found == nil {
		return nil
	}
	return message.Errorf("a node may stand for a missing value: %s; if so, use %v", text.QuoteList(found), settings)
}

// areCodes reports whether labels are such as those of countries, among which NA is Namibia.
func areCodes(all *store.Labels) bool {
	codes, seen := 0, min(all.Len(), 1000)
	for node := range uint32(seen) {
		if shortCode.MatchString(all.Label(node)) && strings.Trim(all.Label(node)[1:], "0123456789") != "" {
			codes++
		}
	}
	return codes > 1 && 3*codes >= 2*seen
}

func (r *graphReader) checkMixedSides() error {
	if r.options.Undirected || !r.hasPairs {
		return nil
	}
	sharing := r.graph.Sharing()
	both := fmt.Sprintf("both sides have %s, such as %.40q", text.Count(sharing.Labels, "label"), sharing.Example)
	// Each side may well number its nodes, and then a few ids can fit by chance.
	const manyIDs = 5
	switch {
	case sharing.TwoSided && (sharing.Words > 0 || sharing.Labels >= manyIDs && sharing.Cyclic):
		return message.Errorf("%s, so the columns may mix the sides; if so, use %v", both, message.Undirected)
	case r.options.Format == "" && sharing.Words >= 2 && 10*sharing.Words >= min(r.graph.Labels(store.Left).Len(), r.graph.Labels(store.Right).Len()):
		return message.Errorf("%s, so it may be a one-mode graph; each became two nodes. If that is meant, use %v", both, asFormat(edgesShape))
	}
	return nil
}

func (r *graphReader) checkSpellings() error {
	count, example := 0, ""
	for _, side := range store.Sides() {
		all := r.graph.Labels(side)
		if r.options.Fold || !r.graph.HasWords(side) || side == store.Right && r.options.Undirected {
			continue
		}
		found := build.Respellings(all)
		if count == 0 && len(found) > 0 {
			example = fmt.Sprintf("%.40q beside %.40q", all.Label(found[0].Node), all.Label(found[0].First))
		}
		count += len(found)
	}
	if count == 0 {
		return nil
	}
	return message.Errorf("it has %s that another differs from only in letter case, width, spaces or a final period, such as %s; to merge them, use %v",
		text.Count(count, "label"), example, message.Fold)
}
