package main

import (
	"fmt"

	"libstuwx/cmd/internal/debugfiles"
)

// runAddr2line leaves the object open, since exiting is the quickest way to close it.
func runAddr2line(arguments []string, gnu bool, c console) error {
	s, err := parseSettings(arguments, gnu)
	switch {
	case err != nil:
		return usageError{err}
	case s.help:
		return c.print(usage)
	case s.version:
		return c.printVersion()
	case s.filter:
		return runFilter(s, c)
	}
	path := "a.out"
	if len(s.files) > 0 {
		path = s.files[len(s.files)-1]
	}
	m, err := openModule(path, s.search.CoreOptions())
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	p, err := newPrinter(m, s, c)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	parser := requestParser{m, gnu, c.warn}
	switch {
	case s.search.List:
		return debugfiles.List(m.Object, c.out)
	case len(s.operands) > 0:
		return p.answer(parser.arguments(s.operands))
	}
	return readRequests(c.in, parser, p.answer)
}
