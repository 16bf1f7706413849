// Package console shows notices and progress on standard error, and keeps users'
// text from steering a terminal.
package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// IsTerminal reports whether a file is a terminal.
func IsTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// barDelay keeps quick commands from flashing a bar.
const barDelay = 300 * time.Millisecond

// A Console is the store.Observer of one command. It is safe for concurrent use.
type Console struct {
	quiet, bars bool

	mutex    sync.Mutex
	next     time.Time // of the next drawing of the bar
	bar      *progressbar.ProgressBar
	phase    string
	total    int64
	warnings map[string]bool
}

// New returns a console. A quiet one shows only warnings and errors.
func New(quiet bool) *Console {
	return &Console{quiet: quiet, bars: !quiet && IsTerminal(os.Stderr) && os.Getenv("TERM") != "dumb",
		next: time.Now().Add(barDelay), warnings: map[string]bool{}}
}

// Notice shows a notice. A warning is shown once, and even when quiet.
func (c *Console) Notice(text string) {
	show := !c.quiet
	if strings.HasPrefix(text, "warning: ") {
		c.mutex.Lock()
		show, c.warnings[text] = !c.warnings[text], true
		c.mutex.Unlock()
	}
	if show {
		c.Say(text)
	}
}

// Say shows a message, quiet or not.
func (c *Console) Say(text string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.clear()
	fmt.Fprintf(os.Stderr, "bgq: %s\n", Escape(text, "\n"))
}

// Progress shows a bar, on a terminal only.
func (c *Console) Progress(phase string, done, total int64) {
	if !c.bars || !c.mutex.TryLock() {
		return
	}
	defer c.mutex.Unlock()
	now := time.Now()
	if now.Before(c.next) {
		return
	}
	c.next = now.Add(80 * time.Millisecond)
	if c.bar == nil || phase != c.phase || total != c.total {
		c.clear()
		c.phase, c.total = phase, total
		steps := int64(1000)
		if total <= 0 {
			steps = -1 // a spinner
		}
		c.bar = progressbar.NewOptions64(steps, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(phase),
			progressbar.OptionSetWidth(30), progressbar.OptionSetPredictTime(false), progressbar.OptionSetSpinnerChangeInterval(0))
	}
	if total > 0 {
		// A bar that reaches its end stays on the screen.
		_ = c.bar.Set64(min(999, int64(1000*float64(done)/float64(total))))
	} else {
		_ = c.bar.Add(1)
	}
}

// Clear removes the bar.
func (c *Console) Clear() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.clear()
}

func (c *Console) clear() {
	if c.bar != nil {
		_ = c.bar.Clear()
		c.bar = nil
	}
}

// Stdout returns standard output. On a terminal it spells out control characters
// and takes the bar's place.
func (c *Console) Stdout() io.Writer {
	if !IsTerminal(os.Stdout) {
		return os.Stdout
	}
	return &escaper{Writer: screen{c}}
}

type screen struct{ *Console }

func (s screen) Write(p []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.clear()
	s.next = time.Now().Add(barDelay)
	return os.Stdout.Write(p)
}
