// Command st-stack prints the stack of every thread of a running process or a core file.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"syscall"

	"libstuwx/cmd/internal/debugfiles"
	"libstuwx/cmd/internal/escape"
	"libstuwx/core/status"
	"libstuwx/process"
)

// version is set by the Makefile.
var version = "unknown"

// The exit statuses.
const (
	complete = iota
	incomplete
	failed
)

func main() {
	// A run is short, and a collection could fall into the moment for which a thread is held.
	debug.SetGCPercent(1600)
	os.Exit(run(os.Args[1:], os.Stdout, os.Stderr))
}

func run(arguments []string, stdout, stderr io.Writer) (exitStatus int) {
	warn := escape.Warner(stderr, "st-stack")
	s, err := parse(arguments)
	if err != nil {
		warn("%v", err)
		_, _ = io.WriteString(stderr, "Try 'st-stack --help'.\n")
		return failed
	}
	out := bufio.NewWriterSize(stdout, 64<<10)
	var problems []string
	switch {
	case s.help:
		_, err = out.WriteString(usage)
	case s.version:
		_, err = out.WriteString("st-stack " + version + "\n")
	default:
		if problems, err = s.inspect(out); err != nil {
			err = fmt.Errorf("%s: %w", s.subject(), err)
		}
	}
	if err = errors.Join(err, out.Flush()); err != nil {
		warn("%v", err)
		return failed
	}
	for _, problem := range problems {
		warn("%s", problem)
		exitStatus = incomplete
	}
	return exitStatus
}

func (s *settings) subject() string {
	if s.core != "" {
		return s.core
	}
	return fmt.Sprint("process ", s.pid)
}

func (s *settings) open() (*process.Process, error) {
	options := process.Options{Objects: s.search.CoreOptions(), Sysroot: s.search.Sysroot, Program: s.program}
	if s.core != "" {
		return process.OpenCore(s.core, options)
	}
	return process.Open(s.pid, options)
}

// inspect prints the stacks, and returns what is amiss with them.
func (s *settings) inspect(out *bufio.Writer) (problems []string, err error) {
	p, err := s.open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = p.Close() }()
	if s.search.List {
		modules, err := p.Modules()
		return listDebugFiles(modules, out), err
	}
	threads, modules, err := walk(p)
	if err != nil {
		return nil, err
	}
	r := report{pid: p.PID(), stacks: s.stacksOf(threads)}
	r.names = nameFrames(r.stacks, s.nameFlags())
	if err := p.Truncation(); err != nil {
		r.problems = append(r.problems, fmt.Sprintf("%s: %v", s.core, err))
	}
	r.problems = append(r.problems, r.problemsOf(modules)...)
	if s.json {
		r.printJSON(out)
	} else {
		r.printText(out)
	}
	return r.problems, nil
}

// walk reads the threads once more if the process has changed its modules under the first walk.
func walk(p *process.Process) (threads []process.Thread, modules []process.Module, err error) {
	modules, _ = p.Modules()
	threads, err = p.Threads()
	if !slices.ContainsFunc(threads, func(t process.Thread) bool { return t.Err != nil }) || p.Refresh() != nil {
		return threads, modules, err
	}
	later, _ := p.Modules()
	if !slices.EqualFunc(modules, later, func(a, b process.Module) bool { return a.Object == b.Object }) {
		if again, err := p.Threads(); err == nil {
			return again, later, nil
		}
	}
	return threads, modules, nil
}

// problemsOf leaves out a missing module that no stack passes through.
func (r *report) problemsOf(modules []process.Module) (problems []string) {
	isOnStack, cut, count := map[uint64]bool{}, 0, 0
	for at := range r.names {
		isOnStack[at.module.Start] = true
	}
	for _, m := range modules {
		if m.Err != nil && (isOnStack[m.Start] || status.Of(m.Err) == status.Code(syscall.ESTALE)) {
			problems = append(problems, moduleProblem(&m))
		}
	}
	var first error
	for _, s := range r.stacks {
		if count += len(s.threads); s.err != nil {
			if cut += len(s.threads); first == nil {
				first = s.err
			}
		}
	}
	if cut > 0 {
		problems = append(problems, fmt.Sprintf("%d of %d stacks end early; the first because %v", cut, count, first))
	}
	return problems
}

func moduleProblem(m *process.Module) string {
	if status.Of(m.Err) == status.Code(syscall.EFBIG) {
		return m.Err.Error()
	} else if m.Path != "" {
		return fmt.Sprintf("%v; %s is used instead", m.Err, m.Path)
	}
	return fmt.Sprintf("cannot find the file of %s: %v", m.Name, m.Err)
}

func listDebugFiles(modules []process.Module, out *bufio.Writer) (problems []string) {
	for _, m := range modules {
		if _, _ = fmt.Fprintf(out, "%s:\n", escape.Text(m.Name)); m.Err != nil {
			problems = append(problems, moduleProblem(&m))
		}
		if m.Object == nil {
			continue
		}
		if err := debugfiles.List(m.Object, out); err != nil {
			problems = append(problems, fmt.Sprintf("%s: %v", m.Name, err))
		}
	}
	return problems
}
