package main

import (
	"cmp"
	"strings"

	"libstuwx/cmd/internal/escape"
	"libstuwx/core"
)

// form prints frames as GNU addr2line does.
type form struct {
	*settings
	// nameFlags are for core to demangle the names of functions with.
	nameFlags core.NameFlags
	// demangles tells the names that are to be shown demangled.
	demangles func(name string) bool
	// indent and lineEnd go around each frame of a pretty answer.
	indent, lineEnd string
}

const fullNames = core.ShowDemangled | core.ShowInfo

func newForm(s *settings) form {
	f := form{settings: s, lineEnd: "\n"}
	if f.demangles, _ = demanglingStyle(s.style); s.demangle && s.functions {
		f.nameFlags = fullNames
	}
	return f
}

// demanglingStyle returns which names one of GNU's styles covers.
func demanglingStyle(style string) (covers func(name string) bool, known bool) {
	switch style {
	case "none", "gnat", "dlang":
		return func(string) bool { return false }, true
	case "rust":
		return isRustName, true
	case "gnu-v3", "java":
		return func(name string) bool { return !strings.HasPrefix(name, "_R") }, true
	}
	return func(string) bool { return true }, style == "auto"
}

// isRustName knows the older scheme, which looks like C++, by the hash that ends its path.
func isRustName(name string) bool {
	const hashLength = len("17h0123456789abcdef")
	hash := strings.LastIndex(name, "17h")
	return strings.HasPrefix(name, "_R") ||
		strings.HasPrefix(name, "_ZN") && hash > 0 && hash+hashLength < len(name) && name[hash+hashLength] == 'E'
}

func (f *form) appendFrames(text []byte, frames []core.Frame) []byte {
	if len(frames) == 0 {
		if text = append(text, f.indent...); f.functions {
			text = f.appendSeparator(append(text, "??"...), " ")
		}
		return append(append(text, "??:0"...), f.lineEnd...)
	}
	for i := range frames {
		if f.pretty {
			if text = append(text, f.indent...); i > 0 {
				text = append(text, " (inlined by) "...)
			}
		}
		if f.functions {
			text = f.appendSeparator(escape.AppendText(text, f.name(&frames[i])), " at ")
		}
		text = append(f.appendPosition(text, &frames[i]), f.lineEnd...)
	}
	return text
}

func (f *form) name(frame *core.Frame) string {
	switch {
	case f.nameFlags == 0 || !f.demangles(frame.RawName):
		return cmp.Or(frame.RawName, "??")
	case isVariable(frame):
		name, _ := core.Demangle(frame.RawName, f.nameFlags)
		return name
	}
	return cmp.Or(frame.Function, "??")
}

// appendSeparator ends a field: with a new line, unless the answer is to stand on one.
func (f *form) appendSeparator(text []byte, pretty string) []byte {
	if f.pretty {
		return append(text, pretty...)
	}
	return append(text, '\n')
}

func (f *form) appendPosition(text []byte, frame *core.Frame) []byte {
	file := cmp.Or(frame.File, "??")
	if f.basenames {
		file = baseName(file)
	}
	if text = append(escape.AppendText(text, file), ':'); frame.Line == 0 && !isVariable(frame) {
		return append(text, '?')
	}
	return appendDiscriminator(appendDecimal(text, frame.Line), frame)
}

// baseName takes a backslash for a separator too, unless the path begins as only a Unix one does.
func baseName(path string) string {
	if path[0] == '/' {
		return path[strings.LastIndexByte(path, '/')+1:]
	}
	return path[strings.LastIndexAny(path, `/\`)+1:]
}

func appendDiscriminator(text []byte, frame *core.Frame) []byte {
	if frame.Discriminator == 0 {
		return text
	}
	return append(appendDecimal(append(text, " (discriminator "...), frame.Discriminator), ')')
}
