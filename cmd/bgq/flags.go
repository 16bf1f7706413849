package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/store"
)

// A flagValue parses the value of a flag. urfave/cli's own kinds would split
// labels at commas and read 010 as 8.
type flagValue struct {
	name    string
	set     func(string) error
	choices []string // for completion
	repeats bool
	given   bool
}

const givenTwice = " is given twice"

// Set is also called for each alias of a given flag, and then its error is ignored.
func (v *flagValue) Set(text string) error {
	if v.given && !v.repeats {
		return errors.New("--" + v.name + givenTwice)
	}
	v.given = true
	return v.set(text)
}

// String is empty, since a flag's usage states its default.
func (v *flagValue) String() string { return "" }

// valueFlag returns a flag that takes a value. A word of the usage in backquotes
// stands for the value in the help.
func valueFlag[T any](target *T, name, usage string, parse func(string) (T, error)) *cli.GenericFlag {
	return &cli.GenericFlag{Name: name, Usage: usage, Value: &flagValue{name: name, set: func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}}
}

func textFlag(target *string, name, usage string) *cli.GenericFlag {
	return valueFlag(target, name, usage, parseNonEmpty)
}

// repeatedFlag returns a flag that may be given several times.
func repeatedFlag(target *[]string, name, usage string) *cli.GenericFlag {
	flag := valueFlag(target, name, usage+"; may be repeated", func(text string) ([]string, error) {
		text, err := parseNonEmpty(text)
		return append(*target, text), err
	})
	valueOf(flag).repeats = true
	return flag
}

func choiceFlag[T ~string](target *T, name, usage string, choices ...T) *cli.GenericFlag {
	flag := valueFlag(target, name, fmt.Sprintf(usage, strings.Join(toStrings(choices), ", ")), choiceParser(name, choices))
	valueOf(flag).choices = toStrings(choices)
	return flag
}

func switchFlag(target *bool, name, usage string) *cli.BoolFlag {
	return &cli.BoolFlag{Name: name, Usage: usage, Destination: target, Value: *target, DisableDefaultText: true}
}

func replaceFlag(target *bool) cli.Flag {
	return switchFlag(target, "replace", "overwrite a graph of that name")
}

// formatFlag offers some formats of files, and leaves it to the library to check them.
// A later value replaces an earlier one, so that a suggested format can be pasted after any command.
func formatFlag(target *string, name, usage string, formats []string) cli.Flag {
	var replaced string
	flag := valueFlag(target, name, usage+" as `FORMAT`: "+strings.Join(formats, ", "), func(text string) (string, error) {
		replaced = *target
		return parseNonEmpty(text)
	})
	valueOf(flag).choices, valueOf(flag).repeats = formats, true
	flag.Action = func(parsed *cli.Context, _ any) error {
		if replaced != "" && replaced != *target {
			quiet := parsed.Context.Value(invocationKey{}).(*invocation).quiet
			console.New(quiet).Notice(fmt.Sprintf("--%[1]s %[2]s replaces --%[1]s %[3]s, for every file", name, *target, replaced))
		}
		return nil
	}
	return flag
}

// sideFlag narrows a list of sides to one.
func sideFlag(target *[]store.Side, usage string) cli.Flag {
	flag := valueFlag(target, "side", usage, func(text string) ([]store.Side, error) {
		var side store.Side
		err := side.UnmarshalText([]byte(text))
		return []store.Side{side}, err
	})
	for _, side := range store.Sides() {
		valueOf(flag).choices = append(valueOf(flag).choices, side.String())
	}
	return flag
}

func allSides() []store.Side {
	sides := store.Sides()
	return sides[:]
}

func parseNonEmpty(text string) (string, error) {
	if text == "" {
		return "", errors.New("it is empty")
	}
	return text, nil
}

func toStrings[T ~string](values []T) []string {
	result := make([]string, len(values))
	for i, value := range values {
		result[i] = string(value)
	}
	return result
}

func choiceParser[T ~string](kind string, choices []T) func(string) (T, error) {
	return func(text string) (T, error) {
		if slices.Contains(choices, T(text)) {
			return T(text), nil
		}
		return "", fmt.Errorf("%w (choose from %s)", store.NotFound(kind, text, slices.Values(toStrings(choices))), strings.Join(toStrings(choices), ", "))
	}
}

// intParser parses a decimal whole number within bounds.
func intParser(least, most int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		switch {
		case err == nil && n >= least && n <= most:
			return n, nil
		case most == math.MaxInt:
			return 0, fmt.Errorf("give a whole number of at least %d", least)
		}
		return 0, fmt.Errorf("give a whole number from %d to %d", least, most)
	}
}

// valueOf returns nil for a flag that takes no value.
func valueOf(flag cli.Flag) *flagValue {
	if generic, ok := flag.(*cli.GenericFlag); ok {
		value, _ := generic.Value.(*flagValue)
		return value
	}
	return nil
}

// namesOf is flag.Names without the regular expression that makes that slow.
func namesOf(flag cli.Flag) (name string, aliases []string) {
	if generic, ok := flag.(*cli.GenericFlag); ok {
		return generic.Name, generic.Aliases
	}
	boolean := flag.(*cli.BoolFlag)
	return boolean.Name, boolean.Aliases
}

func findFlag(flags []cli.Flag, name string) cli.Flag {
	for _, flag := range flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func flagWords(flags []cli.Flag) (words []string) {
	for _, flag := range flags {
		words = append(words, "--"+flag.Names()[0])
	}
	return words
}
