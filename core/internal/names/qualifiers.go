package names

import (
	"strings"

	"github.com/ianlancetaylor/demangle"
)

// Clang writes trait<T>::value as sr5traitIT_EE5value. The demangler counts "trait" as a target of
// back references, which it is not, and so misreads every later one. It reads {trait<T>}->value
// rightly, which has the same ending and is not C++, so that stands in while the name is parsed.

// parse returns the tree of an Itanium name, unless that is malformed or too large.
func parse(name string) (demangle.AST, error) {
	if disguised := disguiseQualifiers(name); disguised != name {
		if tree, err := demangle.ToAST(disguised); err == nil && smallEnough(tree) {
			if restored := tree.Copy(restoreQualifiers, func(demangle.AST) bool { return false }); restored != nil {
				return restored, nil
			}
		}
	}
	tree, err := demangle.ToAST(name)
	if err != nil {
		return nil, errNotMangled
	}
	if !smallEnough(tree) {
		return nil, errTooInvolved
	}
	return tree, nil
}

func disguiseQualifiers(name string) string {
	var out strings.Builder
	for {
		before, rest, found := strings.Cut(name, "sr")
		if !found {
			return out.String() + name
		}
		out.WriteString(before)
		last, end := 0, 0 // of the plain names that follow
		for length := countedLength(rest); length > 0; length = countedLength(rest[end:]) {
			last, end = end, end+length
		}
		switch {
		case end == 0 || !strings.HasPrefix(rest[end:], "I"):
			out.WriteString("sr")
			last = 0
		case last == 0:
			out.WriteString("ptil")
		default:
			out.WriteString("ptilsr" + rest[:last] + "E")
		}
		name = rest[last:]
	}
}

// countedLength returns the bytes taken by a length and that many characters, or 0.
func countedLength(text string) int {
	length, digits := leadingCount(text)
	if length == 0 || digits+length > len(text) {
		return 0
	}
	return digits + length
}

// leadingCount reads the decimal number that text begins with, until that is longer than text.
func leadingCount(text string) (count, digits int) {
	for ; digits < len(text) && isDigit(text[digits]) && count < len(text); digits++ {
		count = count*10 + int(text[digits]-'0')
	}
	return count, digits
}

func restoreQualifiers(node demangle.AST) demangle.AST {
	access, ok := node.(*demangle.Binary)
	if !ok {
		return nil
	}
	operator, _ := access.Op.(*demangle.Operator)
	braces, _ := access.Left.(*demangle.InitializerList)
	if operator == nil || operator.Name != "->" || braces == nil || braces.Type != nil {
		return nil
	}
	qualified := access.Right
	if levels, ok := braces.Exprs.(*demangle.ExprList); ok {
		for i := len(levels.Exprs) - 1; i >= 0; i-- {
			qualified = &demangle.Qualified{Scope: levels.Exprs[i], Name: qualified}
		}
	}
	return qualified
}
