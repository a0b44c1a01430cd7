package main

import (
	"fmt"
	"strings"

	"libstuwx/cmd/internal/debugfiles"
	"libstuwx/cmd/internal/options"
)

const llvmUsage = `Usage: llvm-symbolizer [option]... [request]...
This is st-addr2line, speaking llvm-symbolizer's protocol. With no request, read them
from standard input. A request is: [CODE | DATA] FILE ADDRESS

  -e, --obj=FILE, --exe=FILE   the object file, which requests then leave out
      --output-style=STYLE     LLVM (the default), GNU or JSON
  -C, --demangle               demangle names (the default); also -demangle=true
      --no-demangle            leave them; also -demangle=false
  -i, --inlines, --inlining    print the callers of inlined code (the default)
      --no-inlines             leave them out; also --inlining=false
      --debuginfod             download missing debug files from DEBUGINFOD_URLS
      --no-debuginfod          do not (the default)
      --default-arch=NAME      ignored, as are -f and --functions=linkage
      --help                   print this text and exit
  -v, --version                print the version and exit
      @FILE                    read more arguments from FILE
`

type llvmSettings struct {
	object, style                    string
	demangle, inlines, help, version bool
	operands                         []string
	search                           debugfiles.Search
}

// parseLLVMSettings does not use options.Parse, since LLVM's long names take one dash too, and are never cut short.
func parseLLVMSettings(arguments []string) (*llvmSettings, error) {
	s := &llvmSettings{style: "LLVM", demangle: true, inlines: true}
	rest, err := options.ExpandFiles(arguments)
	for len(rest) > 0 && err == nil {
		argument := rest[0]
		if rest = rest[1:]; !strings.HasPrefix(argument, "-") {
			s.operands = append(s.operands, argument)
			continue
		}
		option := strings.TrimPrefix(argument[1:], "-")
		name, value, hasValue := strings.Cut(option, "=")
		switch into := s.valueOf(name); {
		case s.applySwitch(option):
		case into == nil:
			err = fmt.Errorf("unsupported option %s", argument)
		case hasValue:
			*into = value
		case len(rest) == 0:
			err = fmt.Errorf("option %s needs a value", argument)
		default:
			*into, rest = rest[0], rest[1:]
		}
	}
	if err == nil && s.style != "LLVM" && s.style != "GNU" && s.style != "JSON" {
		err = fmt.Errorf("unsupported option --output-style=%s", s.style)
	}
	return s, err
}

// valueOf returns where an option's value goes, or nil.
func (s *llvmSettings) valueOf(name string) *string {
	switch name {
	case "e", "obj", "exe":
		return &s.object
	case "output-style":
		return &s.style
	case "default-arch":
		return new(string)
	}
	return nil
}

func (s *llvmSettings) applySwitch(option string) (known bool) {
	switch option {
	case "C", "demangle", "demangle=true":
		s.demangle = true
	case "no-demangle", "demangle=false":
		s.demangle = false
	case "i", "inlines", "inlining", "inlining=true":
		s.inlines = true
	case "no-inlines", "inlining=false":
		s.inlines = false
	case "debuginfod", "no-debuginfod":
		s.search.Debuginfod = option == "debuginfod"
	case "f", "functions", "functions=linkage":
	case "help":
		s.help = true
	case "v", "version":
		s.version = true
	default:
		return false
	}
	return true
}
