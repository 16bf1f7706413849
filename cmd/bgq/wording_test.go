package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bgq/bgq/internal/message"
)

// inspect calls visit for each node of a Go file that has the type N.
func inspect[N ast.Node](t *testing.T, path string, visit func(N)) {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
	check(t, err)
	for node := range ast.Preorder(file) {
		if wanted, ok := node.(N); ok {
			visit(wanted)
		}
	}
}

// flagsAndCommands returns the words that only the command may use.
func flagsAndCommands() []string {
	s := newSession()
	words := flagWords(s.flagsOf(s.declared.Commands...))
	for _, name := range s.commandNames() {
		words = append(words, "bgq "+name)
	}
	return words
}

func TestEveryOptionIsWordedAsAFlagOrCommand(t *testing.T) {
	known, options := flagsAndCommands(), 0
	inspect(t, "../../internal/message/option.go", func(constant *ast.ValueSpec) {
		for i, value := range constant.Values {
			text, err := strconv.Unquote(value.(*ast.BasicLit).Value)
			check(t, err)
			options++
			word := commandWords[message.Option(text)]
			isUnknown := func(part string) bool { return !slices.Contains(known, part) }
			if slices.ContainsFunc(strings.Split(word, " NAME "), isUnknown) {
				t.Errorf("message.%s is worded as %q, which is no flag or command", constant.Names[i], word)
			}
		}
	})
	if options != len(commandWords) {
		t.Errorf("there are %d options and %d words", options, len(commandWords))
	}
}

func TestTheLibraryNamesNoFlagOrCommand(t *testing.T) {
	forbidden := regexp.MustCompile("(" + strings.Join(flagsAndCommands(), "|") + `)[^\w-]`)
	for _, root := range []string{"store", "query", "gen", "internal"} {
		check(t, filepath.WalkDir(filepath.Join("../..", root), func(path string, _ fs.DirEntry, err error) error {
			if strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") {
				inspect(t, path, func(literal *ast.BasicLit) {
					if forbidden.MatchString(literal.Value) {
						t.Errorf("%s has %s; pass a message.Option instead", path, literal.Value)
					}
				})
			}
			return err
		}))
	}
}
