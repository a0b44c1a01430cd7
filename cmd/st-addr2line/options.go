package main

import (
	"errors"

	"libstuwx/cmd/internal/debugfiles"
	"libstuwx/cmd/internal/options"
)

const usage = `Usage: st-addr2line [option]... [address | symbol[+offset]]...
   or: st-addr2line --filter [option]... [log]...
Turn addresses into source positions. With no address, read them from standard input.

  -e, --exe=FILE       the object file, ELF or Alpha eCOFF (default: a.out)
  -a, --addresses      print each address before its answer
  -f, --functions      print the names of functions and variables
  -i, --inlines        print the callers of inlined code too
  -C, --demangle[=STYLE]
                       demangle names: auto, gnu-v3, rust or none
  -p, --pretty-print   print each position on one line
  -s, --basenames      print file names without their directories
  -j, --section=NAME   take addresses as offsets in that section
      --file-offsets   take addresses as offsets in the file
      --filter         copy a log, and add source positions after each frame;
                       -e then names a module of the log, and may be repeated
` + debugfiles.Usage + `  -h, --help           print this text and exit
  -v, --version        print the version and exit
      @FILE            read more arguments from FILE
`

// settings is the command line of the addr2line protocol and of the filter.
type settings struct {
	// gnu is set under GNU's name.
	gnu                                                            bool
	section, style, target                                         string
	showAddresses, functions, inlines, demangle, pretty, basenames bool
	fileOffsets, filter, help, version                             bool
	files, operands                                                []string
	search                                                         debugfiles.Search
}

func (s *settings) table() []options.Option {
	var ignored bool
	debugFiles := s.search.Table()
	if s.gnu {
		options.Yielding(debugFiles)
	}
	return append([]options.Option{
		{Letters: "e", Name: "exe", Take: options.Collect(&s.files)},
		{Letters: "j", Name: "section", Take: options.Store(&s.section)},
		{Letters: "a", Name: "addresses", Flag: &s.showAddresses},
		{Letters: "f", Name: "functions", Flag: &s.functions},
		{Letters: "i", Name: "inlines", Flag: &s.inlines},
		{Letters: "C", Name: "demangle", Flag: &s.demangle, Take: options.Store(&s.style)},
		{Letters: "p", Name: "pretty-print", Flag: &s.pretty},
		{Letters: "s", Name: "basenames", Flag: &s.basenames},
		{Letters: "hH", Name: "help", Flag: &s.help},
		{Letters: "vV", Name: "version", Flag: &s.version},
		{Name: "file-offsets", Flag: &s.fileOffsets, Yields: true},
		{Name: "filter", Flag: &s.filter, Yields: true},
		// Scripts pass these to GNU addr2line; here the format is detected and the limit fixed.
		{Letters: "b", Name: "target", Take: options.Store(&s.target)},
		{Letters: "R", Name: "recurse-limit", Flag: &ignored},
		{Letters: "r", Name: "no-recurse-limit", Flag: &ignored},
		{Name: "recursion-limit", Flag: &ignored, Yields: true},
		{Name: "no-recursion-limit", Flag: &ignored, Yields: true},
	}, debugFiles...)
}

func parseSettings(arguments []string, gnu bool) (*settings, error) {
	s := &settings{gnu: gnu, style: "auto", target: "default"}
	arguments, err := options.ExpandFiles(arguments)
	if err == nil {
		s.operands, err = options.Parse(s.table(), arguments)
	}
	switch {
	case gnu && (s.help || s.version): // GNU's acts on these before it reads further
		return s, nil
	case err != nil:
		return nil, err
	case s.fileOffsets && s.section != "":
		return nil, errors.New("--file-offsets does not go with --section")
	case s.filter && (s.fileOffsets || s.section != "" || s.search.List):
		return nil, errors.New("--filter does not go with --file-offsets, --section or --debug-files")
	case gnu:
		return s, s.checkAsGNU()
	}
	return s, nil
}
