package main

import (
	"slices"
	"strings"
)

// A commandLine is the words of a command, sorted. A flag may stand anywhere, but
// urfave/cli takes flags only between the command and its first argument.
type commandLine struct {
	command string
	args    []string
	flags   []givenFlag
	// lacksValue says that the last word is a flag that needs a value.
	lacksValue bool
}

type givenFlag struct {
	name, value string
	hasValue    bool
}

func (s *session) split(words []string) (line commandLine) {
	flagsEnded := false
	for _, word := range words {
		switch {
		case line.lacksValue:
			last := &line.flags[len(line.flags)-1]
			last.value, last.hasValue = word, true
			line.lacksValue = false
		case word == "--" && !flagsEnded:
			flagsEnded = true
		case len(word) > 1 && word[0] == '-' && !flagsEnded:
			name, value, hasValue := strings.Cut(strings.TrimPrefix(word[1:], "-"), "=")
			line.flags = append(line.flags, givenFlag{name, value, hasValue})
			line.lacksValue = !hasValue && s.takesValue[name]
		case line.command == "" && word != "":
			line.command = word
		default:
			line.args = append(line.args, word)
		}
	}
	return line
}

// has reports whether the line has a flag of one of the names.
func (line commandLine) has(names ...string) bool {
	return slices.ContainsFunc(line.flags, func(given givenFlag) bool { return slices.Contains(names, given.name) })
}

// reordered returns the words in the order that urfave/cli needs.
func (line commandLine) reordered() []string {
	words := []string{"bgq", line.command}
	for _, given := range line.flags {
		word := "--" + given.name
		if given.hasValue {
			word += "=" + given.value
		}
		words = append(words, word)
	}
	if line.lacksValue {
		return words // any further word would become the value
	}
	return append(append(words, "--"), line.args...)
}
