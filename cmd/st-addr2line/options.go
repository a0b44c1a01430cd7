package main

import (
	"fmt"
	"strings"
)

const usage = `Usage: st-addr2line [option]... [address]...
Turn addresses into source positions. With no address, read them from standard input.

  -e, --exe=FILE       the object file, ELF or Alpha eCOFF (default: a.out)
  -a, --addresses      print each address before its answer
  -f, --functions      print function names
  -i, --inlines        print the callers of inlined code too
  -C, --demangle       demangle function names
  -p, --pretty-print   print each position on one line
  -s, --basenames      print file names without their directories
  -j, --section=NAME   take addresses as offsets in that section
      --debug-dir=DIR  search DIR for debug files, before those in ST_DEBUG_PATH
                       and /usr/lib/debug; may be repeated
      --debug-files    list the debug files used and looked for, and exit
  -h, --help           print this text and exit
  -v, --version        print the version and exit
`

type options struct {
	file, section                                                  string
	showAddresses, functions, inlines, demangle, pretty, basenames bool
	listDebugFiles, help, version                                  bool
	debugDirs, addresses                                           []string
}

// option is a switch if flag is set, and otherwise takes a value.
type option struct {
	letters, name string
	flag          *bool
	take          func(string)
}

func (o *options) table() []option {
	var ignored bool
	return []option{
		{"e", "exe", nil, func(value string) { o.file = value }},
		{"j", "section", nil, func(value string) { o.section = value }},
		{"", "debug-dir", nil, func(value string) { o.debugDirs = append(o.debugDirs, value) }},
		{"a", "addresses", &o.showAddresses, nil},
		{"f", "functions", &o.functions, nil},
		{"i", "inlines", &o.inlines, nil},
		{"C", "demangle", &o.demangle, nil},
		{"p", "pretty-print", &o.pretty, nil},
		{"s", "basenames", &o.basenames, nil},
		{"", "debug-files", &o.listDebugFiles, nil},
		{"hH", "help", &o.help, nil},
		{"vV", "version", &o.version, nil},
		// Scripts pass these to GNU addr2line; here the format is detected and the limit fixed.
		{"b", "target", nil, func(string) {}},
		{"R", "recurse-limit", &ignored, nil},
		{"r", "no-recurse-limit", &ignored, nil},
	}
}

// parser reads arguments as getopt_long does: options may follow addresses, letters may be run
// together, and a long name may be cut short.
type parser struct {
	table []option
	rest  []string
}

func parseOptions(arguments []string) (o options, err error) {
	o.file = "a.out"
	p := parser{o.table(), arguments}
	for len(p.rest) > 0 && err == nil {
		argument := p.rest[0]
		p.rest = p.rest[1:]
		switch {
		case argument == "--":
			o.addresses, p.rest = append(o.addresses, p.rest...), nil
		case strings.HasPrefix(argument, "--"):
			err = p.long(argument[2:])
		case len(argument) > 1 && argument[0] == '-':
			err = p.letters(argument[1:])
		default:
			o.addresses = append(o.addresses, argument)
		}
	}
	return o, err
}

func (p *parser) long(argument string) error {
	name, value, hasValue := strings.Cut(argument, "=")
	var matches []option
	for _, candidate := range p.table {
		if strings.HasPrefix(candidate.name, name) {
			matches = append(matches, candidate)
		}
	}
	if len(matches) != 1 {
		return fmt.Errorf("unknown or ambiguous option --%s", name)
	}
	// The style that GNU's --demangle takes is told from each name instead.
	if matches[0].flag != nil && hasValue && matches[0].name != "demangle" {
		return fmt.Errorf("option --%s takes no value", matches[0].name)
	}
	return p.apply(matches[0], value, hasValue)
}

func (p *parser) letters(letters string) error {
next:
	for i := range len(letters) {
		for _, candidate := range p.table {
			if strings.IndexByte(candidate.letters, letters[i]) < 0 {
				continue
			}
			if err := p.apply(candidate, letters[i+1:], i+1 < len(letters)); err != nil || candidate.flag == nil {
				return err
			}
			continue next
		}
		return fmt.Errorf("unknown option -%s", letters[i:i+1])
	}
	return nil
}

func (p *parser) apply(chosen option, value string, hasValue bool) error {
	switch {
	case chosen.flag != nil:
		*chosen.flag = true
	case hasValue:
		chosen.take(value)
	case len(p.rest) == 0:
		return fmt.Errorf("option --%s needs a value", chosen.name)
	default:
		chosen.take(p.rest[0])
		p.rest = p.rest[1:]
	}
	return nil
}
