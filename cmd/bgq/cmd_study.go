package main

import (
	"cmp"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/query"
)

type studyOptions struct {
	read readFlags
	gen.StudyOptions
	name   string
	report string
}

func studyCommand() *cli.Command {
	o := &studyOptions{StudyOptions: gen.StudyOptions{Seed: 1}}
	return &cli.Command{
		Name:        "study",
		ArgsUsage:   "FILE",
		Usage:       "Run the paper's experiment: import, measure, generate, compare",
		Description: "It stores the graph and NAME-MODEL for each model. Run again on the same data, it\nreuses what is stored.",
		UsageText:   "bgq study docs/sample/coauthors.csv",
		Flags: append(o.read.flags(),
			textFlag(&o.name, "name", "store the graph as `NAME` (default: the file's stem)"),
			valueFlag(&o.Models, "models", "generate from `A,B` (default: cl,bter, and fit if the graph is small)", parseModels),
			seedFlag(&o.Seed, "1"),
			textFlag(&o.report, "report", "also write the page of bgq report to `FILE`"),
			switchFlag(&o.Replace, "replace", "overwrite other graphs of these names")),
		Action: action(o.run),
	}
}

func parseModels(text string) (models []gen.Model, err error) {
	for name := range strings.SplitSeq(text, ",") {
		model, err := choiceParser("model", gen.Models())(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		models = append(models, model)
	}
	return models, nil
}

func (o *studyOptions) run(c *invocation) error {
	if c.args[0] == "-" && o.name == "" {
		return usagef("standard input has no name; give one with --name")
	}
	if err := cmp.Or(o.read.check(c.args), o.checkReport(c)); err != nil {
		return err
	}
	var rows []query.GraphRow
	err := printList(c, newListFlags(), compareColumns(), func() (iter.Seq[query.GraphRow], error) {
		var err error
		rows, err = o.experiment(c)
		return asSeq(rows, err)
	})
	if err != nil || !c.onScreen() {
		return err
	}
	return printCurves(c, figureGraphs(rows))
}

func (o *studyOptions) checkReport(c *invocation) error {
	if o.report == "" {
		return nil
	}
	if isStandardStream(o.report) && isStandardStream(c.output) || filepath.Clean(o.report) == filepath.Clean(c.output) {
		return usagef("the report and the table cannot go to one place; give --report a file of its own")
	}
	return c.checkReport(o.report)
}

// experiment does all the work before the table is printed, so that a reader who
// closes the pipe still gets the report.
func (o *studyOptions) experiment(c *invocation) ([]query.GraphRow, error) {
	g, err := o.read.graph(c, c.args)
	if err != nil {
		return nil, err
	}
	o.Origin = describeInputs(c.args)
	names, err := gen.Study(c.ctx, c.engine, cmp.Or(o.name, stem(c.args[0])), g, o.StudyOptions)
	if err != nil {
		return nil, err
	}
	rows, err := c.engine.GraphRows(c.ctx, names, query.ComparisonColumns())
	if err != nil || o.report == "" {
		return rows, err
	}
	return rows, c.writeReport(o.report, figureGraphs(rows))
}

// stem returns a file's name without its extensions of compression and format.
func stem(path string) string {
	name := filepath.Base(path)
	konect, ok := strings.CutPrefix(name, "out.")
	if ok && len(konect) > len("jsonl") && !strings.Contains(konect, ".") {
		return konect
	}
	for {
		extension := filepath.Ext(name)
		if extension == name {
			return name
		}
		name = strings.TrimSuffix(name, extension)
		if !slices.Contains([]string{".gz", ".bz2", ".xz", ".zst", ".zip"}, strings.ToLower(extension)) {
			return name
		}
	}
}
