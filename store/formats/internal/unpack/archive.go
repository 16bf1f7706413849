package unpack

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
)

// A member is a regular file in an archive.
type member struct {
	name string
	open func() (io.Reader, error)
}

func (f *File) archive(kind string, list func(*io.SectionReader) ([]member, error), pattern string) ([]func() (*File, error), error) {
	whole, err := f.RandomAccess()
	if err != nil {
		return nil, err
	}
	members, err := list(whole)
	if err != nil || f.Workbook != nil {
		return nil, asDamage(kind, err)
	}
	chosen, err := chooseMembers(members, pattern)
	if err != nil {
		return nil, err
	}
	f.LeftOut = leftOut(members, chosen)
	var openers []func() (*File, error)
	for _, m := range chosen {
		openers = append(openers, func() (*File, error) {
			r, err := m.open()
			return f.innerFile(kind, m.name, text.Printable(m.name)+" in "+f.Title, r), err
		})
	}
	return openers, nil
}

func (f *File) zipMembers(whole *io.SectionReader) ([]member, error) {
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no member is ever written out
		return nil, err
	}
	var members []member
	for _, file := range archive.File {
		if file.Name == "xl/workbook.xml" {
			f.Workbook = archive
		}
		if file.Mode().IsRegular() {
			members = append(members, member{file.Name, func() (io.Reader, error) { return f.OpenZipped(file) }})
		}
	}
	return members, nil
}

// OpenZipped reads a member of a zip archive within the limit on expansion.
func (f *File) OpenZipped(file *zip.File) (io.Reader, error) {
	const encrypted = 1
	if file.Flags&encrypted != 0 {
		return nil, fmt.Errorf("%q needs a password; unpack it first", file.Name)
	}
	r, err := file.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, fmt.Errorf("%q is compressed by a method other than deflate; unpack it first", file.Name)
	}
	return f.Metered("zip", r), asDamage("zip", err)
}

// chooseMembers returns the members that the pattern matches, else the one that holds the data.
func chooseMembers(members []member, pattern string) ([]member, error) {
	members = filterMembers(members, func(name string) bool { return !isHidden(name) })
	if pattern != "" {
		matching := filterMembers(members, func(name string) bool {
			whole, _ := path.Match(pattern, name) // the pattern has been checked
			base, _ := path.Match(pattern, path.Base(name))
			return whole || base || name == pattern
		})
		if len(matching) == 0 {
			return nil, message.Errorf("%v %q matches none of the archive's files (%s)", message.Member, pattern, quoteNames(members))
		}
		return matching, nil
	}
	if slices.ContainsFunc(members, func(m member) bool { return m.name == "content.xml" || m.name == "[Content_Types].xml" }) {
		return nil, errors.New("it is an office document but no xlsx workbook; save the table as xlsx or CSV")
	}
	if len(members) > 0 && len(filterMembers(members, func(name string) bool { return path.Ext(name) != ".npy" })) == 0 {
		return nil, errors.New("it holds NumPy arrays; save the data as CSV, or with scipy.io.mmwrite")
	}
	data := filterMembers(members, func(name string) bool { return !isDocumentation(name) })
	main := filterMembers(data, isMainMember)
	if len(main) == 1 && len(filterMembers(data, isTable)) == 0 {
		return main, nil
	}
	pair := simplexPair(data)
	if pair != nil {
		return pair, nil
	}
	switch len(data) {
	case 0:
		return nil, errors.New("the archive holds no data file")
	case 1:
		return data, nil
	}
	return nil, message.Errorf("the archive holds %d files; choose with %v, a name or a pattern such as '*.csv' (%s)", len(data), message.Member, quoteNames(data))
}

func isHidden(name string) bool {
	base := strings.ToLower(path.Base(name))
	return strings.Contains(name, "__MACOSX/") || strings.HasPrefix(base, ".") || base == "thumbs.db" || base == "desktop.ini" || base == "_success"
}

func isDocumentation(name string) bool {
	base := strings.ToLower(path.Base(name))
	return startsWith("readme", "license.", "licence.", "citation.", "changelog")(base+".") ||
		slices.Contains([]string{".md", ".pdf", ".html", ".png", ".jpg", ".bib", ".docx"}, path.Ext(base))
}

// isMainMember reports whether a member has the name that KONECT or the
// SuiteSparse collection gives to the network itself.
func isMainMember(name string) bool {
	return strings.HasPrefix(path.Base(name), "out.") || path.Base(name) == path.Base(path.Dir(name))+".mtx"
}

func isTable(name string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".xlsx"}, strings.ToLower(path.Ext(name)))
}

func filterMembers(members []member, keep func(name string) bool) []member {
	return slices.DeleteFunc(slices.Clone(members), func(m member) bool { return !keep(m.name) })
}

func quoteNames(members []member) string {
	var all []string
	for _, m := range members {
		all = append(all, m.name)
	}
	return text.QuoteList(all)
}
