package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/listing"
	"github.com/bgq/bgq/gen"
)

type profileOptions struct {
	withCommunities bool
	communities     communityFlags
}

func profileCommand() *cli.Command {
	o := new(profileOptions)
	return &cli.Command{
		Name:        "profile",
		ArgsUsage:   "NAME",
		Usage:       "Print all that the models know of a graph, as JSON",
		Description: "A profile holds no labels and no edges. bgq generate --profile reads it.",
		UsageText:   "bgq profile papers -o papers.json",
		Flags:       append([]cli.Flag{switchFlag(&o.withCommunities, "communities", "add what the model planted needs")}, o.communities.flags()...),
		Action:      action(o.run),
	}
}

func (o *profileOptions) run(c *invocation) error {
	if flags := o.communities.typed(); flags != "" && !o.withCommunities {
		return usagef("this profile has no communities; leave out%s, or add --communities", flags)
	}
	c.shellFormat = ""
	return c.print(listing.JSON, func(out listing.Output) error {
		if out.Format != listing.JSON {
			return usagef("a profile is JSON; bgq degrees prints its main table as %s", out.Format)
		}
		profile, err := o.profile(c)
		if err != nil {
			return err
		}
		text, err := profile.MarshalJSON()
		if err == nil {
			_, err = fmt.Fprintf(out, "%s\n", text)
		}
		return err
	})
}

func (o *profileOptions) profile(c *invocation) (*gen.Profile, error) {
	if o.withCommunities {
		return gen.ProfileWithCommunities(c.ctx, c.engine, c.args[0], o.communities.options()...)
	}
	summary, _, err := c.engine.Summary(c.ctx, c.args[0])
	if err != nil {
		return nil, err
	}
	return gen.ProfileOf(summary)
}

func (c *invocation) readProfile(path string) (*gen.Profile, error) {
	path, err := onlyParquetFile(path)
	if err != nil {
		return nil, err
	}
	file, err := c.openInput(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	profile, err := gen.ReadProfile(c.ctx, file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", describeInputs([]string{path}), err)
	}
	return profile, nil
}

// onlyParquetFile looks into a folder, which is how Spark writes a table. Any other path stands.
func onlyParquetFile(path string) (string, error) {
	entries, err := os.ReadDir(path)
	if err != nil || path == "-" {
		return path, nil
	}
	entries = slices.DeleteFunc(entries, func(entry os.DirEntry) bool { return extensionOf(entry.Name()) != "parquet" })
	if len(entries) != 1 {
		return "", fmt.Errorf("%s is a folder with %d Parquet files; a profile is one file", path, len(entries))
	}
	return filepath.Join(path, entries[0].Name()), nil
}
