// Package debugfile finds the files into which an ELF file's debugging information was moved.
package debugfile

import (
	"bytes"
	"encoding/hex"
	"errors"
	"hash/crc32"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/elf"
	"libstuwx/core/internal/section"
	"libstuwx/core/internal/sourcepath"
	"libstuwx/internal/mapping"
)

// SystemDirectory is searched after the caller's directories.
const SystemDirectory = "/usr/lib/debug"

// Role is what a file was wanted for.
type Role int

// The roles.
const (
	RoleDebug     Role = iota // by build ID or debug link
	RoleAlternate             // shared by several files, as dwz makes it
	RoleSplit                 // a .dwo file or .dwp package
	RoleEmbedded              // MiniDebugInfo
)

// Outcome is what came of looking in one place.
type Outcome int

// The outcomes.
const (
	Used Outcome = iota
	Missing
	Mismatched // a file is there, but of another build
	Unreadable
)

// Attempt is one place that was tried.
type Attempt struct {
	Path    string
	Role    Role
	Outcome Outcome
}

// Finder searches on behalf of one object. It is safe for concurrent use.
type Finder struct {
	Arena *arena.Arena
	// Files takes over each file that is used.
	Files *mapping.Set
	// Directories are searched before SystemDirectory.
	Directories []string
	// Download is core.Options.Download, or nil.
	Download func(buildID string) (path string, err error)

	mu       sync.Mutex
	attempts []Attempt
	used     []*elf.File
}

// Found is an ELF file and the absolute path at which it was found.
type Found struct {
	*elf.File
	Path string
}

// Attempts lists the places tried so far, in order.
func (f *Finder) Attempts() []Attempt {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.attempts[:len(f.attempts):len(f.attempts)]
}

// Record adds to the list of attempts.
func (f *Finder) Record(path string, role Role, outcome Outcome) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.attempts = append(f.attempts, Attempt{f.Arena.String(path), role, outcome})
}

// Used returns the files that have been found so far.
func (f *Finder) Used() []*elf.File {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.Clip(f.used)
}

func (f *Finder) keep(file *elf.File) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.used = append(f.used, file)
}

func (f *Finder) roots() (roots []string) {
	for _, directory := range f.Directories {
		if directory != "" {
			roots = append(roots, directory)
		}
	}
	return append(roots, SystemDirectory)
}

// first returns the first of paths that matches.
func (f *Finder) first(role Role, paths []string, matches func(*elf.File) bool) Found {
	for i, path := range paths {
		if slices.Contains(paths[:i], path) {
			continue
		}
		found, outcome := f.try(path, matches)
		if f.Record(path, role, outcome); outcome == Used {
			return found
		}
	}
	return Found{}
}

func (f *Finder) try(path string, matches func(*elf.File) bool) (found Found, outcome Outcome) {
	mapped, err := f.Files.Open(path)
	if errors.Is(err, syscall.ENOENT) || errors.Is(err, syscall.ENOTDIR) {
		return Found{}, Missing
	} else if err != nil {
		return Found{}, Unreadable
	}
	defer func() {
		if found.File == nil {
			mapped.Close()
		}
	}()
	data, err := section.Unpack(path, mapped.Data, f.Arena)
	if err != nil {
		return Found{}, Unreadable
	}
	file, err := elf.Open(data, f.Arena)
	if err != nil {
		return Found{}, Unreadable
	}
	if !matches(file) {
		return Found{}, Mismatched
	}
	f.Files.Add(mapped)
	f.keep(file)
	return Found{file, mapped.Path}, Used
}

// homes returns a file's path, and the path behind any symbolic links if that is another.
func homes(path string) []string {
	if path == "" {
		return nil
	}
	if real, err := filepath.EvalSymlinks(path); err == nil && real != path {
		return []string{path, real}
	}
	return []string{path}
}

// beside returns name in the directory of path.
func beside(path, name string) string { return path[:strings.LastIndexByte(path, '/')+1] + name }

func (f *Finder) byBuildID(id []byte) (paths []string) {
	if len(id) < 2 {
		return nil
	}
	digits := hex.EncodeToString(id)
	for _, root := range f.roots() {
		paths = append(paths, root+"/.build-id/"+digits[:2]+"/"+digits[2:]+".debug")
	}
	return paths
}

// Debug finds the separate debug file of main: by build ID, by debug link, and then by download. A
// file that adds nothing, such as main itself, does not count.
func (f *Finder) Debug(main Found) Found {
	id := main.BuildID()
	return f.orDownloaded(f.localDebug(main, id), RoleDebug, id, func(file *elf.File) bool {
		return addsTo(main, file) && bytes.Equal(file.BuildID(), id)
	})
}

func (f *Finder) localDebug(main Found, id []byte) Found {
	link, linked := main.DebugLink()
	matches := func(file *elf.File) bool {
		if !addsTo(main, file) {
			return false
		}
		return id != nil && bytes.Equal(file.BuildID(), id) || linked && crc32.ChecksumIEEE(file.Data) == link.CRC
	}
	if found := f.first(RoleDebug, f.byBuildID(id), matches); found.File != nil || !linked {
		return found
	}
	var paths []string
	for _, home := range homes(main.Path) {
		paths = append(paths, beside(home, link.Name), beside(home, ".debug/"+link.Name))
		for _, root := range f.roots() {
			paths = append(paths, root+beside(home, link.Name))
		}
	}
	for _, root := range f.roots() {
		paths = append(paths, root+"/"+link.Name)
	}
	return f.first(RoleDebug, paths, matches)
}

func addsTo(main Found, file *elf.File) bool {
	return file.Section(".debug_info") != nil || file.HasLines() && !main.HasLines() || file.SymbolCount() > main.SymbolCount()
}

// Alternate finds the file that holder shares with others, by path and then by ID.
func (f *Finder) Alternate(holder Found) Found {
	link, linked := holder.AlternateLink()
	if !linked {
		return Found{}
	}
	var paths []string
	if filepath.IsAbs(link.Name) {
		paths = append(paths, link.Name)
	}
	for _, home := range homes(holder.Path) {
		if !filepath.IsAbs(link.Name) {
			paths = append(paths, beside(home, link.Name))
		}
		paths = append(paths, beside(home, filepath.Base(link.Name)))
	}
	paths = append(paths, f.byBuildID(link.ID)...)
	for _, root := range f.roots() {
		// The root may be an unpacked copy of the system's directory.
		paths = append(paths, filepath.Join(root, strings.TrimPrefix(link.Name, SystemDirectory)), root+"/"+filepath.Base(link.Name))
	}
	matches := func(file *elf.File) bool { return bytes.Equal(file.AlternateID(), link.ID) }
	return f.orDownloaded(f.first(RoleAlternate, paths, matches), RoleAlternate, link.ID, matches)
}

// Package finds the .dwp file that goes with a file at one of the given paths.
func (f *Finder) Package(owners []string, accept func(*elf.File) bool) Found {
	var paths []string
	for _, owner := range owners {
		for _, home := range homes(owner) {
			paths = append(paths, home+".dwp")
			for _, root := range f.roots() {
				paths = append(paths, root+home+".dwp", root+"/"+filepath.Base(home)+".dwp")
			}
		}
	}
	return f.first(RoleSplit, paths, accept)
}

// Split finds a .dwo file: where the compiler left it, then near the file at owner.
func (f *Finder) Split(owner, name, compilationDirectory string, accept func(*elf.File) bool) {
	recorded := name
	if !sourcepath.IsAbs(name) && compilationDirectory != "" {
		recorded = compilationDirectory + "/" + name
	}
	var paths, directories []string
	if filepath.IsAbs(recorded) {
		paths = append(paths, recorded)
	}
	for _, home := range homes(owner) {
		directories = append(directories, filepath.Dir(home))
	}
	for _, directory := range append(directories, f.roots()...) {
		for _, relative := range [...]string{name, recorded, sourcepath.Base(name)} {
			paths = append(paths, filepath.Join(directory, sourcepath.Slashed(relative)))
		}
	}
	if !filepath.IsAbs(recorded) {
		paths = append(paths, mapping.Absolute(recorded))
	}
	f.first(RoleSplit, paths, accept)
}
