// Package formats reads bipartite graphs from the files that people have, and
// writes the files that their other tools read.
//
// Reading needs no options for most files: it unpacks, decodes and recognises
// them, and tells the context's [store.Observer] in one line what it decided.
// Where two readings fit, it returns an error that names the option which
// settles the matter. docs/formats.md gives the rules.
package formats

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/message"
)

// ErrOption is wrapped by the error for an option that is invalid whatever the
// data, such as an unknown format. Nothing has been read or written then.
var ErrOption = errors.New("invalid option")

// A format is one way to keep a graph in a file.
type format struct {
	name string
	// extensions choose the format for writing, and serve as other names for it.
	extensions []string
	traits     trait
	// recognises recognises the format by the start of a file: its text, or its
	// bytes if the format is binary.
	recognises func(head string) bool
	read       func(*sourceFile) error
	write      func(*outputFile) error
}

type trait uint8

const (
	isBinary     trait = 1 << iota
	isTable            // has rows and columns, whose shape ReadOptions.Format may give
	choosesSides       // takes ReadOptions.Left and Right
	byExtension        // its extension is trusted where no banner is found
)

// formats lists every format, in the order in which files are tested.
func formats() []format {
	const table = isTable | choosesSides
	return []format{
		{"xlsx", []string{".xlsx"}, table | isBinary, looksLikeXLSX, readXLSX, writeXLSX},
		{"parquet", []string{".parquet", ".pq"}, table | isBinary, looksLikeParquet, readParquet, writeParquet},
		{"mtx", []string{".mtx", ".mm"}, byExtension, looksLikeMatrixMarket, readMatrixMarket, writeMatrixMarket},
		{"konect", []string{".konect"}, 0, looksLikeKONECT, readKONECT, writeKONECT},
		{"pajek", []string{".net", ".paj", ".pajek"}, 0, looksLikePajek, readPajek, writePajek},
		{"dl", []string{".dl"}, 0, looksLikeDL, readDL, nil},
		{"graphml", []string{".graphml"}, choosesSides, looksLikeGraphML, readGraphML, writeGraphML},
		{"gexf", []string{".gexf"}, choosesSides, looksLikeGEXF, readGEXF, nil},
		{"gml", []string{".gml"}, choosesSides, looksLikeGML, readGML, nil},
		{"hif", []string{".hif", ".json"}, 0, looksLikeHIF, readHIF, writeHIF},
		{"json", []string{".jsonl", ".ndjson"}, table, looksLikeJSON, readJSON, nil},
		{"snap", nil, choosesSides, looksLikeSNAP, readSNAP, nil},
		{"hmetis", []string{".hgr"}, byExtension, nil, readHMETIS, nil},
		{"gmt", []string{".gmt"}, byExtension, nil, readGMT, nil},
		{"biom", []string{".biom"}, table | byExtension, nil, readBIOM, nil},
		{"simplices", nil, 0, nil, readSimplices, nil},
		{"counted", nil, 0, nil, readCounted, nil},
		{"hyperedges", nil, 0, nil, readHyperedges, nil},
		{"adjacency", []string{".adjlist"}, byExtension, nil, readAdjacency, nil},
		{"tsv", []string{".tsv", ".tab", ".txt", ".edges", ".edgelist", ".dat"}, table, nil, readDelimited, writeTSV},
		{"csv", []string{".csv"}, table, nil, readDelimited, writeCSV},
		{edgesShape, nil, table, nil, readDelimited, nil},
		{matrixShape, nil, table, nil, readDelimited, nil},
	}
}

// These two name the shape of a table in any kind of file.
const (
	edgesShape  = "edges"
	matrixShape = "matrix"
)

// Readable returns the names that [ReadOptions.Format] takes, sorted.
func Readable() []string { return formatNames(func(f format) bool { return f.read != nil }) }

// Writable returns the names that [WriteOptions.Format] takes, sorted.
func Writable() []string { return formatNames(func(f format) bool { return f.write != nil }) }

func formatNames(keep func(format) bool) []string {
	var all []string
	for _, f := range formats() {
		if keep(f) {
			all = append(all, f.name)
		}
	}
	slices.Sort(all)
	return all
}

func findFormat(match func(format) bool) (format, bool) {
	all := formats()
	i := slices.IndexFunc(all, match)
	if i >= 0 {
		return all[i], true
	}
	return format{}, false
}

// formatNamed returns the format with a name, or with that as its extension.
func formatNamed(name string) (format, bool) {
	if f, ok := findFormat(func(f format) bool { return strings.EqualFold(f.name, name) }); ok {
		return f, true
	}
	return formatOfFile("." + name)
}

func formatOfFile(name string) (format, bool) {
	extension := strings.ToLower(path.Ext(name))
	return findFormat(func(f format) bool { return slices.Contains(f.extensions, extension) })
}

func (f format) has(t trait) bool { return f.traits&t != 0 }

func badOption(format string, args ...any) error {
	return message.Errorf("%w: %v", ErrOption, message.Errorf(format, args...))
}

// asFormat is the setting with which a message suggests a format.
func asFormat(name string) message.Setting { return message.ReadFormat.Set(name) }
