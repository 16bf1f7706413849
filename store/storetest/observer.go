package storetest

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/bgq/bgq/store"
)

// Notices is an observer that keeps the notices.
type Notices struct {
	// OnProgress, unless nil, hears of progress, one call at a time.
	OnProgress func(phase string, done, total int64)

	mutex sync.Mutex
	heard []string
}

// OnProgress returns a context that reports its progress to a function.
func OnProgress(ctx context.Context, do func(phase string, done, total int64)) context.Context {
	return store.WithObserver(ctx, &Notices{OnProgress: do})
}

// Notice keeps a notice.
func (n *Notices) Notice(text string) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	n.heard = append(n.heard, text)
}

// Progress calls OnProgress.
func (n *Notices) Progress(phase string, done, total int64) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if n.OnProgress != nil {
		n.OnProgress(phase, done, total)
	}
}

// All returns the notices.
func (n *Notices) All() []string {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	return slices.Clone(n.heard)
}

// String returns the notices, a line each.
func (n *Notices) String() string { return strings.Join(n.All(), "\n") }

// Mention reports whether a notice holds the words.
func (n *Notices) Mention(words string) bool { return strings.Contains(n.String(), words) }
