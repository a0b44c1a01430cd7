package main

import (
	"bufio"
	"encoding/hex"
	"fmt"

	"libstuwx/cmd/internal/escape"
	"libstuwx/core"
	"libstuwx/process"
)

// quoted returns text as a JSON string, or null if it is empty.
func quoted(text string) []byte {
	if text == "" {
		return []byte("null")
	}
	return escape.AppendJSON(nil, text)
}

func printList[T any](out *bufio.Writer, key string, items []T, printItem func(*T)) {
	_, _ = fmt.Fprintf(out, `"%s":[`, key)
	for i := range items {
		if i > 0 {
			_ = out.WriteByte(',')
		}
		printItem(&items[i])
	}
	_ = out.WriteByte(']')
}

// printJSON gives addresses as strings, since many readers keep only 53 bits of a number.
func (r *report) printJSON(out *bufio.Writer) {
	_, _ = fmt.Fprintf(out, `{"pid":%d,`, r.pid)
	printList(out, "stacks", r.stacks, func(s *stack) { r.printStack(out, s) })
	_ = out.WriteByte(',')
	printList(out, "problems", r.problems, func(problem *string) { _, _ = out.Write(quoted(*problem)) })
	_, _ = out.WriteString("}\n")
}

func (r *report) printStack(out *bufio.Writer, s *stack) {
	_ = out.WriteByte('{')
	printList(out, "threads", s.threads, func(thread **process.Thread) {
		t := *thread
		_, _ = fmt.Fprintf(out, `{"id":%d,"name":%s,"signal":%d,"stopped_ns":%d}`, t.ID, quoted(t.Name), t.Signal, t.Stopped)
	})
	_ = out.WriteByte(',')
	printList(out, "frames", s.frames, func(f *process.Frame) { r.printFrame(out, f) })
	reason := ""
	if s.err != nil {
		reason = s.err.Error()
	}
	_, _ = fmt.Fprintf(out, `,"omitted":%d,"error":%s}`, s.omitted, quoted(reason))
}

func (r *report) printFrame(out *bufio.Writer, f *process.Frame) {
	var module, buildID, address string
	if f.Module != nil {
		module, buildID, address = f.Module.Name, hex.EncodeToString([]byte(f.Module.BuildID)), fmt.Sprintf("%#x", f.Address)
	}
	n, offset := r.describe(f)
	_, _ = fmt.Fprintf(out, `{"ip":"%#x","sp":"%#x","signal_frame":%t,"module":%s,"build_id":%s,"address":%s,"function":%s,"raw_name":%s,"offset":%d,`,
		f.IP, f.SP, f.IsSignal, quoted(module), quoted(buildID), quoted(address), quoted(n.function), quoted(n.rawName), offset)
	printList(out, "source", n.levels, func(level *core.Frame) {
		_, _ = fmt.Fprintf(out, `{"function":%s,"file":%s,"line":%d,"column":%d}`, quoted(level.Function), quoted(level.File), level.Line, level.Column)
	})
	_ = out.WriteByte('}')
}
