// Command st-addr2line turns addresses into source positions, with the options and output of GNU
// addr2line, and adds them to logs. Under the name addr2line or llvm-symbolizer it stands in for
// that tool.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"

	"libstuwx/cmd/internal/escape"
)

// version is set by the Makefile.
var version = "unknown"

const ownName = "st-addr2line"

// console is a run's standard input and output, and its way to standard error.
type console struct {
	in   io.Reader
	out  io.Writer
	warn func(format string, values ...any)
}

// usageError is a fault in the command line.
type usageError struct{ error }

func main() {
	// The heap is mostly buffers that are seldom filled, and a run makes little garbage.
	debug.SetGCPercent(800)
	os.Exit(runAs(filepath.Base(os.Args[0]), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// runAs chooses the protocol by the command's name, as the tools that run it do.
func runAs(name string, arguments []string, in io.Reader, out, messages io.Writer) (exitStatus int) {
	var err error
	c := console{in, out, escape.Warner(messages, name)}
	if strings.HasPrefix(name, "llvm-symbolizer") {
		err = runLLVM(arguments, c)
	} else {
		err = runAddr2line(arguments, isGNUName(name), c)
	}
	if err == nil {
		return 0
	}
	c.warn("%v", err)
	if errors.As(err, new(usageError)) {
		_, _ = fmt.Fprintf(messages, "Try '%s --help'.\n", escape.Text(name))
	}
	return 1
}

func (c console) print(text string) error {
	_, err := io.WriteString(c.out, text)
	return err
}

func (c console) printVersion() error { return c.print(ownName + " " + version + "\n") }

// warnOnce returns a warn that passes over what it has said before, and in the end falls silent,
// so that no input makes it hold memory without bound.
func (c console) warnOnce() func(format string, values ...any) {
	const maxBytes = 4 << 20
	said, held := map[string]bool{}, 0
	return func(format string, values ...any) {
		if message := fmt.Sprintf(format, values...); !said[message] && held <= maxBytes {
			said[message], held = true, held+len(message)
			if c.warn("%s", message); held > maxBytes {
				c.warn("too many messages; the rest are left out")
			}
		}
	}
}
