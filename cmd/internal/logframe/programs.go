package logframe

import "bytes"

// Each form is tried with the text before and after the sign of its offset.

// backtrace reads: ./p(report+0x76) [0x5634c0de11f6]
func (f *Frame) backtrace(before, after []byte, negative bool) bool {
	s := scanner{rest: after}
	offset := s.number()
	s.expect(")")
	s.run(isBlank)
	if s.expect("[0x"); s.failed {
		return false
	}
	ip := s.hex()
	s.expect("]")
	open := openingParenthesis(before)
	if s.failed || open < 0 {
		return false
	}
	if negative {
		offset = -offset
	}
	*f = Frame{Form: Backtrace, Symbol: before[open+1:], Offset: offset, IP: ip, Returns: true}
	if f.takePathAtEnd(before[:open]); hasPrefix(f.Symbol, "__kernel_") && hasSuffix(f.Symbol, "sigreturn") {
		f.Base = Trampoline
	} else if len(f.Symbol) > 0 {
		f.Base = FromSymbol
	}
	return true
}

// absoluteBacktrace reads: ./p[0x401136], ./p() [0x401136], or from a static program [0x401136]
func (f *Frame) absoluteBacktrace(line []byte) bool {
	open := bytes.LastIndex(line, []byte("[0x"))
	if open < 0 {
		return false
	}
	s := scanner{rest: line[open+len("[0x"):]}
	ip := s.hex()
	if s.expect("]"); s.failed || ip < lowestMapping {
		return false
	}
	*f = Frame{Form: Backtrace, Base: Absolute, Offset: ip, IP: ip, Returns: true}
	f.takePathAtEnd(bytes.TrimSuffix(bytes.TrimSuffix(line[:open], []byte("() ")), []byte("()")))
	// So little marks this form that it must have a path, or else end the message.
	s.run(isBlank)
	return beginsPath(f.Module) || len(s.rest) == 0 || s.rest[0] == '"' || s.rest[0] < ' '
}

// lowestMapping tells an address from an index, as in table[0x10].
const lowestMapping = 0x8000

// endsPrefix tells the characters with which a logger's prefix may end.
func endsPrefix(c byte) bool {
	const below64 = 1<<(' '+1) - 1 | 1<<'"' | 1<<'\'' | 1<<'(' | 1<<')' | 1<<',' | 1<<':' | 1<<';' | 1<<'=' | 1<<'>'
	const from64 = 1<<('['-64) | 1<<(']'-64) | 1<<('|'-64)
	return (uint64(below64)>>c|uint64(from64)>>(c-64))&1 != 0
}

// takePathAtEnd has to guess where the path begins, since nothing marks that.
func (f *Frame) takePathAtEnd(text []byte) {
	lead, last := cutRun(text, func(c byte) bool { return !endsPrefix(c) })
	if f.Module = last; len(last) == 0 {
		return
	}
	for start := len(lead); start >= 0; start-- {
		if (start == 0 || endsPrefix(lead[start-1]) && lead[start-1] != ')') && beginsPath(text[start:]) {
			if start < len(lead) {
				f.WiderModule = text[start:]
			}
			return
		}
	}
}

func beginsPath(text []byte) bool {
	return hasPrefix(text, "/") || hasPrefix(text, "./") || hasPrefix(text, "../")
}

// openingParenthesis returns the last one that is still open at the end of text, or -1.
func openingParenthesis(text []byte) int {
	if first := bytes.IndexByte(text, '('); first >= 0 && bytes.IndexByte(text[first+1:], '(') < 0 && bytes.IndexByte(text[first:], ')') < 0 {
		return first // the usual case, at several bytes a step
	}
	for depth, at := 0, len(text)-1; at >= 0; at-- {
		switch text[at] {
		case ')':
			depth++
		case '(':
			if depth--; depth < 0 {
				return at
			}
		}
	}
	return -1
}

// sanitizer reads: #0 0x55d1c0de5820 (/bin/p+0x115820) (BuildId: 1c0d)
func (f *Frame) sanitizer(before, after []byte) bool {
	s := scanner{rest: after}
	s.expect("0x")
	offset := s.hex()
	if s.expect(")"); s.failed {
		return false
	}
	open := openingParenthesis(before)
	if open < 0 || open == len(before)-1 {
		return false
	}
	*f = Frame{Form: Sanitizer, Module: before[open+1:], Offset: offset}
	if s.run(isBlank); s.accept("(BuildId: ") {
		// An ID that is cut short would match no file.
		if end := bytes.IndexByte(s.rest, ')'); end >= 0 {
			f.BuildID = s.rest[:end]
		}
		return true
	}
	return hasFrameNumber(before[:open]) || contains(before[:open], "SUMMARY: ")
}

func hasFrameNumber(text []byte) bool {
	for at := 1; at < len(text); at++ {
		if text[at-1] == '#' && isDigit(text[at]) {
			return true
		}
	}
	return false
}

// stackTrace reads: (0) 0x4000000000001230 parse + 0x50 [prog]
// HP's own may pad the number, and put "at file:line" before the module.
func (f *Frame) stackTrace(before, after []byte) bool {
	s := scanner{rest: after}
	s.expect(" 0x")
	offset := s.hex()
	_, module, _ := bytes.Cut(s.rest, []byte("["))
	end := bytes.Index(module, []byte("] at "))
	if end < 0 {
		end = bytes.LastIndexByte(module, ']')
	}
	if s.failed || end < 0 {
		return false
	}
	for rest, more := before, true; more; {
		var number []byte
		number, rest, more = bytes.Cut(rest, []byte(")"))
		number, digits := cutRun(number, isDigit)
		number, _ = cutRun(number, isBlank)
		s = scanner{rest: rest}
		s.run(isBlank)
		s.expect("0x")
		if ip := s.hex(); !s.failed && len(digits) > 0 && hasSuffix(number, "(") {
			*f = Frame{Form: StackTrace, Module: module[:end], Offset: offset, IP: ip, Returns: offset > 0}
			f.takeTraceSymbol(bytes.TrimSpace(s.rest))
			return f.Base == Trampoline || string(f.Module) != "??"
		}
	}
	return false
}

func (f *Frame) takeTraceSymbol(name []byte) {
	switch string(name) {
	case "<signal>":
		f.Base = Trampoline
	case "??", "":
		f.Base = FromText
	default:
		f.Base, f.Symbol = FromSymbol, name
	}
}
