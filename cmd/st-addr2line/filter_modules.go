package main

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"libstuwx/cmd/internal/debugfiles"
	"libstuwx/cmd/internal/logframe"
	"libstuwx/core"
)

// moduleFinder finds the files that a log's frames name.
type moduleFinder struct {
	places *debugfiles.Search
	warn   func(string, ...any)
	given  []givenFile
	cache  moduleCache
	// findings are by all that a frame says of its module, and key is a buffer for that.
	findings map[string]finding
	key      []byte
	kernel   kernelFiles
}

// givenFile is one that -e names.
type givenFile struct {
	path, buildID string
	layout        core.Layout
	// standsFor is the name in the log that it has been taken for, if any.
	standsFor string
}

type finding struct {
	*cachedModule
	note string
}

// wanted is what a frame says of its module.
type wanted struct {
	form          logframe.Form
	paths         []string // the longest first
	name, buildID string
}

// maxFindings bounds the memory that a log of ever new names takes.
const maxFindings = 1 << 10

func (l *moduleFinder) start(s *settings, warn func(string, ...any)) error {
	l.places, l.warn, l.findings = &s.search, warn, map[string]finding{}
	if info, err := os.Stat(cmp.Or(s.search.Sysroot, "/")); err != nil || !info.IsDir() {
		return fmt.Errorf("the sysroot %s is not a directory", s.search.Sysroot)
	}
	for _, path := range s.files {
		m, err := l.cache.get(path, l.places.CoreOptions)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		l.given = append(l.given, givenFile{path: path, buildID: m.hexBuildID(), layout: m.layout})
		l.cache.trim()
	}
	return nil
}

func (m *module) hexBuildID() string {
	id, _ := m.BuildID()
	return hex.EncodeToString([]byte(id))
}

// trim and forgetRebuilt close modules, so no location may be in use.
func (l *moduleFinder) trim() {
	if l.cache.trim() {
		clear(l.findings)
	}
}

func (l *moduleFinder) forgetRebuilt() {
	if l.cache.dropRebuilt() {
		clear(l.findings)
	}
}

// find returns a module, or else a note if there is only one of another build.
func (l *moduleFinder) find(f *logframe.Frame) (_ *module, note string) {
	const maxName = 4096
	if len(f.WiderModule) > maxName {
		f.WiderModule = nil
	}
	if len(f.Module)+len(f.BuildID) > maxName {
		return nil, ""
	}
	l.key = append(append(l.key[:0], byte(f.Form)), f.Module...)
	l.key = append(append(append(append(l.key, '\n'), f.WiderModule...), '\n'), f.BuildID...)
	found, known := l.findings[string(l.key)]
	if !known {
		if found = l.search(wantedBy(f)); len(l.findings) == maxFindings {
			clear(l.findings)
		}
		l.findings[string(l.key)] = found
	}
	if found.cachedModule == nil {
		return nil, found.note
	}
	l.cache.touch(found.cachedModule)
	return found.module, ""
}

func wantedBy(f *logframe.Frame) wanted {
	w := wanted{form: f.Form}
	if id := strings.ToLower(string(f.BuildID)); strings.Trim(id, "0123456789abcdef") == "" {
		w.buildID = id
	}
	if len(f.Module) == 0 && f.Form == logframe.Oops {
		f.Module = []byte(kernelName)
	}
	for _, path := range [][]byte{f.WiderModule, f.Module} {
		if len(path) > 0 {
			w.paths, w.name = append(w.paths, string(path)), string(path)
		}
	}
	return w
}

func (l *moduleFinder) search(w wanted) (found finding) {
	why := errors.New("not found; name its file with -e")
	if w.buildID != "" {
		why = fmt.Errorf("not found, nor any file with build ID %s", w.buildID)
	}
	for path := range l.candidates(w) {
		m, err := l.cache.get(path, func() core.Options { return l.optionsFor(path) })
		switch {
		case err != nil:
			if _, absent := os.Stat(path); absent == nil {
				why = err
			}
		case w.buildID == "" || m.hexBuildID() == w.buildID:
			return finding{cachedModule: l.preferGiven(m, w.name)}
		case found.note == "":
			found.note = fmt.Sprintf("%s is another build: its build ID is %s, not %s", path, cmp.Or(m.hexBuildID(), "missing"), w.buildID)
		}
	}
	if found.note == "" && w.name != "" {
		l.warn("%s: %v", w.paths[0], why)
	}
	return found
}

// optionsFor adds the place under the sysroot where a debug link leads.
func (l *moduleFinder) optionsFor(path string) core.Options {
	options := l.places.CoreOptions()
	if inside, err := filepath.Rel(l.places.Sysroot, path); l.places.Sysroot != "" && err == nil && filepath.IsLocal(inside) {
		options.DebugDirs = append(options.DebugDirs, l.places.InSysroot("/usr/lib/debug/"+filepath.Dir(inside)))
	}
	return options
}

// preferGiven returns the file of the same build that -e names, since that may have more to tell.
func (l *moduleFinder) preferGiven(m *cachedModule, name string) *cachedModule {
	id := m.hexBuildID()
	at := slices.IndexFunc(l.given, func(g givenFile) bool { return g.path == m.Name() })
	if at < 0 && id != "" {
		at = slices.IndexFunc(l.given, func(g givenFile) bool { return g.buildID == id })
	}
	if at >= 0 {
		if given, err := l.cache.get(l.given[at].path, l.places.CoreOptions); err == nil && given.hexBuildID() == id {
			l.given[at].standsFor = cmp.Or(l.given[at].standsFor, name)
			return given
		}
	}
	return m
}
