package names

import (
	"strings"

	"github.com/ianlancetaylor/demangle"
)

// demangleModern reads Itanium C++ names and both kinds of Rust name.
func demangleModern(name string, flags Flags) (text string, ok bool) {
	rust := strings.HasPrefix(name, "_R") && len(name) > 2 && isUpper(name[2])
	if !rust && !looksItanium(name) {
		return "", false
	}
	// The demangler panics on some malformed names.
	defer func() {
		if recover() != nil {
			text, ok = "", false
		}
	}()
	options := []demangle.Option{demangle.MaxLength(maxDemangledBits)}
	if flags&NoTemplateDetails != 0 {
		options = append(options, demangle.NoTemplateParams)
	}
	if !rust {
		if !affordable(name) {
			return "", false
		}
		tree, ok := parse(name)
		if !ok {
			return "", false
		}
		if !hasRustHash(name) {
			if flags&ShowInfo == 0 {
				tree = withoutSignature(tree)
			}
			return spellAsGNU(tree, options)
		}
	}
	text, err := demangle.ToString(name, options...)
	return text, err == nil
}

func looksItanium(name string) bool {
	if rest, ok := strings.CutPrefix(name, "_GLOBAL_"); ok {
		return len(rest) > 3 && (rest[1:3] == "I_" || rest[1:3] == "D_")
	}
	return strings.HasPrefix(name, "_Z") || strings.HasPrefix(name, "___Z")
}

// hasRustHash reports whether name ends as Rust's older names do, which are also valid C++ ones.
func hasRustHash(name string) bool {
	const hashed = len("17h0123456789abcdefE")
	if suffix := strings.LastIndex(name, "E."); suffix >= 0 {
		name = name[:suffix+1]
	}
	return len(name) > hashed && strings.HasPrefix(name[len(name)-hashed:], "17h") && strings.HasSuffix(name, "E")
}

// withoutSignature stands in for demangle.NoParams, which accepts any text after a name.
func withoutSignature(tree demangle.AST) demangle.AST {
	for {
		switch node := tree.(type) {
		case *demangle.Clone:
			tree = node.Base
		case *demangle.Constraint:
			tree = node.Name
		case *demangle.EnableIf:
			tree = node.Type
		case *demangle.Typed:
			return node.Name
		default:
			return tree
		}
	}
}
