// Package debugfiles is the options with which every command finds modules and their debug files.
package debugfiles

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"libstuwx/cmd/internal/escape"
	"libstuwx/cmd/internal/options"
	"libstuwx/core"
)

// Usage describes the options of Table.
const Usage = `      --debug-dir=DIR  search DIR for debug files, before those in ST_DEBUG_PATH
                       and /usr/lib/debug; may be repeated
      --debug-files    list the debug files used and looked for, and exit
      --debuginfod     download missing debug files from DEBUGINFOD_URLS
      --sysroot=DIR    find modules and their debug files under DIR
`

const systemDirectory = "/usr/lib/debug"

// Search is where to look.
type Search struct {
	Directories []string
	Sysroot     string
	Debuginfod  bool
	// List asks the command to call List in place of its work.
	List bool
}

// Table returns the options that fill s.
func (s *Search) Table() []options.Option {
	return []options.Option{
		{Name: "debug-dir", Take: options.Collect(&s.Directories)},
		{Name: "debug-files", Flag: &s.List},
		{Name: "debuginfod", Flag: &s.Debuginfod, Yields: true},
		{Name: "sysroot", Take: options.Store(&s.Sysroot), Yields: true},
	}
}

// CoreOptions returns how to open an object, whose strings then last only until it is closed.
func (s *Search) CoreOptions() core.Options {
	directories := slices.Concat(s.Directories, filepath.SplitList(os.Getenv(core.DebugPathVariable)))
	if s.Sysroot != "" {
		directories = append(directories, filepath.Join(s.Sysroot, systemDirectory))
	}
	chosen := core.Options{DebugDirs: directories, Borrow: true}
	if s.Debuginfod {
		chosen.Download = Download
	}
	return chosen
}

// List prints a line for each place where a debug file of the object was looked for.
func List(object *core.Object, out io.Writer) error {
	damage := object.Prepare() // which looks for every .dwo file
	companions, err := object.Companions()
	roles := [...]string{core.RoleDebug: "debug", core.RoleAlternate: "alternate", core.RoleSplit: "split", core.RoleEmbedded: "embedded"}
	outcomes := [...]string{
		core.CompanionUsed: "used", core.CompanionMissing: "missing",
		core.CompanionMismatched: "mismatched", core.CompanionUnreadable: "unreadable",
	}
	for _, c := range companions {
		if _, err := fmt.Fprintf(out, "%s\t%s\t%s\n", outcomes[c.Outcome], roles[c.Role], escape.Text(c.Path)); err != nil {
			return err
		}
	}
	return errors.Join(damage, err)
}
