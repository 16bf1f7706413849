package store

import (
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/fault"
)

// The kinds of error that a caller may want to tell apart, with errors.Is.
var (
	// ErrNotFound means that there is no such graph, node, edge or column.
	ErrNotFound = errors.New("not found")
	// ErrExists means that a name is taken and may not be replaced.
	ErrExists = errors.New("already exists")
	// ErrConflict means that a graph has changed since the caller read it. Nothing
	// was written: read it again and start over.
	ErrConflict = errors.New("the graph was changed by another writer")
	// ErrLocked means that others kept the catalog locked for longer than its wait.
	ErrLocked = fault.ErrLocked
	// ErrDamaged means that the file does not hold what was written to it.
	ErrDamaged = fault.ErrDamaged
	// ErrNoCatalog means that there is no file at the catalog's path.
	ErrNoCatalog = fault.ErrNoCatalog
	// ErrFormat means that the file is no catalog, or one of a newer format.
	ErrFormat = fault.ErrFormat
)

// A locatedDamage is an ErrDamaged that says what is damaged and what to do.
type locatedDamage struct {
	advice error
	cause  error
}

func (d locatedDamage) Error() string   { return d.advice.Error() }
func (d locatedDamage) Unwrap() []error { return []error{d.advice, d.cause} }

// damageIn names what an ErrDamaged was found in. Other errors pass unchanged.
func damageIn(what string, err error) error {
	if !errors.Is(err, ErrDamaged) || errors.As(err, new(locatedDamage)) {
		return err
	}
	return locatedDamage{message.Errorf("%s is damaged: %v; run %v", what, err, message.Check), err}
}

func (r *record) withName(err error) error { return damageIn(fmt.Sprintf("the graph %q", r.name), err) }

// errDamagedGraph says that a graph keeps the whole catalog from being treated in some way.
func errDamagedGraph(name, treated string, cause error) error {
	advice := message.Errorf("the graph %q is damaged (%v), so the catalog cannot be %s; remove every damaged graph with one %v", name, cause, treated, message.Remove)
	return locatedDamage{advice, cause}
}

// bareCause undoes damageIn.
func bareCause(err error) error {
	if located, ok := errors.AsType[locatedDamage](err); ok {
		return located.cause
	}
	return err
}

// NotFound returns an ErrNotFound saying that no thing of a kind, such as
// "graph", has the name, and offering the nearest known name if any is near.
func NotFound(kind, name string, known iter.Seq[string]) error {
	if near := nearest(name, known); near != "" {
		return message.Kindf(ErrNotFound, "no %s named %q; did you mean %q?", kind, name, near)
	}
	return message.Kindf(ErrNotFound, "no %s named %q", kind, name)
}

// nearest prefers the fewest edits, letter case aside, to a name that merely
// contains the given one.
func nearest(name string, known iter.Seq[string]) string {
	// An error should not take longer than this many cells of edit distance.
	work := 200_000_000
	name = strings.ToLower(name)
	best, longer := "", ""
	fewest := min(max(2, len(name)/3), len(name)-1) + 1
	for candidate := range known {
		folded := strings.ToLower(candidate)
		if gap := len(folded) - len(name); max(gap, -gap) < fewest {
			work -= len(name)*len(folded) + 50
			if work < 0 {
				break
			}
			if edits := levenshtein.ComputeDistance(name, folded); edits < fewest {
				best, fewest = candidate, edits
			}
		} else if len(name) >= 3 && (longer == "" || len(candidate) < len(longer)) && strings.Contains(folded, name) {
			longer = candidate
		}
	}
	if best == "" {
		return longer
	}
	return best
}
