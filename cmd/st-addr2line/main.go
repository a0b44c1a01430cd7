// Command st-addr2line turns addresses into source positions, with the options and output of GNU
// addr2line.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"

	"libstuwx/core"
)

// version is set by the Makefile.
var version = "unknown"

func main() {
	// The heap is mostly buffers that are seldom filled, and a run makes little garbage.
	debug.SetGCPercent(800)
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(arguments []string, in io.Reader, out, messages io.Writer) (exitStatus int) {
	warn := func(format string, values ...any) {
		_, _ = fmt.Fprintf(messages, "st-addr2line: "+format+"\n", values...)
	}
	o, err := parseOptions(arguments)
	switch {
	case err != nil:
		warn("%v\nTry 'st-addr2line --help'.", err)
		return 1
	case o.help:
		_, err = io.WriteString(out, usage)
	case o.version:
		_, err = fmt.Fprintln(out, "st-addr2line", version)
	default:
		err = symbolize(o, in, out, warn)
	}
	if err != nil {
		warn("%v", err)
		return 1
	}
	return 0
}

// symbolize leaves the object open, since exiting is the quickest way to close it.
func symbolize(o options, in io.Reader, out io.Writer, warn func(string, ...any)) error {
	directories := append(o.debugDirs, filepath.SplitList(os.Getenv(core.DebugPathVariable))...)
	object, err := core.Open(o.file, core.Options{DebugDirs: directories})
	if err == nil && object.IsArchive() {
		err = errors.New("an archive has no addresses of its own; extract a member")
	}
	if err != nil {
		return fmt.Errorf("%s: %w", o.file, err)
	}
	p, err := newPrinter(object, o, out, warn)
	if err != nil {
		return fmt.Errorf("%s: %w", o.file, err)
	}
	switch {
	case o.listDebugFiles:
		return listDebugFiles(object, out)
	case len(o.addresses) > 0:
		return p.answer(argumentRequests(o.addresses, warn))
	}
	return readRequests(in, warn, p.answer)
}

func listDebugFiles(object *core.Object, out io.Writer) error {
	damage := object.Prepare() // which looks for every .dwo file
	companions, err := object.Companions()
	roles := [...]string{core.RoleDebug: "debug", core.RoleAlternate: "alternate", core.RoleSplit: "split", core.RoleEmbedded: "embedded"}
	outcomes := [...]string{
		core.CompanionUsed: "used", core.CompanionMissing: "missing",
		core.CompanionMismatched: "mismatched", core.CompanionUnreadable: "unreadable",
	}
	for _, c := range companions {
		if _, err := fmt.Fprintf(out, "%s\t%s\t%s\n", outcomes[c.Outcome], roles[c.Role], c.Path); err != nil {
			return err
		}
	}
	return errors.Join(damage, err)
}
