// Unusedcgo lists the functions of cgo files that nothing names, in the tree under the current directory.
// golangci-lint and staticcheck see such a file only as cgo has rewritten it, and report nothing in it as unused.
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
)

// A name is looked for in its own package's directory, or everywhere if it is exported.
type name struct{ directory, text string }

func nameIn(directory string, ident *ast.Ident) name {
	if ident.IsExported() {
		directory = ""
	}
	return name{directory, ident.Name}
}

type declaration struct {
	name     name
	position token.Position
}

func importsC(file *ast.File) bool {
	return slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` })
}

// isEntry tells whether the runtime or C calls the function.
func isEntry(function *ast.FuncDecl) bool {
	if function.Name.Name == "init" || function.Name.Name == "main" {
		return true
	}
	return function.Doc != nil && slices.ContainsFunc(function.Doc.List, func(comment *ast.Comment) bool {
		return strings.HasPrefix(comment.Text, "//export ") || strings.HasPrefix(comment.Text, "//go:linkname ")
	})
}

type survey struct {
	files    *token.FileSet
	declared []declaration
	used     map[name]bool
}

func (s *survey) add(directory string, file *ast.File) {
	for _, decl := range file.Decls {
		function, _ := decl.(*ast.FuncDecl)
		if function != nil && importsC(file) && !isEntry(function) {
			s.declared = append(s.declared, declaration{nameIn(directory, function.Name), s.files.Position(function.Pos())})
		}
		ast.Inspect(decl, func(node ast.Node) bool {
			if ident, ok := node.(*ast.Ident); ok && (function == nil || ident.Name != function.Name.Name) {
				s.used[nameIn(directory, ident)] = true
			}
			// A method or another package's function may have the name of the function that calls it.
			if selector, ok := node.(*ast.SelectorExpr); ok {
				s.used[nameIn(directory, selector.Sel)] = true
			}
			return true
		})
	}
}

func unused(tree fs.FS) ([]declaration, error) {
	s := survey{files: token.NewFileSet(), used: map[name]bool{}}
	err := fs.WalkDir(tree, ".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case file == "build" || entry.Name() == "testdata":
			return fs.SkipDir
		case path.Ext(file) != ".go":
			return nil
		}
		source, err := fs.ReadFile(tree, file)
		if err != nil {
			return err
		}
		parsed, err := parser.ParseFile(s.files, file, source, parser.ParseComments|parser.SkipObjectResolution)
		if err == nil {
			s.add(path.Dir(file), parsed)
		}
		return err
	})
	return slices.DeleteFunc(s.declared, func(each declaration) bool { return s.used[each.name] }), err
}

func main() {
	found, err := unused(os.DirFS("."))
	for _, each := range found {
		fmt.Printf("%s: func %s is unused\n", each.position, each.name.text)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	if err != nil || len(found) > 0 {
		os.Exit(1)
	}
}
