package condition

import (
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser/lexer"
)

// hideLongNumbers returns a text with zeros for the numbers that expr would refuse
// or round, and those numbers by position.
func hideLongNumbers(text string) (string, map[int]Number) {
	tokens, _ := lexer.Lex(file.NewSource(text)) // the parser reports the error
	runes, long := []rune(text), map[int]Number{}
	for _, token := range tokens {
		n, ok := ParseNumber(strings.ReplaceAll(token.Value, "_", ""))
		if token.Kind == lexer.Number && ok && n.exact != nil {
			long[token.From] = n
			copy(runes[token.From:], slices.Repeat([]rune{'0'}, token.To-token.From))
		}
	}
	return string(runes), long
}

// A rewriter makes every number of a tree a Number, and each operation on numbers
// a call of one of numberOperations. It leaves mismatched types for expr to report.
// Nodes come to it children first, and the middle of a chain such as 1 < n < 4 twice.
type rewriter struct {
	longNumbers map[int]Number // by position
	numeric     map[ast.Node]bool
}

func (r *rewriter) Visit(node *ast.Node) {
	switch n := (*node).(type) {
	case *ast.IntegerNode:
		value, isLong := r.longNumbers[n.Location().From]
		if !isLong {
			value = Count(uint64(n.Value))
		}
		r.putNumber(node, &ast.ConstantNode{Value: value})
	case *ast.FloatNode:
		r.putNumber(node, &ast.ConstantNode{Value: Real(n.Value)})
	case *ast.ConditionalNode:
		r.numeric[n] = r.numeric[n.Exp1] && r.numeric[n.Exp2]
	case *ast.UnaryNode:
		if isNumber(n) && r.numeric[n.Node] {
			r.putNumber(node, call(n.Operator+"()", n.Node))
		}
	case *ast.BuiltinNode:
		r.rewriteFunction(node, n)
	case *ast.BinaryNode:
		r.rewriteOperator(node, n)
	}
}

func (r *rewriter) putNumber(node *ast.Node, number ast.Node) {
	ast.Patch(node, number)
	r.numeric[number] = true
}

func call(name string, arguments ...ast.Node) ast.Node {
	return &ast.CallNode{Callee: &ast.IdentifierNode{Value: name}, Arguments: arguments}
}

func (r *rewriter) rewriteFunction(node *ast.Node, n *ast.BuiltinNode) {
	switch {
	case r.numeric[n]:
	case n.Name == "len":
		length := &ast.BuiltinNode{Name: n.Name, Arguments: n.Arguments}
		length.SetLocation(n.Location())
		r.numeric[length] = true // so that it is wrapped once
		r.putNumber(node, call("len()", length))
	case isNumber(n):
		r.putNumber(node, call(n.Name+"()", flatten(n.Arguments)...))
	}
}

// flatten puts the items of lists in their place, for max([a, b]).
func flatten(nodes []ast.Node) (items []ast.Node) {
	for _, node := range nodes {
		if list, ok := node.(*ast.ArrayNode); ok {
			items = append(items, flatten(list.Nodes)...)
		} else {
			items = append(items, node)
		}
	}
	return items
}

func (r *rewriter) rewriteOperator(node *ast.Node, n *ast.BinaryNode) {
	switch {
	case n.Operator == "in":
		r.rewriteIn(node, n)
	case n.Operator == "??":
		r.numeric[n] = r.numeric[n.Left] || r.numeric[n.Right]
	case r.numeric[n.Left] && isNil(n.Right) && (n.Operator == "==" || n.Operator == "!="):
		ast.Patch(node, call(n.Operator+"nil", n.Left))
	case !r.numeric[n.Left] || !r.numeric[n.Right]:
	case arithmetic[n.Operator] != nil:
		r.putNumber(node, call(n.Operator, n.Left, n.Right))
	case comparisons[n.Operator] != nil:
		ast.Patch(node, call(n.Operator, n.Left, n.Right))
	}
}

func isNil(node ast.Node) bool {
	_, ok := node.(*ast.NilNode)
	return ok
}

func (r *rewriter) rewriteIn(node *ast.Node, n *ast.BinaryNode) {
	// A range is compared with, never built.
	if span, ok := n.Right.(*ast.BinaryNode); ok && span.Operator == ".." {
		both := &ast.BinaryNode{Operator: "&&",
			Left:  &ast.BinaryNode{Operator: ">=", Left: n.Left, Right: span.Left},
			Right: &ast.BinaryNode{Operator: "<=", Left: n.Left, Right: span.Right}}
		r.Visit(&both.Left)
		r.Visit(&both.Right)
		ast.Patch(node, both)
		return
	}
	list, ok := n.Right.(*ast.ArrayNode)
	if !ok || !r.numeric[n.Left] || !slices.ContainsFunc(list.Nodes, func(item ast.Node) bool { return r.numeric[item] }) {
		return
	}
	constants := numberSet{}
	arguments := []ast.Node{n.Left, &ast.ConstantNode{Value: constants}}
	for _, item := range list.Nodes {
		if constant, ok := item.(*ast.ConstantNode); ok {
			value := constant.Value.(Number)
			constants[value.nearest] = append(constants[value.nearest], value)
		} else {
			arguments = append(arguments, item)
		}
	}
	ast.Patch(node, call("in()", arguments...))
}
