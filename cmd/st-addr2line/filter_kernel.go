package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"libstuwx/cmd/internal/debugfiles"
)

// kernelName stands for the module of a frame in the kernel itself.
const kernelName = "vmlinux"

// kernelModuleName returns what an oops calls the code in a file of that name.
func kernelModuleName(file string) string {
	if strings.HasPrefix(file, kernelName) {
		return kernelName
	}
	name, _, _ := strings.Cut(file, ".")
	return strings.ReplaceAll(name, "-", "_")
}

// kernelFiles has the paths of kernels and their modules, by what an oops calls them.
type kernelFiles map[string][]string

// named looks in the current directory, and then through the trees that the user has named. It
// leaves out this machine's kernels, and does not choose among several, since any may be another build.
func (k *kernelFiles) named(name string, places *debugfiles.Search, warn func(string, ...any)) []string {
	if *k == nil {
		*k = kernelFiles{}
		k.add(".", false)
		trees := places.CoreOptions().DebugDirs
		if places.Sysroot != "" {
			trees = append(trees, places.Sysroot+"/boot", places.InSysroot("/lib/modules"), places.InSysroot("/usr/lib/modules"))
			k.add(places.Sysroot, false)
		}
		for _, tree := range trees {
			k.add(tree, true)
		}
	}
	paths := (*k)[name]
	if len(paths) > 1 {
		warn("%s: there are several, such as %s and %s", name, paths[0], paths[1])
		return nil
	}
	return paths
}

// add takes from a directory the names that no earlier one had.
func (k kernelFiles) add(directory string, deep bool) {
	found := kernelFiles{}
	_ = fs.WalkDir(os.DirFS(directory), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil: // what cannot be read holds nothing
		case entry.IsDir() && path != "." && !deep:
			return fs.SkipDir
		case entry.Type().IsRegular() && isKernelFile(entry.Name()):
			name := kernelModuleName(entry.Name())
			found[name] = append(found[name], filepath.Join(directory, path))
		}
		return nil
	})
	for name, paths := range found {
		if k[name] == nil {
			k[name] = paths
		}
	}
}

func isKernelFile(name string) bool {
	for _, suffix := range [...]string{".xz", ".zst", ".gz", ".debug"} {
		name = strings.TrimSuffix(name, suffix)
	}
	return name == kernelName || strings.HasPrefix(name, kernelName+"-") && !strings.HasSuffix(name, ".py") || strings.HasSuffix(name, ".ko")
}
