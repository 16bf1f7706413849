package unpack

import (
	"path"
	"path/filepath"
	"regexp"
	"slices"
)

var simplexName = regexp.MustCompile(`^(|.*?[-_.])(nverts|simplices|times|node-labels|simplex-labels)(?i:\.txt)?$`)

// SimplexPart splits a name such as email-nverts.txt, from a data set of simplices,
// into "email-" and "nverts". Any other name gives two empty strings.
func SimplexPart(name string) (prefix, part string) {
	_, name = CodecOf(filepath.Base(name))
	match := simplexName.FindStringSubmatch(name)
	if match == nil {
		return "", ""
	}
	return match[1], match[2]
}

// simplexPair returns the files of sizes and of nodes, if an archive holds one such pair and no table.
func simplexPair(data []member) []member {
	pair := filterMembers(data, func(name string) bool {
		_, part := SimplexPart(name)
		return part == "nverts" || part == "simplices"
	})
	if len(pair) != 2 || len(filterMembers(data, isTable)) > 0 {
		return nil
	}
	prefix, part := SimplexPart(pair[0].name)
	otherPrefix, otherPart := SimplexPart(pair[1].name)
	if prefix != otherPrefix || part == otherPart {
		return nil
	}
	return pair
}

// leftOut names the other data files of an archive from which a pair of simplices was chosen.
func leftOut(members, chosen []member) (names []string) {
	if simplexPair(chosen) == nil {
		return nil
	}
	for _, m := range members {
		if !isHidden(m.name) && !isDocumentation(m.name) && !slices.ContainsFunc(chosen, func(c member) bool { return c.name == m.name }) {
			names = append(names, path.Base(m.name))
		}
	}
	return names
}
