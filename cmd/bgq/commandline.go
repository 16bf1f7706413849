package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/store"
)

// A commandLine is the words of a command, sorted. urfave/cli stops at the first
// argument and takes some arguments for requests of its own, so it is given the
// flags alone.
type commandLine struct {
	command string
	args    []string
	flags   []givenFlag
}

type givenFlag struct {
	name, value string
	hasValue    bool
}

// split sorts words. A flag takes a value in every command or in none, so that is
// known before the command is.
func (s *session) split(words []string) (line commandLine) {
	flagsEnded := false
	for i := 0; i < len(words); i++ {
		switch word := words[i]; {
		case word == "--" && !flagsEnded:
			flagsEnded = true
		case len(word) > 1 && word[0] == '-' && !flagsEnded:
			var given givenFlag
			given.name, given.value, given.hasValue = strings.Cut(strings.TrimPrefix(word[1:], "-"), "=")
			if !given.hasValue && i+1 < len(words) && s.takesValue(given.name) {
				i++
				given.value, given.hasValue = words[i], true
			}
			line.flags = append(line.flags, given)
		case line.command == "" && word != "":
			line.command = word
		default:
			line.args = append(line.args, word)
		}
	}
	return line
}

func (s *session) takesValue(name string) bool {
	for _, entry := range s.grammar {
		if flag := findFlag(entry.flags, name); flag != nil {
			return valueOf(flag) != nil
		}
	}
	return false
}

func (s *session) allFlags() (flags []cli.Flag) {
	for _, entry := range s.grammar {
		flags = append(flags, entry.flags...)
	}
	return flags
}

func (line commandLine) has(name string) bool {
	return slices.ContainsFunc(line.flags, func(given givenFlag) bool { return given.name == name })
}

// check compares the flags and the number of arguments with a command's.
func (line commandLine) check(cmd *command) error {
	if err := line.checkFlags(cmd.flags, "bgq "+cmd.name()); err != nil {
		return err
	}
	parameters := cmd.parameters()
	needed := slices.DeleteFunc(cmd.parameters(), func(parameter string) bool { return parameter[0] == '[' })
	if n := len(line.args); n < len(needed) {
		return usagef("%s is missing; usage: bgq %s", strings.TrimSuffix(needed[n], "..."), cmd.usage)
	} else if n > len(parameters) && !strings.Contains(cmd.usage, "...") {
		return usagef("the argument %q is one too many; usage: bgq %s", line.args[len(parameters)], cmd.usage)
	}
	return nil
}

func (line commandLine) checkFlags(known []cli.Flag, owner string) error {
	seen := map[cli.Flag]bool{}
	for _, given := range line.flags {
		flag := findFlag(known, given.name)
		if flag == nil {
			return usagef("%w (%s --help lists them)", store.NotFound("flag", "--"+given.name, slices.Values(flagWords(known))), owner)
		}
		switch value := valueOf(flag); {
		case value == nil:
		case !given.hasValue:
			return usagef("--%s needs a value", flag.Names()[0])
		case seen[flag] && !value.repeats:
			return usagef("--%s is given twice", flag.Names()[0])
		}
		seen[flag] = true
	}
	return nil
}

// given returns those of the flags that the line has. Setting up the others would
// take urfave/cli longer than a query in the shell takes.
func (line commandLine) given(flags []cli.Flag) (given []cli.Flag) {
	for _, word := range line.flags {
		if flag := findFlag(flags, word.name); !slices.Contains(given, flag) {
			given = append(given, flag)
		}
	}
	return given
}

// flagWords returns the command line as urfave/cli is to see it.
func (line commandLine) flagWords() []string {
	words := []string{"bgq"}
	for _, given := range line.flags {
		word := "--" + given.name
		if given.hasValue {
			word += "=" + given.value
		}
		words = append(words, word)
	}
	return words
}
