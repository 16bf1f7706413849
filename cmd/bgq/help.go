package main

import (
	"fmt"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"
)

const overview = `bgq stores bipartite graphs, counts their butterflies and metamorphosis exactly,
and generates graphs like them.

Usage: bgq COMMAND [ARGUMENTS] [FLAGS]

Example:
  bgq import papers authors.csv
  bgq stats papers
`

// help prints the help of the line's command, or else the overview.
func (s *session) help(line commandLine) error {
	topic := line.command
	if topic == "help" {
		topic = strings.Join(line.args[:min(1, len(line.args))], "")
	}
	var text strings.Builder
	if topic == "" || topic == "help" {
		text.WriteString(overview)
		for _, group := range commandGroups() {
			fmt.Fprintf(&text, "\n%s:\n", group.title)
			for _, construct := range group.commands {
				cmd := construct()
				fmt.Fprintf(&text, "  %-12s%s\n", cmd.name(), cmd.summary)
			}
		}
		listFlags(&text, "Flags of every command, which may stand anywhere", new(settings).flags())
		text.WriteString("\nbgq help COMMAND describes a command, and bgq --version the build.\n")
	} else {
		entry, err := s.command(topic)
		if err != nil {
			return err
		}
		describe(&text, entry.make())
	}
	aligned := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	if _, err := aligned.Write([]byte(text.String())); err != nil {
		return err
	}
	return aligned.Flush()
}

func describe(text *strings.Builder, cmd *command) {
	fmt.Fprintf(text, "Usage: bgq %s [FLAGS]\n\n%s.\n", cmd.usage, cmd.summary)
	if cmd.details != "" {
		fmt.Fprintln(text, cmd.details)
	}
	if len(cmd.aliases) > 0 {
		fmt.Fprintf(text, "Also: bgq %s.\n", strings.Join(cmd.aliases, ", "))
	}
	fmt.Fprintf(text, "\nExample:\n  %s\n", strings.ReplaceAll(cmd.example, "\n", "\n  "))
	listFlags(text, "Flags", cmd.flags)
	listFlags(text, "Flags of every command", new(settings).flags())
}

func listFlags(text *strings.Builder, title string, flags []cli.Flag) {
	if len(flags) > 0 {
		fmt.Fprintf(text, "\n%s:\n", title)
	}
	for _, flag := range flags {
		fmt.Fprintf(text, "  %s\n", flag)
	}
}
