package storetest

import (
	"encoding/json"
	"os"
	"os/exec"
	"testing"
)

// A Python runs scripts that check bgq against other people's libraries.
type Python struct {
	t    testing.TB
	Path string // of the interpreter
}

// FindPython returns the interpreter that BGQ_PYTHON names, and skips the test if that is unset.
func FindPython(t testing.TB) Python {
	t.Helper()
	path := os.Getenv("BGQ_PYTHON")
	if path == "" {
		t.Skip("BGQ_PYTHON is unset; it names a Python with the packages of .ci/requirements.txt")
	}
	if testing.Short() {
		t.Skip("Python's libraries are slow to load")
	}
	return Python{t, path}
}

// Run runs a script, which must succeed, and decodes the JSON that it prints into result.
func (p Python) Run(result any, scriptAndArguments ...string) {
	p.t.Helper()
	command := exec.CommandContext(p.t.Context(), p.Path, scriptAndArguments...)
	command.Stderr = p.t.Output()
	output, err := command.Output()
	Check(p.t, err)
	Check(p.t, json.Unmarshal(output, result))
}
