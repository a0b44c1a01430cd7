package main

import (
	"cmp"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"libstuwx/cmd/internal/debugfiles"
	"libstuwx/cmd/internal/logframe"
)

// candidates yields the paths to try, the surest first. Those that cost more are found only when needed.
func (l *moduleFinder) candidates(w wanted) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, paths := range []func(wanted) []string{l.givenAs, l.asLogged, l.byBuildID, l.byName, l.downloaded, l.renamed} {
			if slices.ContainsFunc(paths(w), func(path string) bool { return !yield(path) }) {
				return
			}
		}
	}
}

// givenAs puts the files whose paths end most like the logged one first.
func (l *moduleFinder) givenAs(w wanted) (paths []string) {
	for _, g := range l.given {
		isNamed := func(path string) bool { return shortName(path, w.form) == shortName(g.path, w.form) }
		if w.buildID != "" && g.buildID == w.buildID || slices.ContainsFunc(w.paths, isNamed) {
			paths = append(paths, g.path)
		}
	}
	slices.SortStableFunc(paths, func(a, b string) int { return commonEnd(b, w.name) - commonEnd(a, w.name) })
	return paths
}

// shortName is what a module's file and its debug file have in common with its name in a log.
func shortName(path string, form logframe.Form) string {
	name := strings.TrimSuffix(filepath.Base(path), ".debug")
	if form == logframe.Oops {
		return kernelModuleName(name)
	}
	return name
}

func commonEnd(a, b string) (length int) {
	for length < min(len(a), len(b)) && a[len(a)-1-length] == b[len(b)-1-length] {
		length++
	}
	return length
}

// asLogged does not look for an absolute path outside a sysroot, where it would be another system's file.
func (l *moduleFinder) asLogged(w wanted) (paths []string) {
	if w.form == logframe.Oops {
		return nil
	}
	for _, path := range w.paths {
		if paths = append(paths, l.places.InSysroot(path)); l.places.Sysroot != "" && !filepath.IsAbs(path) {
			paths = append(paths, path)
		}
	}
	return paths
}

func (l *moduleFinder) byBuildID(w wanted) []string { return l.places.BuildIDPaths(w.buildID) }

// byName serves the logs that give no directory.
func (l *moduleFinder) byName(w wanted) (paths []string) {
	if w.form == logframe.Oops {
		return l.kernel.named(w.name, l.places, l.warn)
	}
	if len(w.paths) != 1 || strings.Contains(w.name, "/") {
		return nil
	}
	root := os.DirFS(cmp.Or(l.places.Sysroot, "/"))
	for _, pattern := range [...]string{"usr/local/lib", "usr/local/*bin", "usr/lib64", "lib64", "usr/lib/*-linux-*", "lib/*-linux-*", "usr/lib", "lib", "usr/*bin", "*bin"} {
		directories, _ := fs.Glob(root, pattern)
		for _, directory := range directories {
			paths = append(paths, l.places.InSysroot("/"+directory+"/"+w.name))
		}
	}
	return paths
}

func (l *moduleFinder) downloaded(w wanted) []string {
	if !l.places.Debuginfod || w.buildID == "" {
		return nil
	}
	path, err := debugfiles.Download(w.buildID)
	if err != nil {
		l.warn("%s: debuginfod: %v", w.name, err)
		return nil
	}
	return []string{path}
}

// renamed takes a program given with -e, which the log has not named, for the first that is not
// found. The kernel's lines about programs may be of any, so they get no such guess.
func (l *moduleFinder) renamed(w wanted) []string {
	base := filepath.Base(w.name)
	isLibrary := strings.Contains(base, ".so") || strings.HasSuffix(base, ".sl") || w.form == logframe.Oops && w.name != kernelName
	if isLibrary || w.buildID != "" || w.form == logframe.Segfault {
		return nil
	}
	for i, g := range l.given {
		switch {
		case g.layout.Shared || strings.Contains(filepath.Base(g.path), ".ko"):
		case w.name == "" || g.standsFor == w.name:
			return []string{g.path}
		case g.standsFor == "":
			if l.given[i].standsFor = w.name; w.form != logframe.Oops {
				l.warn("%s: not found; taking %s for it", w.name, g.path)
			}
			return []string{g.path}
		}
	}
	return nil
}
