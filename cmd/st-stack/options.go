package main

import (
	"errors"
	"fmt"
	"strconv"

	"libstuwx/cmd/internal/debugfiles"
	"libstuwx/cmd/internal/options"
	"libstuwx/core"
)

const usage = `Usage: st-stack [OPTION]... -p PID
       st-stack [OPTION]... --core=FILE [-e PROGRAM]
Print the stack of every thread of a running process or a core file.

  -p, --pid=PID        the running process
      --core=FILE      the core, plain or compressed
  -e, --exe=PROGRAM    the core's program, if it is not where the core says
  -C, --demangle       demangle C++ and Rust names
  -g, --group          print a stack once for all the threads that have it
  -n, --frames=COUNT   print at most COUNT frames of each stack
      --json           print one JSON object
` + debugfiles.Usage + `  -h, --help           print this and exit
  -V, --version        print the version and exit

The exit status is 0 if all is well, 1 if something is missing from the stacks,
and 2 if there are none.
`

type settings struct {
	pid, maxFrames        int
	core, program         string
	demangle, group, json bool
	help, version         bool
	search                debugfiles.Search
}

func positive(into *int, what string) func(string) error {
	return func(text string) error {
		value, err := strconv.ParseInt(text, 10, 32)
		if *into = int(value); err != nil || value <= 0 {
			return fmt.Errorf("%q is no %s", text, what)
		}
		return nil
	}
}

func parse(arguments []string) (*settings, error) {
	s := &settings{}
	operands, err := options.Parse(append(s.search.Table(), []options.Option{
		{Letters: "p", Name: "pid", Take: positive(&s.pid, "process ID")},
		{Name: "core", Take: options.Store(&s.core)},
		{Letters: "e", Name: "exe", Take: options.Store(&s.program)},
		{Letters: "C", Name: "demangle", Flag: &s.demangle},
		{Letters: "g", Name: "group", Flag: &s.group},
		{Letters: "n", Name: "frames", Take: positive(&s.maxFrames, "count of frames")},
		{Name: "json", Flag: &s.json},
		{Letters: "h", Name: "help", Flag: &s.help},
		{Letters: "V", Name: "version", Flag: &s.version},
	}...), arguments)
	switch {
	case err != nil || s.help || s.version:
	case len(operands) > 0:
		err = fmt.Errorf("unexpected argument %q", operands[0])
	case (s.pid == 0) == (s.core == ""):
		err = errors.New("give either -p PID or --core FILE")
	case s.program != "" && s.core == "":
		err = errors.New("-e goes with --core")
	}
	return s, err
}

func (s *settings) nameFlags() core.NameFlags {
	if s.demangle {
		return core.ShowDemangled | core.ShowInfo
	}
	return 0
}
