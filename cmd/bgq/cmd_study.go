package main

import (
	"cmp"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bgq/bgq/gen"
)

// A study holds the flags of bgq study.
type study struct {
	reading
	options gen.StudyOptions
	name    string
	report  string
}

func studyCommand() *command {
	s := &study{options: gen.StudyOptions{Seed: 1}}
	return &command{
		usage:   "study FILE",
		summary: "Run the paper's experiment: import, measure, generate, compare",
		details: "It stores the graph and NAME-MODEL for each model. Run again on the same data, it\nreuses what is stored.",
		example: "bgq study docs/sample/coauthors.csv",
		flags: append(s.flags(),
			textFlag(&s.name, "name", "store the graph as `NAME` (default: the file's stem)"),
			valueFlag(&s.options.Models, "models", "generate from `A,B` (default: cl,bter, and fit if the graph is small)", parseModels),
			seedFlag(&s.options.Seed, "1"),
			textFlag(&s.report, "report", "also write the page of bgq report to `FILE`"),
			switchFlag(&s.options.Replace, "replace", "overwrite other graphs of these names")),
		run: s.run,
	}
}

func parseModels(text string) (models []gen.Model, err error) {
	for name := range strings.SplitSeq(text, ",") {
		model, err := choice("model", gen.Models())(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		models = append(models, model)
	}
	return models, nil
}

func (s *study) run(c *call) error {
	if c.args[0] == "-" && s.name == "" {
		return usagef("standard input has no name; give one with --name")
	}
	if err := cmp.Or(s.check(c.args), s.checkReport(c)); err != nil {
		return err
	}
	var graphs []measured
	err := printList(c, newSelection(), compareColumns(), func() (iter.Seq[measured], error) {
		var err error
		graphs, err = s.experiment(c)
		return listed(graphs, err)
	})
	if err != nil || !c.onScreen() {
		return err
	}
	return printCurves(c, graphs)
}

func (s *study) checkReport(c *call) error {
	if s.report == "" {
		return nil
	}
	if isStandard(s.report) && isStandard(c.output) || filepath.Clean(s.report) == filepath.Clean(c.output) {
		return usagef("the report and the table cannot go to one place; give --report a file of its own")
	}
	return c.checkReport(s.report)
}

// experiment does all the work before the table is printed, so that a reader who
// closes the pipe still gets the report.
func (s *study) experiment(c *call) ([]measured, error) {
	g, err := s.graph(c, c.args)
	if err != nil {
		return nil, err
	}
	s.options.Origin = origin(c.args)
	names, err := gen.Study(c.ctx, c.engine, cmp.Or(s.name, stem(c.args[0])), g, s.options)
	if err != nil {
		return nil, err
	}
	graphs, err := c.measure(names)
	if err != nil || s.report == "" {
		return graphs, err
	}
	return graphs, c.writeReport(s.report, graphs)
}

// stem returns a file's name without its extensions of compression and format.
func stem(path string) string {
	name := filepath.Base(path)
	if konect, ok := strings.CutPrefix(name, "out."); ok && len(konect) > len("jsonl") && !strings.Contains(konect, ".") {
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
