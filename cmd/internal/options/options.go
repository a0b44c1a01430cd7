// Package options reads a command line as getopt_long does: options may follow operands, letters
// may be run together, and a long name may be cut short. Package flag can do none of that.
package options

import (
	"fmt"
	"slices"
	"strings"
)

// Option sets Flag if it has one, and takes a value if it has Take. With both, the value is
// optional and must follow an equals sign.
type Option struct {
	Letters, Name string
	Flag          *bool
	Take          func(value string) error
	// Yields leaves an abbreviation to any other option that it fits too.
	Yields bool
}

// Store returns a Take that keeps the last value.
func Store(into *string) func(string) error {
	return func(value string) error {
		*into = value
		return nil
	}
}

// Collect returns a Take that keeps every value.
func Collect(into *[]string) func(string) error {
	return func(value string) error {
		*into = append(*into, value)
		return nil
	}
}

// Yielding marks each of the options as one that Yields.
func Yielding(table []Option) []Option {
	for i := range table {
		table[i].Yields = true
	}
	return table
}

type parser struct {
	table []Option
	rest  []string
}

// Parse applies the options among the arguments, up to the first bad one, and returns the operands.
func Parse(table []Option, arguments []string) (operands []string, err error) {
	p := parser{table, arguments}
	for len(p.rest) > 0 && err == nil {
		argument := p.rest[0]
		p.rest = p.rest[1:]
		switch {
		case argument == "--":
			return append(operands, p.rest...), nil
		case strings.HasPrefix(argument, "--"):
			err = p.long(argument[2:])
		case len(argument) > 1 && argument[0] == '-':
			err = p.letters(argument[1:])
		default:
			operands = append(operands, argument)
		}
	}
	return operands, err
}

func (p *parser) long(argument string) error {
	name, value, hasValue := strings.Cut(argument, "=")
	chosen, err := p.named(name)
	if err != nil {
		return err
	}
	if hasValue && chosen.Take == nil {
		return fmt.Errorf("option --%s takes no value", chosen.Name)
	}
	return p.apply(chosen, value, hasValue)
}

func (p *parser) named(name string) (Option, error) {
	var matches, yielding []Option
	for _, candidate := range p.table {
		switch {
		case name == "" || !strings.HasPrefix(candidate.Name, name):
		case candidate.Name == name:
			return candidate, nil
		case candidate.Yields:
			yielding = append(yielding, candidate)
		default:
			matches = append(matches, candidate)
		}
	}
	if len(matches) == 0 {
		matches = yielding
	}
	if len(matches) != 1 {
		return Option{}, fmt.Errorf("unknown or ambiguous option --%s", name)
	}
	return matches[0], nil
}

func (p *parser) letters(letters string) error {
	for i := range len(letters) {
		letter := letters[i : i+1]
		at := slices.IndexFunc(p.table, func(candidate Option) bool { return strings.Contains(candidate.Letters, letter) })
		if at < 0 {
			return fmt.Errorf("unknown option -%s", letter)
		}
		if p.table[at].Flag == nil {
			return p.apply(p.table[at], letters[i+1:], i+1 < len(letters))
		}
		*p.table[at].Flag = true
	}
	return nil
}

func (p *parser) apply(chosen Option, value string, hasValue bool) error {
	switch {
	case chosen.Flag != nil:
		if *chosen.Flag = true; !hasValue {
			return nil
		}
	case hasValue:
	case len(p.rest) == 0:
		return fmt.Errorf("option --%s needs a value", chosen.Name)
	default:
		value, p.rest = p.rest[0], p.rest[1:]
	}
	return chosen.Take(value)
}
