package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"libstuwx/core"
)

// symbolizer speaks llvm-symbolizer's protocol, in which each request names its module.
type symbolizer struct {
	*llvmSettings
	modules moduleCache
	warn    func(string, ...any)
}

// llvmRequest is a line such as: CODE "path" 0x1234
type llvmRequest struct {
	command, path string
	address       uint64
	hasAddress    bool
}

// llvmAnswer has a variable for DATA, and otherwise at least one frame.
type llvmAnswer struct {
	llvmRequest
	frames   []llvmFrame
	variable symbol
	declared core.Declaration
	// failure is why the module could not be opened.
	failure error
}

type llvmFrame struct {
	core.Frame
	declared core.Declaration
	// start is the address of the physical function, and 0 for an inlined one.
	start uint64
}

func runLLVM(arguments []string, c console) error {
	settings, err := parseLLVMSettings(arguments)
	switch {
	case err != nil:
		return usageError{err}
	case settings.help:
		return c.print(llvmUsage)
	case settings.version:
		return c.printVersion()
	}
	s := symbolizer{llvmSettings: settings, warn: c.warnOnce()}
	if s.object != "" {
		if _, err := s.modules.get(s.object, s.search.CoreOptions); err != nil {
			return fmt.Errorf("%s: %w", s.object, err)
		}
	}
	if len(s.operands) == 0 {
		return s.serve(c)
	}
	answers := make([][]byte, len(s.operands))
	for i, operand := range s.operands {
		answers[i] = s.appendAnswer(nil, operand)
	}
	if s.style == "JSON" {
		return c.print("[" + string(bytes.ReplaceAll(bytes.Join(answers, []byte(",")), []byte("\n"), nil)) + "]\n")
	}
	return c.print(string(bytes.Join(answers, nil)))
}

// serve writes its answers before it waits for more requests.
func (s *symbolizer) serve(c console) error {
	out := bufio.NewWriterSize(c.out, 64<<10)
	in := bufio.NewReaderSize(flushingReader{c.in, out}, maxLine)
	for {
		line, tooLong, err := in.ReadLine()
		if tooLong {
			s.warn("a request is longer than %d bytes", maxLine)
			line = nil
		}
		for rest := tooLong; rest; {
			_, rest, _ = in.ReadLine()
		}
		if errors.Is(err, io.EOF) {
			return out.Flush()
		} else if err != nil {
			return err
		}
		if _, err := out.Write(s.appendAnswer(out.AvailableBuffer(), string(line))); err != nil {
			return err
		}
	}
}

type flushingReader struct {
	in  io.Reader
	out *bufio.Writer
}

func (r flushingReader) Read(buffer []byte) (int, error) {
	if err := r.out.Flush(); err != nil {
		return 0, err
	}
	return r.in.Read(buffer)
}

func (s *symbolizer) parse(line string) (r llvmRequest) {
	line = strings.TrimLeft(line, " \ufeff")
	switch command, rest, _ := strings.Cut(line, " "); command {
	case "CODE", "DATA", "FRAME":
		r.command, line = command, strings.TrimLeft(rest, " ")
	}
	if r.path = s.object; r.path == "" {
		end := " "
		if line = strings.TrimPrefix(line, "FILE:"); strings.HasPrefix(line, `"`) || strings.HasPrefix(line, "'") {
			end, line = line[:1], line[1:]
		}
		r.path, line, _ = strings.Cut(line, end)
	}
	digits, _, _ := strings.Cut(strings.TrimSpace(line), " ")
	address, err := strconv.ParseUint(digits, 0, 64)
	r.address, r.hasAddress = address, err == nil
	return r
}

func (s *symbolizer) appendAnswer(text []byte, line string) []byte {
	defer s.modules.trim()
	a := llvmAnswer{llvmRequest: s.parse(line)}
	if a.hasAddress {
		s.look(&a)
	} else if strings.TrimSpace(line) != "" {
		s.warn("%.80q has no address", line)
	}
	if len(a.frames) == 0 {
		a.frames = make([]llvmFrame, 1)
	}
	if s.style == "JSON" {
		return a.appendJSON(text)
	}
	return a.appendText(text, s.style == "GNU")
}

func (s *symbolizer) look(a *llvmAnswer) {
	m, err := s.modules.get(a.path, s.search.CoreOptions)
	if a.failure = err; err != nil {
		s.warn("%s: %v", a.path, err)
		return
	}
	switch a.command {
	case "FRAME": // the local variables of a function are not read
	case "DATA":
		if variable, ok := m.symbolAround(a.address); ok {
			a.declared, _ = m.VariableDeclaration(variable.start)
			a.variable = variable
			a.variable.name = s.name(variable.name)
		}
	default:
		a.frames = s.frames(m.module, a.address)
	}
}

func (s *symbolizer) frames(m *module, address uint64) []llvmFrame {
	found, miss := m.Frames(address, 0, nil)
	if miss != nil && isDamage(miss) {
		s.warn("%s: %v", m.Name(), miss)
	}
	if len(found) == 1 && found[0].File == "" {
		found[0].File, _ = m.SymbolTableFileAt(address)
	}
	frames := make([]llvmFrame, max(len(found), 1))
	for i := range found {
		frames[i].Frame = found[i]
	}
	if s.style == "JSON" {
		declarations, _ := m.FrameDeclarations(address)
		for i := range min(len(declarations), len(frames)) {
			frames[i].declared = declarations[i]
		}
	}
	// LLVM calls the physical function by its symbol, such as f.cold.
	outermost := &frames[len(frames)-1]
	if name, offset, err := m.FunctionAt(address); err == nil {
		outermost.RawName, outermost.start = name, address-offset
	} else if variable, ok := m.variableAround(address); ok && len(found) == 0 {
		outermost.RawName, outermost.start = variable.name, variable.start
	}
	if !s.inlines {
		if s.style != "GNU" {
			frames[0].RawName, frames[0].start = outermost.RawName, outermost.start
		}
		frames = frames[:1]
	}
	for i := range frames {
		frames[i].Function = s.name(frames[i].RawName)
	}
	return frames
}
