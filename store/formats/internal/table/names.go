package table

import (
	"slices"
	"strings"
	"unicode"
)

// sideNamePairs are names that say which columns are the left and the right side.
var sideNamePairs = [][2]string{
	{"left", "right"}, {"source", "target"}, {"user", "item"}, {"from", "to"}, {"src", "dst"},
	{"source", "destination"}, {"user", "movie"}, {"node", "hyperedge"}, {"node", "edge"},
}

// These words mark a cell as a column's name. They never choose a column, and a
// row of them is still data if its labels come again.
const (
	suffixes = " id ids idx name names label code key no nr num number index title uid uuid "
	weights  = " weight weights rating ratings count counts value score freq frequency visits plays quantity qty " +
		"amount strength abundance hours times n w "
	remarks = " remark remarks note notes comment comments memo description descriptions observaciones bemerkung " +
		"bemerkungen remarque remarques taxonomy lineage "
	totals = " total totals sum all totale totaal gesamt summe somme 合计 合計 "
	// covariates are said of a matrix's rows or columns, beside its nodes.
	covariates = totals + "abundance abundances effort sampled size frequency freq occurrence occurrences number num no " +
		"count counts mean average richness degree hours minutes days duration individuals visits records observations " +
		"examined analysed analyzed n latitude lat longitude lon long elevation elev altitude ph temperature temp " +
		"rainfall precipitation depth area year month date time age weight mass length percent proportion "
	qualifiers = " grand overall row rows col column columns sample samples sampling body species relative of the in per "
	times      = " time timestamp date datetime year month day ts "
	nouns      = " left right source target from to src dst dest destination origin head tail top bottom first second " +
		"row col column node vertex edge hyperedge mode side set type kind class category group cluster community " +
		"entity object subject element feature attribute variable field partner parent child lower higher upper level " +
		"user item person people individual member customer client buyer seller consumer shopper visitor viewer reader " +
		"listener player student pupil teacher employee worker developer contributor committer editor reviewer author " +
		"writer inventor researcher scientist actor actress artist director singer character hero woman women man men " +
		"voter legislator senator sponsor donor recipient investor owner patient doctor participant attendee guest " +
		"respondent account username login email sender receiver follower supplier vendor lender borrower agent " +
		"product movie film book paper article publication document doc journal patent song track album playlist game " +
		"video comic show page post thread topic tag hashtag keyword word term concept question answer forum subreddit " +
		"channel repo repository project package file commit issue task job role skill occupation course school " +
		"university institution affiliation organization organisation org company firm bank fund board committee club " +
		"team party event meeting session conference venue place location site plot city country region state island " +
		"store shop business restaurant order basket transaction invoice trip receipt cart bill vote asset stock " +
		"brand genre language hobby interest activity sport food recipe ingredient flavor flavour crime case url " +
		"domain ip device plant pollinator insect animal bird flower host parasite virus pathogen predator prey " +
		"species taxon genus otu sample habitat resource gene protein drug disease compound chemical metabolite " +
		"reaction pathway enzyme symptom phenotype trait cell tissue doi isbn asin sku orcid pmid " +
		"scientific common full last "
)

// nameWords splits a name such as "userId" or "Plant species" into lower-case words.
func nameWords(name string) []string {
	var spaced strings.Builder
	var last rune
	for _, r := range name[:min(len(name), 100)] {
		if unicode.IsUpper(r) && unicode.IsLower(last) {
			spaced.WriteByte(' ')
		}
		last = r
		if !unicode.IsLetter(r) {
			r = ' '
		}
		spaced.WriteRune(unicode.ToLower(r))
	}
	return strings.Fields(spaced.String())
}

// stem returns a name without its case, punctuation and endings such as "id".
func stem(name string) string {
	if strings.ContainsFunc(name, isDigit) {
		return ""
	}
	word := strings.Join(nameWords(name), "")
	for _, ending := range []string{"id", "name", "label", "node"} {
		if len(word) > len(ending) {
			word = strings.TrimSuffix(word, ending)
		}
	}
	return word
}

// findPairs returns the columns of each pair of known names that a row holds.
func findPairs(cells []string) [][2]int {
	stems := make([]string, len(cells))
	for i, cell := range cells {
		stems[i] = stem(cell)
	}
	var found [][2]int
	for _, pair := range sideNamePairs {
		left, right := slices.Index(stems, pair[0]), slices.Index(stems, pair[1])
		if left >= 0 && right >= 0 {
			found = append(found, [2]int{left, right})
		}
	}
	return found
}

func isPair(cells []string) bool { return len(findPairs(cells)) > 0 }

// isName reports whether a cell reads like the name of a column.
func isName(cell string) bool {
	words := nameWords(cell)
	if len(words) == 0 || strings.ContainsFunc(cell, isDigit) {
		return false
	}
	return len(words) > 1 && inWordList(suffixes, words[len(words)-1]) ||
		!slices.ContainsFunc(words, func(word string) bool { return !isKnown(word) })
}

func isKnown(word string) bool {
	const all = suffixes + weights + times + nouns
	return len(word) > 1 && (inWordList(all, word) || inWordList(all, strings.TrimSuffix(word, "s")) ||
		inWordList(all, strings.TrimSuffix(word, "id")) || inWordList(all, strings.TrimSuffix(word, "name")))
}

// mentionsName reports whether any word of a cell is usual in names, as in "Flower visited".
func mentionsName(cell string) bool { return slices.ContainsFunc(nameWords(cell), isKnown) }

// isNodeName reports whether a name is one for a side, rather than for a measure or a bare "id" or "label".
func isNodeName(name string) bool {
	return isName(name) && !isMeasureName(name) && !inWordList(suffixes, strings.ToLower(name))
}

// isNames reports whether a row reads like a header: it has a known pair, or its
// first two cells are names, or one name twice as in "node1,node2".
func isNames(cells []string) bool {
	if isPair(cells) {
		return true
	}
	var first []string
	for _, cell := range cells {
		if cell != "" && len(first) < 2 {
			first = append(first, cell)
		}
	}
	if len(first) < 2 {
		return false
	}
	for _, ends := range []string{"12", "01", "AB", "ab"} {
		a, isFirst := strings.CutSuffix(first[0], ends[:1])
		b, isSecond := strings.CutSuffix(first[1], ends[1:])
		if isFirst && isSecond && a == b && (isName(a) || a == "V" || a == "X" || a == "Var") {
			return true
		}
	}
	return isName(first[0]) && isName(first[1])
}

func isWeightName(name string) bool { return hasWord(weights, name) }

// isMeasureName reports whether a name is that of a weight or a time.
func isMeasureName(name string) bool { return hasWord(weights+times, name) }

func hasWord(list, name string) bool {
	words := nameWords(name)
	return slices.ContainsFunc(words, func(word string) bool {
		return inWordList(list, word) && (len(word) > 1 || len(name) == 1)
	})
}

// isUnnamed reports whether a name is empty, or what pandas or R put in place of an empty first one.
func isUnnamed(name string) bool {
	return name == "" || name == "...1" || strings.HasPrefix(name, "Unnamed: 0")
}

// isRowNumberName reports whether a name is one that programs give to row numbers.
func isRowNumberName(name string) bool {
	return isUnnamed(name) || inWordList(" # index row rownumber rowid no no. nr x ", strings.ReplaceAll(strings.ToLower(name), " ", ""))
}

func isIDName(name string) bool {
	words := nameWords(name)
	return len(words) > 0 && inWordList(" id ids eid ut uid uuid key pmid ", words[len(words)-1])
}

// madeOf reports whether a name has a word of a list, and besides those only qualifiers.
func madeOf(list, name string) bool {
	return !strings.ContainsFunc(name, isDigit) && hasWord(list, name) &&
		!slices.ContainsFunc(nameWords(name), func(word string) bool { return !inWordList(list+qualifiers, word) })
}

// IsTotal reports whether a label is one such as "Grand Total". "Total station" is not.
func IsTotal(label string) bool { return len(label) <= 20 && madeOf(totals, label) }

func isSubtotal(name string) bool {
	words := nameWords(name)
	return len(words) > 0 && inWordList(" total totals subtotal ", words[len(words)-1])
}

// isCovariateName reports whether a name is one such as "Depth (m)" or "Num. of hosts sampled".
func isCovariateName(name string) bool {
	name, _, _ = strings.Cut(name, "(")
	words := nameWords(name)
	return madeOf(covariates, name) || madeOf(covariates, strings.ToLower(name)) || hasWord(" abundance abundances effort sampled ", name) ||
		len(words) > 2 && inWordList(covariates, words[0]) && words[1] == "of"
}
