package message

import (
	"fmt"
	"strings"
)

// An Option is something that the caller can set or call, under its name in the
// library. A message that mentions one passes it as an argument, for %v.
type Option string

// The options of the catalog and of the models.
const (
	Path    Option = "store.Open"
	Wait    Option = "the wait of store.Open"
	Replace Option = "the option Replace"
	Full    Option = "RegenOptions.Full"

	ProfileCommunities Option = "gen.ProfileWithCommunities"

	Backup  Option = "Catalog.Backup"
	Check   Option = "Catalog.Check"
	Compact Option = "Catalog.Compact"
	Remove  Option = "Catalog.Remove"
)

// The options for reading and writing files.
const (
	ReadFormat Option = "ReadOptions.Format"
	Left       Option = "ReadOptions.Left"
	Right      Option = "ReadOptions.Right"
	WithHeader Option = "formats.WithHeader"
	NoHeader   Option = "formats.NoHeader"
	Separator  Option = "ReadOptions.Separator"
	Encoding   Option = "ReadOptions.Encoding"
	Sheet      Option = "ReadOptions.Sheet"
	Member     Option = "ReadOptions.Member"
	Where      Option = "ReadOptions.Where"
	Split      Option = "ReadOptions.Split"
	Ignore     Option = "ReadOptions.Ignore"
	HeaderRows Option = "ReadOptions.HeaderRows"
	Missing    Option = "ReadOptions.Missing"
	Fold       Option = "ReadOptions.Fold"
	NoQuotes   Option = "ReadOptions.NoQuotes"
	Undirected Option = "ReadOptions.Undirected"

	WriteFormat    Option = "WriteOptions.Format"
	EscapeFormulas Option = "WriteOptions.EscapeFormulas"
)

// A Setting is an option with the value that a message suggests for it.
type Setting struct {
	Option Option
	Value  string // "" if the message only names the option
}

// Set returns the option with a value.
func (o Option) Set(value string) Setting { return Setting{o, value} }

// String words the setting for a Go programmer.
func (s Setting) String() string {
	if s.Value == "" {
		return string(s.Option)
	}
	return fmt.Sprintf("%s = %q", s.Option, s.Value)
}

// Settings are suggested together.
type Settings []Setting

// String words the settings for a Go programmer.
func (all Settings) String() string { return all.join(Setting.String, ", ") }

func (all Settings) join(word func(Setting) string, separator string) string {
	words := make([]string, len(all))
	for i, s := range all {
		words[i] = word(s)
	}
	return strings.Join(words, separator)
}
