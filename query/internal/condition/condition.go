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
	"github.com/expr-lang/expr/file"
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

// Values holds a value for each variable: a string, an int, a float64 or a bool.
type Values = map[string]any

// An Expression is a parsed expression.
type Expression struct {
	text string
	tree *parser.Tree
}

// Parse checks the size, syntax and vocabulary of an expression.
func Parse(text string) (*Expression, error) {
	if len(text) > maxBytes {
		return nil, fmt.Errorf("%w: it has %d bytes, and the limit is %d", ErrInvalid, len(text), maxBytes)
	}
	s := &Expression{text: text}
	tree, err := parser.Parse(text)
	if err != nil {
		return nil, s.explain(err)
	}
	s.tree = tree
	ranges := map[ast.Node]bool{}
	s.walk(func(node ast.Node) {
		if in, ok := node.(*ast.BinaryNode); ok && in.Operator == "in" {
			// What is compared with a range is evaluated twice, so it must be plain.
			ranges[in.Right] = isSimple(in.Left)
		}
	})
	nodes := 0
	s.walk(func(node ast.Node) {
		nodes++
		if cause := forbidden(node, ranges[node]); cause != nil && err == nil {
			err = s.At(node, cause)
		}
	})
	if nodes > maxNodes {
		return nil, fmt.Errorf("%w: it has %d terms, and the limit is %d", ErrInvalid, nodes, maxNodes)
	}
	return s, err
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
		if use, ok := node.(*ast.IdentifierNode); ok {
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
// that its Variables now have.
func (s *Expression) Compile(types Values) (*Program, error) {
	// expr parses the text again, so its variables are matched with ours by position.
	names := map[int]string{}
	for _, use := range s.Variables() {
		if _, ok := types[use.Value]; !ok {
			return nil, s.At(use, store.NotFound("column", use.Value, slices.Values(slices.Sorted(maps.Keys(types)))))
		}
		names[use.Location().From] = use.Value
	}
	rewrite := visitor(func(node *ast.Node) {
		switch n := (*node).(type) {
		case *ast.IdentifierNode:
			n.Value = names[n.Location().From]
		case *ast.BinaryNode:
			// A range is compared with, never built.
			if span, ok := n.Right.(*ast.BinaryNode); ok && n.Operator == "in" && span.Operator == ".." {
				ast.Patch(node, &ast.BinaryNode{Operator: "&&",
					Left:  &ast.BinaryNode{Operator: ">=", Left: n.Left, Right: span.Left},
					Right: &ast.BinaryNode{Operator: "<=", Left: n.Left, Right: span.Right}})
			}
		}
	})
	program, err := expr.Compile(s.text, expr.Env(types), expr.AsBool(), expr.Patch(rewrite))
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
		cause = located.Message
	}
	return false, fmt.Errorf("the condition fails on a row: %s", cause)
}
