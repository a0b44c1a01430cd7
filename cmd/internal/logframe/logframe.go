// Package logframe finds the stack frame in a line of a log, whatever stands before it. It reads
// no files, and uses no regular expressions, which would be compiled at start-up.
package logframe

import "bytes"

// Form is the kind of program that wrote a frame.
type Form int

// The forms.
const (
	Backtrace  Form = iota + 1 // glibc's backtrace_symbols
	StackTrace                 // U_STACK_TRACE
	Sanitizer
	Oops     // the Linux kernel, of itself
	Segfault // the Linux kernel, of a program
)

// Base is what a frame's offset counts from.
type Base int

// The bases.
const (
	FromZero Base = iota // the offset is a link-time address
	Absolute             // the same, since the module was loaded where it was linked
	FromSymbol
	FromText    // the start of the text segment
	FromFile    // the start of the file
	FromMapping // the start of the executable mapping
	// Trampoline is no place in a module: it says that a signal interrupted the next frame.
	Trampoline
)

// Frame is what a line says of a place in the code. Its slices may be parts of the line.
type Frame struct {
	Form Form
	// Module is a path, the name of a file or kernel module, or empty if the line has none.
	Module []byte
	// WiderModule is set if the path may begin further left, and so hold blanks or punctuation.
	WiderModule []byte
	// BuildID should be in hexadecimal, which has not been checked.
	BuildID []byte
	Base    Base
	Symbol  []byte
	Offset  uint64
	// Size is that of the symbol or mapping, and IP the run-time address. Each is 0 if not logged.
	Size, IP uint64
	// Returns marks a return address, which lies after the call that it stands for.
	Returns bool
}

// Parse fills f with the first frame of a line, if there is one.
func Parse(line []byte, f *Frame) bool {
	// A frame has a plus sign or two, and the limit keeps a line of them from taking quadratic time.
	const maxTries = 32
	line = withoutColors(bytes.TrimPrefix(line, []byte("\ufeff")))
	for at, tries := 0, 0; tries < maxTries; tries++ {
		plus := bytes.IndexByte(line[at:], '+')
		if plus < 0 {
			break
		}
		at += plus + 1
		before, after := line[:at-1], line[at:]
		if !hasPrefix(after, " 0x") && (len(after) == 0 || !isHex(after[0])) {
			tries--
		} else if f.backtrace(before, after, false) || f.sanitizer(before, after) || f.oops(before, after) ||
			f.stackTrace(before, after) || f.segfault(before, after) {
			return true
		}
	}
	if minus := bytes.Index(line, []byte("-0x")); minus >= 0 && f.backtrace(line[:minus], line[minus+1:], true) {
		return true
	}
	return f.absoluteBacktrace(line)
}

// withoutColors returns a copy if the line has any of a terminal's escape sequences.
func withoutColors(line []byte) (plain []byte) {
	if bytes.IndexByte(line, '\x1b') < 0 {
		return line
	}
	for more := true; more; {
		var text []byte
		text, line, more = bytes.Cut(line, []byte("\x1b["))
		plain = append(plain, text...)
		line = bytes.TrimLeft(line, "0123456789;")
		line = line[min(len(line), 1):]
	}
	return plain
}
