package fault

import (
	"errors"
	"strings"
	"testing"
)

func TestOurOwnPanicIsNoDamage(t *testing.T) {
	var none []int
	var missing *error
	for name, bug := range map[string]func() error{
		"a panic":        func() error { panic("bug") },
		"a bad index":    func() error { return Damagedf("%d", none[len(none)]) },
		"a nil pointer":  func() error { return *missing },
		"in the library": func() error { return errors.New(strings.Repeat("a", len(none)-1)) },
		"in two guards":  func() error { return Guard(func() error { panic("bug") }) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() { _ = recover() }()
			t.Errorf("the panic became the error %v", Guard(bug))
		})
	}
}
