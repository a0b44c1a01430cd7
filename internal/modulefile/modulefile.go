// Package modulefile opens what package modules finds. It is apart because core uses that package.
package modulefile

import (
	"syscall"

	"libstuwx/core"
	"libstuwx/core/status"
	"libstuwx/internal/callframe"
	"libstuwx/internal/modules"
)

// Open opens a module's file, or else what memory holds of it; then path is empty, and err says
// why. The object is nil if there is neither.
func Open(space *modules.Space, m *modules.Module, options core.Options) (object *core.Object, path string, err error) {
	if path, err = space.Find(m); path != "" {
		options.DebugDirs = space.DebugDirsOf(m, path)
		object, failure := OpenPath(m, path, options)
		if failure == nil {
			return object, path, err
		}
		err = failure
	}
	if image := space.Image(m); image != nil {
		options.DebugDirs = space.DebugDirsOf(m, "")
		object, _ = core.OpenImage(m.Name, image, options)
	}
	return object, "", err
}

// OpenPath opens a file that was found to be the module's, and makes sure that it still is.
func OpenPath(m *modules.Module, path string, options core.Options) (*core.Object, error) {
	object, err := core.Open(path, options)
	if err != nil {
		return nil, status.Errorf(status.Of(err), "%s: %v", path, err)
	}
	if id, err := object.BuildID(); err == nil && m.BuildID != "" && id != m.BuildID {
		_ = object.Close()
		return nil, status.Errorf(status.Code(syscall.ESTALE), "%s was replaced by another build", path)
	}
	return object, nil
}

// CallFrames compiles the module's .debug_frame and, if asked, its .eh_frame.
func CallFrames(object *core.Object, m *modules.Module, withEH bool) callframe.Table {
	var sections []callframe.Section
	add := func(name string, isEH bool) {
		if s, err := object.Section(name); err == nil {
			sections = append(sections, callframe.Section{Data: s.Bytes, Address: s.Address, Bias: s.Bias, IsEH: isEH})
		}
	}
	add(".debug_frame", false)
	if withEH {
		add(".eh_frame", true)
	}
	return callframe.Compile(sections, m.IsCode)
}
