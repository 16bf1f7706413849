package main

import (
	"fmt"

	"github.com/bgq/bgq/cmd/bgq/internal/listing"
	"github.com/bgq/bgq/gen"
)

func profileCommand() *command {
	return &command{
		usage:   "profile NAME",
		summary: "Print all that the models know of a graph, as JSON",
		details: "A profile holds no labels and no edges. bgq generate --profile reads it.",
		example: "bgq profile papers -o papers.json",
		run: func(c *call) error {
			c.shellFormat = ""
			return c.print(listing.JSON, func(out listing.Output) error {
				if out.Format != listing.JSON {
					return usagef("a profile is JSON; bgq degrees prints its main table as %s", out.Format)
				}
				summary, _, err := c.engine.Summary(c.ctx, c.args[0])
				if err != nil {
					return err
				}
				profile, err := gen.ProfileOf(summary)
				if err != nil {
					return err
				}
				text, err := profile.MarshalJSON()
				if err == nil {
					_, err = fmt.Fprintf(out, "%s\n", text)
				}
				return err
			})
		},
	}
}

func (c *call) readProfile(path string) (*gen.Profile, error) {
	file, err := c.openInput(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	profile, err := gen.ReadProfile(c.ctx, file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", origin([]string{path}), err)
	}
	return profile, nil
}
