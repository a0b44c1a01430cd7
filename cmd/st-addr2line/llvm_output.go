package main

import (
	"cmp"
	"fmt"

	"github.com/ianlancetaylor/demangle"

	"libstuwx/cmd/internal/escape"
	"libstuwx/core"
)

// name spells C++ as LLVM does, since the sanitizers match suppressions against it. Only a name
// that core has found to be within its limits is demangled again.
func (s *llvmSettings) name(stored string) string {
	if !s.demangle {
		return stored
	}
	name, demangled := core.Demangle(stored, fullNames)
	if demangled && !isRustName(stored) {
		if inStyle, err := demangle.ToString(stored, demangle.LLVMStyle); err == nil {
			return inStyle
		}
	}
	return name
}

// appendText appends the LLVM style, or the GNU one, which has no columns and no empty line at its end.
func (a *llvmAnswer) appendText(text []byte, gnu bool) []byte {
	appendField := func(field string) { text = escape.AppendText(text, cmp.Or(field, "??")) }
	switch a.command {
	case "FRAME":
		text = append(text, "??\n"...)
	case "DATA":
		appendField(a.variable.name)
		text = fmt.Appendf(text, "\n%d %d\n", a.variable.start, a.variable.size)
		if appendField(a.declared.File); a.declared.File == "" {
			text = append(text, ":?\n"...)
		} else {
			text = fmt.Appendf(text, ":%d\n", a.declared.Line)
		}
	default:
		for i := range a.frames {
			frame := &a.frames[i].Frame
			appendField(frame.Function)
			text = append(text, '\n')
			appendField(frame.File)
			if text = appendDecimal(append(text, ':'), frame.Line); gnu {
				text = appendDiscriminator(text, frame)
			} else {
				text = appendDecimal(append(text, ':'), frame.Column)
			}
			text = append(text, '\n')
		}
	}
	if gnu {
		return text
	}
	return append(text, '\n')
}

// appendJSON appends one line, with the keys in LLVM's order.
func (a *llvmAnswer) appendJSON(text []byte) []byte {
	quoted := func(text string) []byte { return escape.AppendJSON(nil, text) }
	if text = append(text, '{'); a.hasAddress {
		text = fmt.Appendf(text, `"Address":"%#x",`, a.address)
	}
	moduleName := `"ModuleName":` + string(quoted(a.path))
	switch {
	case a.failure != nil:
		text = fmt.Appendf(text, `"Error":{"Message":%s},%s`, quoted(a.failure.Error()), moduleName)
	case a.command == "DATA":
		v := a.variable
		text = fmt.Appendf(text, `"Data":{"Name":%s,"Size":"%#x","Start":"%#x"},%s`, quoted(v.name), v.size, v.start, moduleName)
	case a.command == "FRAME":
		text = fmt.Appendf(text, `"Frame":[],%s`, moduleName)
	default:
		text = fmt.Appendf(text, `%s,"Symbol":[`, moduleName)
		for _, f := range a.frames {
			var startAddress string
			if f.start != 0 {
				startAddress = fmt.Sprintf("%#x", f.start)
			}
			text = fmt.Appendf(text, `{"Column":%d,"Discriminator":%d,"FileName":%s,"FunctionName":%s,"Line":%d,`+
				`"StartAddress":"%s","StartFileName":%s,"StartLine":%d},`,
				f.Column, f.Discriminator, quoted(f.File), quoted(f.Function), f.Line, startAddress, quoted(f.declared.File), f.declared.Line)
		}
		text[len(text)-1] = ']'
	}
	return append(text, "}\n"...)
}
