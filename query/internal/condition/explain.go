package condition

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"

	"github.com/bgq/bgq/store"
)

// At returns an error that points at a part of the expression.
func (s *Expression) At(node ast.Node, cause error) error {
	return s.at(node.Location().From, cause.Error())
}

func (s *Expression) at(position int, cause string) error {
	const context = 30
	text := []rune(strings.ReplaceAll(s.text, "\n", " "))
	position = min(position, len(text))
	before, after := text[max(0, position-context):position], text[position:min(len(text), position+context)]
	return fmt.Errorf("%w: %s\n  at character %d: %s▶%s", ErrInvalid, cause, position+1, string(before), string(after))
}

// foreignOperators are what people write who know other languages.
var foreignOperators = map[string]string{
	"=": "==", "===": "==", "<>": "!=", "!==": "!=", "=>": ">=", "=<": "<=", "&": "&&", "|": "||", "=~": "matches", "~": "matches",
	"is": "==", "eq": "==", "ne": "!=", "gt": ">", "lt": "<", "ge": ">=", "le": "<=", "like": "matches", "between": "in",
}

var token = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[=<>!&|~]+|\pL+`) })

var plainWords = strings.NewReplacer("invalid operation: ", "cannot apply ", "condition.Number", "number", "mismatched types", "to",
	"expected bool, but got", "it must be true or false, as in degree > 2, but it is of type", "unexpected token EOF", "it ends too soon")

// explain rewords an error of expr's and offers the operator that was likely meant.
func (s *Expression) explain(err error) error {
	located := new(file.Error)
	if !errors.As(err, &located) {
		return fmt.Errorf("%w: %s", ErrInvalid, plainWords.Replace(err.Error()))
	}
	if s.tree == nil {
		if position, cause := s.mistypedOperator(located.From); cause != "" {
			return s.at(position, cause)
		}
	}
	cause := plainWords.Replace(located.Message)
	if strings.Contains(located.Message, "mismatched") && strings.Contains(located.Message, "string") {
		cause += `; labels are text, so quote them, as in left == "7"`
	}
	return s.at(located.From, cause)
}

// mistypedOperator looks at the token where parsing stopped, and the one before it.
func (s *Expression) mistypedOperator(stopped int) (position int, cause string) {
	runes := []rune(s.text)
	offset := len(string(runes[:min(stopped, len(runes))]))
	tokens := slices.DeleteFunc(token().FindAllStringIndex(s.text, -1), func(span []int) bool { return span[0] > offset })
	for i := len(tokens) - 1; i >= max(0, len(tokens)-2); i-- {
		word := s.text[tokens[i][0]:tokens[i][1]]
		position = len([]rune(s.text[:tokens[i][0]]))
		if meant, ok := foreignOperators[strings.ToLower(word)]; ok {
			return position, fmt.Sprintf("no operator named %q; did you mean %q?", word, meant)
		}
		if tokens[i][1] > offset && !slices.Contains(wordOperators, word) {
			if err := store.NotFound("operator", word, slices.Values(wordOperators)); strings.HasSuffix(err.Error(), "?") {
				cause = err.Error()
				stopped = position
			}
		}
	}
	return stopped, cause
}
