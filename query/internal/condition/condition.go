// Package condition compiles the expressions of --where with expr, narrowed to a
// language in which every expression ends quickly: it has no loops, no variables
// and nothing that makes a large value from a small one.
package condition

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/checker"
	"github.com/expr-lang/expr/compiler"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/optimizer"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"github.com/bgq/bgq/store"
)

// The limits on an expression.
const (
	maxBytes = 8192
	maxNodes = 2000
)

// ErrInvalid is wrapped by the error for an expression that does not compile.
var ErrInvalid = errors.New("invalid condition")

var (
	textFunctions   = []string{"hasPrefix", "hasSuffix", "len", "lower", "trim", "upper"}
	numberFunctions = []string{"abs", "ceil", "floor", "max", "min", "round"}
	functions       = slices.Concat(textFunctions, numberFunctions, []string{"float", "int", "string"})
	wordOperators   = []string{"and", "or", "not", "in", "matches", "contains", "startsWith", "endsWith"}
)

// Values holds a value for each variable: a string, a Number or a bool.
type Values = map[string]any

// An Expression is a parsed expression.
type Expression struct {
	text        string
	longNumbers map[int]Number // by position; the tree has zeros for them
	tree        *parser.Tree
}

// Parse checks the size, syntax and vocabulary of an expression.
func Parse(text string) (*Expression, error) {
	if len(text) > maxBytes {
		return nil, fmt.Errorf("%w: it has %d bytes, and the limit is %d", ErrInvalid, len(text), maxBytes)
	}
	plain, longNumbers := hideLongNumbers(text)
	s := &Expression{text: text, longNumbers: longNumbers}
	tree, err := parser.Parse(plain)
	if err != nil {
		return nil, s.explain(err)
	}
	s.tree = tree
	if s.isTooLarge() {
		return nil, fmt.Errorf("%w: it has too many terms; the limit is %d", ErrInvalid, maxNodes)
	}
	ranges := map[ast.Node]bool{}
	s.walk(func(node ast.Node) {
		if in, ok := node.(*ast.BinaryNode); ok && in.Operator == "in" {
			// What is compared with a range is evaluated twice, so it must be plain.
			ranges[in.Right] = isSimple(in.Left)
		}
	})
	s.walk(func(node ast.Node) {
		if cause := forbidden(node, ranges[node]); cause != nil && err == nil {
			err = s.At(node, cause)
		}
	})
	return s, err
}

// isTooLarge cuts off the terms past the limit as it counts. A chain such as 1 < n < 4
// has its middle twice, so a walk through nested chains could otherwise take for ever.
func (s *Expression) isTooLarge() bool {
	nodes := 0
	ast.Walk(&s.tree.Node, visitor(func(node *ast.Node) {
		nodes++
		if nodes > maxNodes {
			*node = new(ast.NilNode)
		}
	}))
	return nodes > maxNodes
}

func forbidden(node ast.Node, afterIn bool) error {
	switch node := node.(type) {
	case *ast.IdentifierNode, *ast.IntegerNode, *ast.FloatNode, *ast.StringNode, *ast.BoolNode, *ast.NilNode,
		*ast.UnaryNode, *ast.ArrayNode, *ast.ConditionalNode, *ast.PredicateNode, *ast.PointerNode:
		return nil // the last two occur only inside functions that are refused
	case *ast.BinaryNode:
		if node.Operator != ".." || afterIn && isSimple(node.Left) && isSimple(node.Right) {
			return nil
		}
		return errors.New("a range can only be used as in: degree in 2..5")
	case *ast.BuiltinNode:
		if slices.Contains(functions, node.Name) {
			return nil
		}
		return fmt.Errorf("%s cannot be used here; the functions are %s", node.Name, strings.Join(functions, ", "))
	case *ast.CallNode:
		return store.NotFound("function", node.Callee.String(), slices.Values(functions))
	}
	return errors.New("only columns, constants, operators and simple functions can be used")
}

func isSimple(node ast.Node) bool {
	if unary, ok := node.(*ast.UnaryNode); ok {
		node = unary.Node
	}
	switch node.(type) {
	case *ast.IdentifierNode, *ast.IntegerNode, *ast.FloatNode:
		return true
	}
	return false
}

type visitor func(*ast.Node)

func (v visitor) Visit(node *ast.Node) { v(node) }

func (s *Expression) walk(visit func(ast.Node)) {
	ast.Walk(&s.tree.Node, visitor(func(node *ast.Node) { visit(*node) }))
}

// Variables returns each use of a variable, in order.
func (s *Expression) Variables() (uses []*ast.IdentifierNode) {
	s.walk(func(node ast.Node) {
		if use, ok := node.(*ast.IdentifierNode); ok && !slices.Contains(uses, use) {
			uses = append(uses, use)
		}
	})
	return uses
}

// A Program is a compiled expression, for one goroutine.
type Program struct {
	program *vm.Program
	machine vm.VM
}

// Compile checks the expression against the types of some values, under the names
// that its Variables now have. It uses up the Expression.
func (s *Expression) Compile(types Values) (*Program, error) {
	rewrite := &rewriter{longNumbers: s.longNumbers, numeric: map[ast.Node]bool{}}
	for _, use := range s.Variables() {
		value, ok := types[use.Value]
		if !ok {
			return nil, s.At(use, store.NotFound("column", use.Value, slices.Values(slices.Sorted(maps.Keys(types)))))
		}
		_, rewrite.numeric[use] = value.(Number)
	}
	ast.Walk(&s.tree.Node, rewrite)
	// These are the steps of expr.Compile, which overlooks wrong types inside the calls that a patch adds.
	config := conf.CreateNew()
	for _, option := range append(numberOperations(), expr.Env(types), expr.AsBool()) {
		option(config)
	}
	if _, err := checker.Check(s.tree, config); err != nil {
		return nil, s.explain(err)
	}
	if err := optimizer.Optimize(&s.tree.Node, config); err != nil {
		return nil, s.explain(err)
	}
	program, err := compiler.Compile(s.tree, config)
	if err != nil {
		return nil, s.explain(err)
	}
	return &Program{program: program}, nil
}

// Holds evaluates the expression.
func (p *Program) Holds(values Values) (bool, error) {
	result, err := p.machine.Run(p.program, values)
	if holds, ok := result.(bool); ok && err == nil {
		return holds, nil
	}
	cause := fmt.Sprintf("it gives %v, not true or false", result)
	if located := new(file.Error); errors.As(err, &located) {
		cause = plainWords.Replace(located.Message)
	}
	return false, fmt.Errorf("the condition fails on a row: %s", cause)
}
