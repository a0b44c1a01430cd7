package main

import (
	"bufio"
	"cmp"
	"fmt"
	"strconv"

	"golang.org/x/sys/unix"

	"libstuwx/cmd/internal/escape"
	"libstuwx/core"
	"libstuwx/process"
)

// printText leaves a failure to write for Flush to report.
func (r *report) printText(out *bufio.Writer) {
	for i, s := range r.stacks {
		if i > 0 {
			_ = out.WriteByte('\n')
		}
		_, _ = out.Write(appendHeading(out.AvailableBuffer(), s.threads))
		for number := range s.frames {
			_, _ = out.Write(r.appendFrame(out.AvailableBuffer(), number, &s.frames[number]))
		}
		if s.omitted > 0 {
			_, _ = fmt.Fprintf(out, "... and %d more\n", s.omitted)
		}
		if s.err != nil {
			_, _ = fmt.Fprintf(out, "The stack ends early: %s\n", escape.Text(s.err.Error()))
		}
	}
}

func appendHeading(line []byte, threads []*process.Thread) []byte {
	if len(threads) == 1 {
		line = append(line, "Thread "...)
	} else {
		line = fmt.Appendf(line, "%d threads ", len(threads))
	}
	for i, t := range threads {
		if i > 0 {
			line = append(line, ", "...)
		}
		line = escape.AppendText(append(strconv.AppendInt(line, int64(t.ID), 10), " ("...), t.Name)
		if line = append(line, ')'); t.Signal != 0 {
			line = append(append(line, " with "...), cmp.Or(unix.SignalName(t.Signal), t.Signal.String())...)
		}
	}
	return append(line, ":\n"...)
}

func appendAddress(line []byte, address uint64) []byte {
	line = append(line, "0x"...)
	for shift := 60; shift >= 0; shift -= 4 {
		line = append(line, "0123456789abcdef"[address>>shift&15])
	}
	return line
}

// appendFrame writes what U_STACK_TRACE would.
func (r *report) appendFrame(line []byte, number int, f *process.Frame) []byte {
	n, offset := r.describe(f)
	function, module := cmp.Or(n.function, "??"), "??"
	if f.IsSignal {
		function = "<signal>"
	} else if f.Module != nil {
		module = f.Module.Name
	}
	line = appendAddress(append(strconv.AppendInt(append(line, '('), int64(number), 10), ") "...), f.IP)
	line = strconv.AppendUint(append(escape.AppendText(append(line, ' '), function), " + 0x"...), offset, 16)
	line = append(escape.AppendText(append(line, " ["...), module), ']')
	for i := range n.levels {
		if i > 0 {
			line = append(escape.AppendText(append(line, "\n    in "...), cmp.Or(n.levels[i-1].Function, "??")), ", inlined"...)
		}
		line = appendPosition(line, &n.levels[i])
	}
	return append(line, '\n')
}

func appendPosition(line []byte, level *core.Frame) []byte {
	if level.File == "" || level.Line == 0 {
		return line
	}
	return strconv.AppendUint(append(escape.AppendText(append(line, " at "...), level.File), ':'), uint64(level.Line), 10)
}
