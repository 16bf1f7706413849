package formats_test

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

// An adviceTaker words each setting as its number in braces, to find those that stand together.
type adviceTaker struct {
	storetest.Notices
	settings []message.Setting
	warnings []string
}

func (a *adviceTaker) Word(s message.Setting) string {
	a.settings = append(a.settings, s)
	return "⟦" + strconv.Itoa(len(a.settings)-1) + "⟧"
}

func (a *adviceTaker) Warning(text string) { a.warnings = append(a.warnings, text) }

var (
	runOfSettings = regexp.MustCompile(`⟦\d+⟧( ⟦\d+⟧)*`)
	digits        = regexp.MustCompile(`\d+`)
)

// suggestions reads a file, and returns the options after each suggestion that was made.
func suggestions(t *testing.T, name, content string, o options) (all []options, warned bool) {
	taker := new(adviceTaker)
	_, err := formats.Read(store.WithObserver(t.Context(), taker), o, formats.Input{Name: name, Reader: strings.NewReader(content)})
	said := slices.Concat(taker.warnings, []string{taker.String()})
	if err != nil {
		said = append(said, message.Text(err, taker.Word))
	}
	for _, run := range runOfSettings.FindAllString(strings.Join(said, "\n"), -1) {
		next, usable := o, true
		for _, number := range digits.FindAllString(run, -1) {
			usable = set(&next, taker.settings[storetest.Must(strconv.Atoi(number))]) && usable
		}
		if usable {
			all = append(all, next)
		}
	}
	return all, len(taker.warnings) > 0
}

// set applies a setting, and reports whether it is a suggestion rather than a mere mention.
func set(o *options, s message.Setting) bool {
	texts := map[message.Option]*string{message.ReadFormat: &o.Format, message.Left: &o.Left, message.Right: &o.Right,
		message.Separator: &o.Separator, message.Encoding: &o.Encoding, message.Sheet: &o.Sheet, message.Member: &o.Member}
	lists := map[message.Option]*[]string{message.Split: &o.Split, message.Ignore: &o.Ignore, message.Missing: &o.Missing}
	switches := map[message.Option]*bool{message.Fold: &o.Fold, message.NoQuotes: &o.NoQuotes, message.Undirected: &o.Undirected}
	switch {
	case switches[s.Option] != nil && !*switches[s.Option]:
		*switches[s.Option] = true
	case s.Option == message.WithHeader && o.Header == formats.DetectHeader:
		o.Header = formats.WithHeader
	case s.Option == message.NoHeader && o.Header == formats.DetectHeader:
		o.Header = formats.NoHeader
	case s.Value == "":
		return false
	case texts[s.Option] != nil:
		*texts[s.Option] = s.Value
	case lists[s.Option] != nil:
		*lists[s.Option] = append(slices.Clip(*lists[s.Option]), s.Value)
	case s.Option == message.HeaderRows:
		o.HeaderRows = storetest.Must(strconv.Atoi(s.Value))
	case s.Option == message.Where:
		o.Where = keepPositive(strings.TrimSuffix(s.Value, " > 0"))
	}
	return true
}

// checkAdvice follows every suggestion that a case gets. Each must give a graph, and
// the first must give the one that the case names, with no further warning.
func checkAdvice(t *testing.T, c readCase) {
	t.Helper()
	all, warned := suggestions(t, c.file, c.content, c.options)
	if warned && c.quiet {
		t.Error("there is a warning")
	}
	if c.advised != "" && len(all) == 0 {
		t.Error("nothing is suggested")
	}
	for i, o := range all {
		g, notices, err := read(c.file, c.content, o)
		if err != nil && c.advised == "" {
			// One of several readings may leave a further question open.
			if next, _ := suggestions(t, c.file, c.content, o); len(next) > 0 {
				_, _, err = read(c.file, c.content, next[0])
			}
		}
		switch {
		case err != nil:
			t.Errorf("the suggestion %+v gives %v", o, err)
		case i == 0 && c.advised != "" && (outline(g) != c.advised || strings.Contains(notices, "warning: ")):
			t.Errorf("the suggestion %+v gives %q (%s), want %q", o, outline(g), notices, c.advised)
		}
	}
}
