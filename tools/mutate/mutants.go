package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// mutant is one small change to one source file.
type mutant struct {
	// name survives edits elsewhere in the file, so it has no line number.
	name string
	path string
	line int

	entry   int    // the offset in the file at which the function's statements start
	results string // the function's result list, if it has one
	body    string // the function's body, changed
}

var swappedOperators = map[token.Token][]token.Token{
	token.LSS: {token.LEQ, token.GEQ}, token.LEQ: {token.LSS, token.GTR},
	token.GTR: {token.GEQ, token.LEQ}, token.GEQ: {token.GTR, token.LSS},
	token.EQL: {token.NEQ}, token.NEQ: {token.EQL},
	token.ADD: {token.SUB}, token.SUB: {token.ADD},
	token.MUL: {token.ADD}, token.QUO: {token.MUL}, token.REM: {token.QUO},
	token.SHL: {token.SHR}, token.SHR: {token.SHL},
	token.ADD_ASSIGN: {token.SUB_ASSIGN, token.ASSIGN}, token.SUB_ASSIGN: {token.ADD_ASSIGN, token.ASSIGN},
}

// swappedNames include the methods of math/big, which stand for operators.
var swappedNames = map[string]string{
	"min": "max", "max": "min", "true": "false", "false": "true",
	"Add": "Sub", "Sub": "Add", "Mul": "Add", "Lsh": "Rsh", "Rsh": "Lsh",
}

// messageFunctions only word a verdict, so their arguments are left alone.
var messageFunctions = []string{"reject", "fmt.Sprintf", "fmt.Errorf"}

type mutator struct {
	path     string
	source   []byte
	file     *token.File
	function *ast.FuncDecl
	seen     map[string]int
	mutants  []mutant
}

// mutantsOf lists the mutants of every function in a file.
func mutantsOf(path string) ([]mutant, error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	files := token.NewFileSet()
	tree, err := parser.ParseFile(files, path, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	m := mutator{path: path, source: source, file: files.File(tree.Pos()), seen: map[string]int{}}
	for _, declaration := range tree.Decls {
		if function, ok := declaration.(*ast.FuncDecl); ok && function.Body != nil {
			m.function = function
			ast.Inspect(function.Body, m.visit)
		}
	}
	return m.mutants, nil
}

func (m *mutator) visit(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.CallExpr:
		if slices.Contains(messageFunctions, m.text(node.Fun)) {
			return false
		}
		m.swapName(node)
		m.raiseConstants(node, node.Args...)
	case *ast.Ident:
		if node.Name == "true" || node.Name == "false" {
			m.add(node, swappedNames[node.Name], "")
		}
	case *ast.BinaryExpr:
		m.mutateBinary(node)
	case *ast.UnaryExpr:
		if node.Op == token.NOT || node.Op == token.SUB {
			m.add(node, m.text(node.X), "")
		}
	case *ast.AssignStmt:
		m.swapOperator(node, node.TokPos, node.Tok)
		m.raiseConstants(node, node.Rhs...)
	case *ast.IndexExpr:
		m.raiseConstants(node, node.Index)
	case *ast.IfStmt:
		m.add(node.Cond, "false && ("+m.text(node.Cond)+")", "false")
	case *ast.BlockStmt:
		m.removeStatements(node.List)
	case *ast.CaseClause:
		m.removeStatements(node.Body)
	}
	return true
}

func (m *mutator) mutateBinary(node *ast.BinaryExpr) {
	m.swapOperator(node, node.OpPos, node.Op)
	m.raiseConstants(node, node.X, node.Y)
	// Each operand is switched off but kept, so its variables stay in use.
	for _, operand := range []ast.Expr{node.X, node.Y} {
		if chain, ok := operand.(*ast.BinaryExpr); ok && chain.Op == node.Op {
			continue
		}
		switch node.Op {
		case token.LOR:
			m.add(operand, "(false && ("+m.text(operand)+"))", "false")
		case token.LAND:
			m.add(operand, "(true || ("+m.text(operand)+"))", "true")
		}
	}
}

func (m *mutator) swapOperator(node ast.Node, at token.Pos, operator token.Token) {
	for _, other := range swappedOperators[operator] {
		m.add(node, m.replaced(node, at, operator.String(), other.String()), "")
	}
}

func (m *mutator) swapName(call *ast.CallExpr) {
	name, _ := call.Fun.(*ast.Ident)
	if method, ok := call.Fun.(*ast.SelectorExpr); ok {
		name = method.Sel
	}
	if name != nil && swappedNames[name.Name] != "" {
		m.add(call, m.replaced(call, name.Pos(), name.Name, swappedNames[name.Name]), "")
	}
}

func (m *mutator) raiseConstants(node ast.Node, operands ...ast.Expr) {
	for _, operand := range operands {
		if literal, ok := operand.(*ast.BasicLit); ok && literal.Kind == token.INT {
			m.add(node, m.replaced(node, literal.Pos(), literal.Value, "("+literal.Value+"+1)"), "")
		}
	}
}

func (m *mutator) removeStatements(statements []ast.Stmt) {
	for _, statement := range statements {
		switch statement := statement.(type) {
		case *ast.AssignStmt:
			if statement.Tok == token.DEFINE {
				continue
			}
		case *ast.ExprStmt, *ast.IncDecStmt:
		default:
			continue
		}
		m.add(statement, "if false { "+m.text(statement)+" }", "removed")
	}
}

func (m *mutator) text(node ast.Node) string {
	return string(m.source[m.file.Offset(node.Pos()):m.file.Offset(node.End())])
}

// replaced returns the text of a node, with the old token at one place replaced.
func (m *mutator) replaced(node ast.Node, at token.Pos, old, replacement string) string {
	text, offset := m.text(node), int(at-node.Pos())
	return text[:offset] + replacement + text[offset+len(old):]
}

// add replaces a node by code. The mutant's name shows summary, or else code.
func (m *mutator) add(node ast.Node, code, summary string) {
	if summary == "" {
		summary = code
	}
	name := fmt.Sprintf("%s %s: %s => %s", filepath.Base(m.path), m.function.Name, m.text(node), summary)
	name = strings.Join(strings.Fields(name), " ")
	if m.seen[name]++; m.seen[name] > 1 {
		name += fmt.Sprintf(" #%d", m.seen[name])
	}
	body, results := m.function.Body, ""
	if list := m.function.Type.Results; list != nil {
		results = m.text(list)
	}
	m.mutants = append(m.mutants, mutant{
		name: name, path: m.path, line: m.file.Line(node.Pos()),
		entry: m.file.Offset(body.Lbrace) + 1, results: results, body: m.replaced(body, node.Pos(), m.text(node), code),
	})
}
