package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/store"
)

// A flagValue parses the value of a flag. urfave/cli's own kinds would split
// labels at commas and read 010 as 8.
type flagValue struct {
	set     func(string) error
	choices []string // for completion
	repeats bool
	text    string
}

func (v *flagValue) Set(text string) error {
	v.text = text
	return v.set(text)
}

// String returns the text as given, which urfave/cli sets again for each alias.
func (v *flagValue) String() string { return v.text }

// valueFlag returns a flag that takes a value. A word of the usage in backquotes
// stands for the value in the help.
func valueFlag[T any](target *T, name, usage string, parse func(string) (T, error)) *cli.GenericFlag {
	return &cli.GenericFlag{Name: name, Usage: usage, Value: &flagValue{set: func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}}
}

func textFlag(target *string, name, usage string) *cli.GenericFlag {
	return valueFlag(target, name, usage, nonEmpty)
}

// listFlag returns a flag that may be given several times.
func listFlag(target *[]string, name, usage string) *cli.GenericFlag {
	flag := valueFlag(target, name, usage+"; may be repeated", func(text string) ([]string, error) {
		text, err := nonEmpty(text)
		return append(*target, text), err
	})
	valueOf(flag).repeats = true
	return flag
}

func choiceFlag[T ~string](target *T, name, usage string, choices ...T) *cli.GenericFlag {
	flag := valueFlag(target, name, fmt.Sprintf(usage, strings.Join(texts(choices), ", ")), choice(name, choices))
	valueOf(flag).choices = texts(choices)
	return flag
}

func switchFlag(target *bool, name, usage string) *cli.BoolFlag {
	return &cli.BoolFlag{Name: name, Usage: usage, Destination: target, Value: *target, DisableDefaultText: true}
}

func replaceFlag(target *bool) cli.Flag {
	return switchFlag(target, "replace", "overwrite a graph of that name")
}

// sideFlag narrows a list of sides to one.
func sideFlag(target *[]store.Side, usage string) cli.Flag {
	flag := valueFlag(target, "side", usage, func(text string) ([]store.Side, error) {
		var side store.Side
		err := side.UnmarshalText([]byte(text))
		return []store.Side{side}, err
	})
	valueOf(flag).choices = []string{store.Left.String(), store.Right.String()}
	return flag
}

func bothSides() []store.Side { return []store.Side{store.Left, store.Right} }

func nonEmpty(text string) (string, error) {
	if text == "" {
		return "", errors.New("it is empty")
	}
	return text, nil
}

func texts[T ~string](values []T) []string {
	result := make([]string, len(values))
	for i, value := range values {
		result[i] = string(value)
	}
	return result
}

func choice[T ~string](kind string, choices []T) func(string) (T, error) {
	return func(text string) (T, error) {
		if slices.Contains(choices, T(text)) {
			return T(text), nil
		}
		return "", fmt.Errorf("%w (choose from %s)", store.NotFound(kind, text, slices.Values(texts(choices))), strings.Join(texts(choices), ", "))
	}
}

// between parses a decimal whole number within bounds.
func between(least, most int) func(string) (int, error) {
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

func findFlag(flags []cli.Flag, name string) cli.Flag {
	for _, flag := range flags {
		switch f := flag.(type) {
		case *cli.GenericFlag:
			if f.Name == name || slices.Contains(f.Aliases, name) {
				return f
			}
		case *cli.BoolFlag:
			if f.Name == name || slices.Contains(f.Aliases, name) {
				return f
			}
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
