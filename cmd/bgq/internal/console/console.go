// Package console shows notices and progress on standard error, and keeps users'
// text from steering a terminal.
package console

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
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
	drawn    bool
	warnings sync.Map // the texts shown
}

// New returns a console. A quiet one shows only warnings and errors.
func New(quiet bool) *Console {
	return &Console{quiet: quiet, bars: !quiet && IsTerminal(os.Stderr) && os.Getenv("TERM") != "dumb",
		next: time.Now().Add(barDelay)}
}

// Notice shows a notice, unless the console is quiet.
func (c *Console) Notice(text string) {
	if !c.quiet {
		c.Say(text)
	}
}

// Warning shows a warning once, quiet or not.
func (c *Console) Warning(text string) {
	_, shown := c.warnings.LoadOrStore(text, true)
	if !shown {
		c.Say("warning: " + text)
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
	c.drawn = true
	fmt.Fprintf(os.Stderr, "\r%-*s", lineWidth, progressLine(phase, done, total))
}

const (
	lineWidth = 55
	barWidth  = 30
)

func progressLine(phase string, done, total int64) string {
	if total <= 0 {
		return fmt.Sprintf("%s %s", phase, humanize.Comma(done))
	}
	share := min(1, float64(done)/float64(total))
	return fmt.Sprintf("%s %3.0f%% |%-*s|", phase, 100*share, barWidth, Bar(share, barWidth))
}

// Bar draws a share from 0 to 1 of a width, in eighths of a character.
func Bar(share float64, width int) string {
	if !(share > 0) {
		return ""
	}
	eighths := max(1, int(math.Round(min(share, 1)*float64(8*width))))
	return strings.Repeat("█", eighths/8) + []string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}

// Clear removes the bar.
func (c *Console) Clear() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.clear()
}

func (c *Console) clear() {
	if c.drawn {
		fmt.Fprintf(os.Stderr, "\r%*s\r", lineWidth, "")
		c.drawn = false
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
