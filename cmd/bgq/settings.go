package main

import (
	"cmp"
	"errors"
	"math"
	"os"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/listing"
)

// settings are the values of the flags that every command takes.
type settings struct {
	engineSettings
	threads        int   // 0 for all
	memory         int64 // 0 for what the system leaves
	quiet          bool
	format         listing.Format // "" to choose by the output
	shellFormat    listing.Format // the shell's own, which yields to a line's format or extension
	output         string
	escapeFormulas bool
}

type engineSettings struct {
	db    string
	wait  time.Duration
	cache int64
}

const maxThreads = 1024

func defaultSettings() settings {
	return settings{engineSettings: engineSettings{db: cmp.Or(os.Getenv("BGQ_DB"), "bgq.db"), wait: 5 * time.Minute, cache: 256 << 20}}
}

func (s *settings) flags() []cli.Flag {
	output := textFlag(&s.output, "output", "write the results to `FILE`")
	quiet := switchFlag(&s.quiet, "quiet", "show no notices or progress")
	output.Aliases, quiet.Aliases = []string{"o"}, []string{"q"}
	return []cli.Flag{
		textFlag(&s.db, "db", "the catalog's `PATH` (default: $BGQ_DB, or bgq.db)"),
		choiceFlag(&s.format, "format", "print results as `FORMAT`: %s", listing.Formats...),
		output,
		switchFlag(&s.escapeFormulas, "escape-formulas", "in CSV and TSV, put ' before labels that a spreadsheet would run"),
		valueFlag(&s.threads, "threads", "use `N` threads (default: one for each core)", intParser(1, maxThreads)),
		valueFlag(&s.memory, "memory", "use at most `SIZE` of memory, and temporary files beyond (default: most of what is free)", parseMemory),
		valueFlag(&s.cache, "cache", "keep at most `SIZE` of bitmaps and counts in memory (default: 256MiB)", parseSize),
		valueFlag(&s.wait, "wait", "wait up to `DURATION` for another process's lock (default: 5m)", parseWait),
		quiet,
	}
}

func parseSize(text string) (int64, error) {
	bytes, err := humanize.ParseBytes(text)
	if err != nil || bytes > math.MaxInt64 {
		return 0, errors.New("give a size such as 0, 64MB or 2GiB")
	}
	return int64(bytes), nil
}

func parseWait(text string) (time.Duration, error) {
	wait, err := time.ParseDuration(text)
	if err != nil || wait < 0 {
		return 0, errors.New("give a duration such as 0, 30s or 5m")
	}
	return wait, nil
}
