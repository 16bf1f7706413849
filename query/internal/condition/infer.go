package condition

import (
	"slices"

	"github.com/expr-lang/expr/ast"
)

// NumericUses returns the uses of variables that the expression treats as numbers.
// It is for the cells of a file, which have no types of their own: a cell is a
// number where it meets a number or arithmetic, or is ordered against another
// cell, and text elsewhere. The middle of a chain is text if either end is.
func (s *Expression) NumericUses() map[*ast.IdentifierNode]bool {
	numeric := map[*ast.IdentifierNode]bool{}
	textual := map[ast.Node]bool{}
	s.walk(func(node ast.Node) {
		if n, ok := node.(*ast.BinaryNode); ok && isOrdering(n) && (isText(n.Left) || isText(n.Right)) {
			textual[n.Left], textual[n.Right] = true, true
		}
	})
	mark := func(nodes ...ast.Node) {
		for _, node := range flatten(nodes) {
			if use, ok := node.(*ast.IdentifierNode); ok {
				numeric[use] = true
			}
		}
	}
	s.walk(func(node ast.Node) {
		switch n := node.(type) {
		case *ast.UnaryNode:
			if isNumber(n) {
				mark(n.Node)
			}
		case *ast.BuiltinNode:
			if slices.Contains(numberFunctions, n.Name) {
				mark(n.Arguments...)
			}
		case *ast.BinaryNode:
			ordered := isOrdering(n) && isVariable(n.Left) && isVariable(n.Right) && !textual[n.Left] && !textual[n.Right]
			if ordered || isNumber(n) || isNumber(n.Left) || isNumber(n.Right) {
				mark(n.Left, n.Right)
			}
		}
	})
	return numeric
}

func isOrdering(n *ast.BinaryNode) bool {
	return slices.Contains([]string{"<", "<=", ">", ">="}, n.Operator)
}

func isVariable(node ast.Node) bool {
	_, ok := node.(*ast.IdentifierNode)
	return ok
}

// isNumber reports whether a node gives a number, or a list or range of numbers.
func isNumber(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.IntegerNode, *ast.FloatNode:
		return true
	case *ast.UnaryNode:
		return n.Operator == "-" || n.Operator == "+"
	case *ast.ArrayNode:
		return slices.ContainsFunc(n.Nodes, isNumber)
	case *ast.BuiltinNode:
		return slices.Contains(numberFunctions, n.Name) || slices.Contains([]string{"len", "int", "float"}, n.Name)
	case *ast.BinaryNode:
		if n.Operator == "+" {
			return !isText(n.Left) && !isText(n.Right)
		}
		return slices.Contains([]string{"-", "*", "/", "%", "**", "^", ".."}, n.Operator)
	}
	return false
}

func isText(node ast.Node) bool { return !isVariable(node) && !isNumber(node) }
