package debugfiles

import (
	"os"
	"path/filepath"
	"strings"
)

// InSysroot returns where a path of the other system lies on this one. Symbolic links are followed
// as if the sysroot were the root, since an absolute one would lead to this system's file. A
// loop of links gives "", which names no file.
func (s *Search) InSysroot(path string) string {
	const maxLinks = 40
	if s.Sysroot == "" {
		return path
	}
	reached, links := "/", 0
	for path != "" {
		var name string
		name, path, _ = strings.Cut(path, "/")
		next := filepath.Join(reached, name)
		target, err := os.Readlink(filepath.Join(s.Sysroot, next))
		if err != nil || next == "/" {
			reached = next
			continue
		}
		if links++; links > maxLinks {
			return ""
		}
		if path = target + "/" + path; filepath.IsAbs(target) {
			reached = "/"
		}
	}
	return filepath.Join(s.Sysroot, reached)
}

// Roots returns the directories that hold debug files, in the order of search.
func (s *Search) Roots() []string { return append(s.CoreOptions().DebugDirs, systemDirectory) }

// BuildIDPaths returns where the file with a build ID, given in lower-case hexadecimal, may lie.
func (s *Search) BuildIDPaths(id string) (paths []string) {
	for _, root := range s.Roots() {
		if root != "" && len(id) > 2 {
			program := filepath.Join(root, ".build-id", id[:2], id[2:])
			paths = append(paths, program, program+".debug")
		}
	}
	return paths
}
