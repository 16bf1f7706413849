package main

import (
	"bytes"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/urfave/cli/v2"
)

const overviewTemplate = `bgq stores bipartite graphs, counts their butterflies and metamorphosis exactly,
and generates graphs like them.

Usage: bgq COMMAND [ARGUMENTS] [FLAGS]

Example:
  bgq import papers authors.csv
  bgq stats papers
{{range .VisibleCategories}}
{{.Name}}:{{range .VisibleCommands}}
  {{printf "%-12s" .Name}}{{.Usage}}{{end}}
{{end}}
Flags of every command, which may stand anywhere:{{range .Flags}}
  {{.}}{{end}}

bgq help COMMAND describes a command, and bgq --version the build.
`

const commandTemplate = `Usage: bgq {{.Name}} {{with .ArgsUsage}}{{.}} {{end}}[FLAGS]

{{.Usage}}.{{with .Description}}
{{.}}{{end}}{{with .Aliases}}
Also: bgq {{join . ", "}}.{{end}}

Example:
{{indent 2 .UsageText}}
{{with .Flags}}
Flags:{{range .}}
  {{.}}{{end}}
{{end}}`

const commonFlagsTemplate = `
Flags of every command:{{range .Flags}}
  {{.}}{{end}}
`

// printHelp prints the help of the line's command, or else the overview.
func (s *session) printHelp(line commandLine) error {
	topic := line.command
	if topic == "help" && len(line.args) > 0 {
		topic = line.args[0]
	}
	var text bytes.Buffer // HelpPrinter would hide a failure to write
	if topic == "" || topic == "help" {
		s.declared.Setup()
		cli.HelpPrinter(&text, overviewTemplate, s.declared)
	} else {
		command, err := s.findCommand(topic)
		if err != nil {
			return err
		}
		cli.HelpPrinter(&text, commandTemplate, command)
		cli.HelpPrinter(&text, commonFlagsTemplate, s.declared)
	}
	_, err := text.WriteTo(os.Stdout)
	return err
}

func printVersion() error {
	_, err := fmt.Println("bgq", version())
	return err
}

// version is the module's version or commit, as the Go tool recorded it.
func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "(unknown)"
	}
	return fmt.Sprintf("%s %s %s/%s", info.Main.Version, info.GoVersion, runtime.GOOS, runtime.GOARCH)
}
