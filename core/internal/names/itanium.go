package names

import (
	"errors"
	"strings"

	"github.com/ianlancetaylor/demangle"
)

func demangleItanium(name string, flags Flags) (text string, err error) {
	// The demangler panics on some malformed names.
	defer func() {
		if recover() != nil {
			text, err = "", errNotMangled
		}
	}()
	tree, err := parseWithSuffix(name)
	if err != nil {
		return "", err
	}
	options := []demangle.Option{demangle.MaxLength(maxDemangledBits)}
	if flags&NoTemplateDetails != 0 {
		options = append(options, demangle.NoTemplateParams)
	}
	if flags&ShowInfo == 0 {
		tree = withoutSignature(tree)
	}
	return spellAsGNU(tree, options)
}

// parseWithSuffix also takes the suffixes that the demangler refuses, such as any on a variable.
func parseWithSuffix(name string) (demangle.AST, error) {
	tree, err := parseAffordably(name)
	if !errors.Is(err, errNotMangled) {
		return tree, err
	}
	bare := WithoutSuffix(name)
	if bare == name {
		return nil, err
	}
	tree, err = parseAffordably(bare)
	return &demangle.Clone{Base: tree, Suffix: name[len(bare):]}, err
}

func looksItanium(name string) bool {
	if rest, ok := strings.CutPrefix(name, "_GLOBAL_"); ok {
		return len(rest) > 3 && (rest[1:3] == "I_" || rest[1:3] == "D_")
	}
	return strings.HasPrefix(name, "_Z") || strings.HasPrefix(name, "___Z")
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
