package main

import (
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/store"
)

// checkArguments compares the number of arguments with the command's ArgsUsage.
func checkArguments(parsed *cli.Context) error {
	command, given := parsed.Command, parsed.NArg()
	parameters := strings.Fields(command.ArgsUsage)
	needed := slices.DeleteFunc(slices.Clone(parameters), func(parameter string) bool { return parameter[0] == '[' })
	usage := strings.TrimSpace("usage: bgq " + command.Name + " " + command.ArgsUsage)
	switch {
	case given < len(needed):
		return usagef("%s is missing; %s", strings.TrimSuffix(needed[given], "..."), usage)
	case given > len(parameters) && !strings.Contains(command.ArgsUsage, "..."):
		return usagef("the argument %q is one too many; %s", parsed.Args().Get(len(parameters)), usage)
	}
	return nil
}

var flagAfterValue = regexp.MustCompile(`^(invalid .*?value "(?:[^"\\]|\\.)*") for (?:flag )?-`)

// flagError rewords an error of the parser, which has only its text to tell it by.
func (s *session) flagError(command *cli.Command, err error) error {
	flags, text := s.flagsOf(command), err.Error()
	problem, name, _ := strings.Cut(text, ": -")
	switch {
	case problem == "flag provided but not defined":
		return unknownFlagError(name, flags, "bgq "+command.Name)
	case problem == "bad flag syntax":
		name, _, _ = strings.Cut(name[1:], "=")
		return unknownFlagError(name, flags, "bgq "+command.Name)
	case problem == "flag needs an argument":
		return missingValueError(name, flags)
	case strings.HasSuffix(text, givenTwice):
		return usagef("%s", text[strings.LastIndex(text, "--"):])
	}
	return usagef("%s", flagAfterValue.ReplaceAllString(text, "$1 for --"))
}

func missingValueError(name string, known []cli.Flag) error {
	return usagef("--%s needs a value", findFlag(known, name).Names()[0])
}

func unknownFlagError(name string, known []cli.Flag, owner string) error {
	return usagef("%w (%s --help lists them)", store.NotFound("flag", "--"+name, slices.Values(flagWords(known))), owner)
}

func (s *session) noCommandError(line commandLine) error {
	flags := s.flagsOf(s.declared.Commands...)
	for _, given := range line.flags {
		if findFlag(flags, given.name) == nil {
			return unknownFlagError(given.name, flags, "bgq")
		}
	}
	if line.lacksValue {
		return missingValueError(line.flags[len(line.flags)-1].name, flags)
	}
	return usagef("name a command; bgq help lists them")
}
