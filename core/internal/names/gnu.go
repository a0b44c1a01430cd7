package names

import (
	"strings"

	"github.com/ianlancetaylor/demangle"
)

// emptyMark stands for an empty pack at the end of a list. GNU's tools print the comma before
// one and take it back, which also loses the blank between two closing angle brackets.
const emptyMark = "\x00"

// spellAsGNU prints tree, changing it where the demangler's text would differ from GNU's.
func spellAsGNU(tree demangle.AST, options []demangle.Option) (string, error) {
	tree.Traverse(func(node demangle.AST) bool {
		switch node := node.(type) {
		case *demangle.Template:
			markEmptyEnd(node.Args)
		case *demangle.ArgumentPack:
			markEmptyEnd(node.Args)
		case *demangle.Unary:
			keepSignature(node)
		case *demangle.Constructor:
			if node.Base != nil { // An inherited constructor goes by its first name.
				node.Name = lastName(node.Base)
			}
		}
		return true
	})
	text := demangle.ASTToString(tree, options...)
	if len(text) >= maxDemangled {
		return "", errSpelledTooLong
	}
	return strings.ReplaceAll(text, ", "+emptyMark, ""), nil
}

// keepSignature writes &(f(int)), where the demangler writes &f. Only A::f goes without its types.
func keepSignature(operation *demangle.Unary) {
	if function, ok := operation.Expr.(*demangle.Typed); ok {
		if _, qualified := function.Name.(*demangle.Qualified); !qualified {
			operation.Expr = &demangle.ExprList{Exprs: []demangle.AST{function}}
		}
	}
}

func markEmptyEnd(list []demangle.AST) {
	for i := len(list) - 1; i > 0 && isEmptyPack(list[i]) && !allEmpty(list[:i]); i-- {
		list[i] = &demangle.Name{Name: emptyMark}
	}
}

func isEmptyPack(node demangle.AST) bool {
	switch node := node.(type) {
	case *demangle.ArgumentPack:
		return allEmpty(node.Args)
	case *demangle.ExprList:
		return len(node.Exprs) == 0
	}
	return false
}

func allEmpty(list []demangle.AST) bool {
	for _, node := range list {
		if !isEmptyPack(node) {
			return false
		}
	}
	return true
}

func lastName(class demangle.AST) demangle.AST {
	switch class := class.(type) {
	case *demangle.Template:
		return lastName(class.Name)
	case *demangle.Qualified:
		return lastName(class.Name)
	}
	return class
}
