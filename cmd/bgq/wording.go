package main

import (
	"strings"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/internal/message"
)

// commandWords holds what the command calls each option of the library.
var commandWords = map[message.Option]string{
	message.Path: "--db", message.Wait: "--wait", message.Replace: "--replace", message.Full: "--full",
	message.ProfileCommunities: "bgq profile NAME --communities",

	message.Backup: "bgq backup", message.Check: "bgq check", message.Compact: "bgq compact", message.Remove: "bgq rm",

	message.ReadFormat: "--from", message.Left: "--left", message.Right: "--right",
	message.WithHeader: "--header", message.NoHeader: "--no-header", message.Separator: "--separator",
	message.Encoding: "--encoding", message.Sheet: "--sheet", message.Member: "--member", message.Where: "--where",
	message.Split: "--split", message.Ignore: "--ignore", message.HeaderRows: "--header-rows", message.Missing: "--na",
	message.Fold: "--fold", message.NoQuotes: "--no-quotes", message.Undirected: "--undirected",

	message.WriteFormat: "--to", message.EscapeFormulas: "--escape-formulas",
}

// asTyped words a setting so that it can be pasted into a command line.
func asTyped(s message.Setting) string {
	if s.Value == "" {
		return commandWords[s.Option]
	}
	return commandWords[s.Option] + " " + shellQuoted(s.Value)
}

func shellQuoted(text string) string {
	if strings.ContainsFunc(text, needsQuotes) {
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	return text
}

func needsQuotes(r rune) bool {
	return !strings.ContainsRune("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@%", r)
}

// errorText words an error for the command's user.
func errorText(err error) string { return message.Text(err, asTyped) }

// An observer shows the library's notices in the command's words.
type observer struct{ *console.Console }

func (observer) Word(s message.Setting) string { return asTyped(s) }
