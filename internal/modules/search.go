package modules

import (
	"bytes"
	"encoding/hex"
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"libstuwx/core/status"
	"libstuwx/internal/hostelf"
	"libstuwx/internal/procmaps"
)

const systemDebugDir = "/usr/lib/debug"

// Find returns a path that leads to the module's file. The error says why there is none: ESTALE if
// what was found is another build, and otherwise why the file cannot be opened. Both are set if the
// user's Program is wrong but the right file was found elsewhere.
func (s *Space) Find(m *Module) (path string, err error) {
	if s.isProgram(m) {
		if err = s.check(m, s.Program, true); err == nil {
			return s.Program, nil
		}
	}
	// The very file comes first, since another of the same build may be stripped.
	for path := range s.routesToFile(m) {
		if isFile(path, &m.file) && s.check(m, path, true) == nil {
			return path, err
		}
	}
	failure := err
	for path, isVouchedFor := range s.likelyPaths(m) {
		problem := s.check(m, path, isVouchedFor)
		if problem == nil {
			return path, err
		}
		if failure == nil || errors.Is(failure, status.Code(syscall.ENOENT)) && errors.Is(problem, status.Code(syscall.ESTALE)) {
			failure = problem
		}
	}
	if failure == nil {
		failure = status.Errorf(status.Code(syscall.ENOENT), "no file is mapped")
	}
	return "", failure
}

// IsBuiltAs reports whether the file at path has the module's build ID. It needs no map.
func (s *Space) IsBuiltAs(m *Module, path string) bool {
	return m.BuildID != "" && s.check(m, path, false) == nil
}

func (s *Space) isProgram(m *Module) bool {
	return s.Program != "" && m.LoadAt(s.Entry-m.Bias, 1) != nil
}

// routesToFile yields the paths by which a running process's very file may be reached.
func (s *Space) routesToFile(m *Module) func(yield func(string) bool) {
	return func(yield func(string) bool) {
		if m.file.Inode == 0 || !yield(m.file.Path) || !yield(s.Directory+"/root"+m.file.Path) ||
			!yield(s.Directory+"/exe") || !yield(s.mapFile(m)) {
			return
		}
		// Only the privileged may open map_files, but a file without a name is often still open.
		descriptors, _ := procmaps.List(s.Directory + "/fd")
		for _, name := range descriptors {
			if path := s.Directory + "/fd/" + name; procmaps.Readlink(path) == m.file.Path && !yield(path) {
				return
			}
		}
	}
}

func (s *Space) mapFile(m *Module) string {
	return s.Directory + "/map_files/" + strconv.FormatUint(m.file.Start, 16) + "-" + strconv.FormatUint(m.file.End, 16)
}

// isFile reports whether path leads to the mapped file. Overlay file systems and btrfs show one
// device in the map and another to stat, so there a link that the kernel makes has to vouch for it.
func isFile(path string, mapped *procmaps.Mapping) bool {
	var info syscall.Stat_t
	if syscall.Stat(path, &info) != nil || info.Ino != mapped.Inode {
		return false
	}
	return uint64(info.Dev) == mapped.Device || //nolint:unconvert // Dev is narrower on MIPS.
		strings.HasPrefix(path, "/proc/") && procmaps.Readlink(path) == mapped.Path && !isAlsoNamed(path, mapped.Path)
}

// isAlsoNamed reports whether the file that is reached through /proc has a better path.
func isAlsoNamed(link, path string) bool {
	var a, b syscall.Stat_t
	return syscall.Stat(link, &a) == nil && syscall.Stat(path, &b) == nil && a.Dev == b.Dev && a.Ino == b.Ino
}

// likelyPaths yields where a file of the module's build may be. A path is vouched for if it is the
// process's own name for the file: only there will a module without a build ID be believed.
func (s *Space) likelyPaths(m *Module) func(yield func(path string, isVouchedFor bool) bool) {
	return func(yield func(string, bool) bool) {
		written := m.Name
		if m.file.Path != "" {
			written = m.file.Path
		}
		path, isDeleted := strings.CutSuffix(written, procmaps.DeletedSuffix)
		if !strings.HasPrefix(path, "[") {
			for i, root := range s.roots(path) {
				if !yield(root+path, !isDeleted && (i == 0 || s.Directory != "")) {
					return
				}
			}
		}
		if s.Directory != "" && m.file.Path == "" && m.Name != procmaps.VDSO && !yield(s.Directory+"/exe", true) {
			return
		}
		for _, path := range s.pathsByBuild(m, filepath.Base(path)) {
			if !yield(path, false) {
				return
			}
		}
	}
}

// roots returns what to put before a path of the process's. The last is "".
func (s *Space) roots(path string) (roots []string) {
	if s.Sysroot != "" {
		roots = append(roots, strings.TrimSuffix(s.Sysroot, "/"))
	}
	if root := s.Directory + "/root"; s.Directory != "" && strings.HasPrefix(path, "/") && isOwn(root, path) {
		roots = append(roots, root)
	}
	return append(roots, "")
}

// isOwn reports whether a process with that root has something at path, and not what we have.
func isOwn(root, path string) bool {
	var info syscall.Stat_t
	return syscall.Stat(root+path, &info) == nil && !isAlsoNamed(root+path, path)
}

func (s *Space) pathsByBuild(m *Module, name string) (paths []string) {
	if len(m.BuildID) < 2 {
		return nil
	}
	if s.Program != "" {
		paths = append(paths, filepath.Join(filepath.Dir(s.Program), name))
	}
	if s.Sysroot != "" {
		paths = append(paths, filepath.Join(s.Sysroot, name))
	}
	digits := hex.EncodeToString([]byte(m.BuildID))
	for _, directory := range append(s.DebugDirsOf(m, ""), systemDebugDir) {
		paths = append(paths, directory+"/.build-id/"+digits[:2]+"/"+digits[2:])
	}
	return paths
}

// DebugDirsOf returns where to look for the debug files of a module that was found at path: the
// user's directories, the process's own /usr/lib/debug, and where the module's file once was.
func (s *Space) DebugDirsOf(m *Module, path string) []string {
	directories := slices.Clone(s.DebugDirs)
	for _, root := range s.roots(systemDebugDir) {
		if root != "" {
			directories = append(directories, root+systemDebugDir)
		}
	}
	if home := filepath.Dir(m.file.Path); m.file.Path != "" && path != m.file.Path {
		for _, root := range s.roots(home) {
			directories = append(directories, root+home, root+home+"/.debug")
		}
	}
	return directories
}

// check returns nil if the file at path is the module's build.
func (s *Space) check(m *Module, path string, isVouchedFor bool) error {
	segments, err := fileSegments(path)
	switch {
	case m.Segments == nil && isVouchedFor && (err == nil || status.Of(err) == status.Code(syscall.ESTALE)):
	case err != nil:
		return err
	case m.BuildID != "":
		id := readBuildID(fileAt(path), segments, fileOffset)
		if id != m.BuildID {
			return status.Errorf(status.Code(syscall.ESTALE), "%s is another build: its build ID is %q, not %q",
				path, hex.EncodeToString([]byte(id)), hex.EncodeToString([]byte(m.BuildID)))
		}
		if !holdsCode(segments, m) {
			return status.Errorf(status.File, "%s has only the debugging information", path)
		}
	case !isVouchedFor:
		return status.Errorf(status.Code(syscall.ESTALE), "%s may be another build, and no build ID can tell", path)
	case !slices.Equal(segments, m.Segments) || !isFile(path, &m.file) && !s.hasConstantsOf(m, path):
		return status.Errorf(status.Code(syscall.ESTALE), "%s is another build: its contents differ", path)
	}
	return nil
}

func fileSegments(path string) ([]hostelf.Segment, error) {
	// Merely opening a device or a FIFO can have effects, so look first.
	var info syscall.Stat_t
	err := syscall.Stat(path, &info)
	if err == nil && info.Mode&syscall.S_IFMT != syscall.S_IFREG {
		return nil, status.Errorf(status.File, "%s is not a regular file", path)
	}
	// So can reading some files of the kernel's, which have no size.
	if err == nil && info.Size > 0 {
		if segments := readSegments(fileAt(path), 0); segments != nil {
			return segments, nil
		}
	}
	if err == nil {
		const readable = 4
		if err = syscall.Access(path, readable); err == nil {
			return nil, status.Errorf(status.Code(syscall.ESTALE), "%s is another build: it is no program or library", path)
		}
	}
	return nil, status.Errorf(status.Of(err), "%s: %v", path, err)
}

// holdsCode tells a module from its debug file, which has the same build ID.
func holdsCode(segments []hostelf.Segment, m *Module) bool {
	isCode := func(s hostelf.Segment) bool { return s.Has(hostelf.Execute) && s.Filesz == s.Memsz }
	return slices.ContainsFunc(segments, isCode) || !slices.ContainsFunc(m.Segments, isCode)
}

// hasConstantsOf compares the start of each read-only segment, as far as the memory has it.
func (s *Space) hasConstantsOf(m *Module, path string) bool {
	const compared = 64 << 10
	for load := range m.Loads {
		if load.Has(hostelf.Write) {
			continue
		}
		loaded := make([]byte, min(load.Filesz, compared))
		loaded = loaded[:s.Memory.Read(m.address(load), loaded)]
		if !bytes.Equal(loaded, readArray[byte](fileAt(path), load.Off, len(loaded))) {
			return false
		}
	}
	return true
}

// segmentsInFile returns the program headers of the file that a mapping shows, or nil.
func (s *Space) segmentsInFile(first *procmaps.Mapping) []hostelf.Segment {
	path := s.Program
	if entry := s.Maps.At(s.Entry); path == "" || entry == nil || entry.Path != first.Path {
		path, _ = s.Find(Unloaded(first))
	}
	segments, _ := fileSegments(path)
	return segments
}
