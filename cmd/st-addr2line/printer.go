package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"math/bits"
	"runtime"
	"strconv"
	"strings"

	"libstuwx/core"
	"libstuwx/core/status"
)

// printer looks up batches of requests and writes the answers in order.
type printer struct {
	options
	object *core.Object
	// window is the addresses that requests are offsets in.
	window core.Range
	digits int
	out    io.Writer
	warn   func(string, ...any)

	lookups []uint64
	answers []answer
	workers []workerResults
	text    []byte
	warned  map[string]bool
}

// answer is some of the frames that one worker found.
type answer struct {
	first         uint32
	count, worker uint16
}

type workerResults struct {
	frames []core.Frame
	damage []error
	_      [64]byte // keeps the workers off each other's cache lines
}

func newPrinter(object *core.Object, o options, out io.Writer, warn func(string, ...any)) (*printer, error) {
	p := &printer{
		options: o, object: object, window: core.Range{End: math.MaxUint64}, digits: 16, out: out, warn: warn,
		workers: make([]workerResults, runtime.GOMAXPROCS(0)), warned: map[string]bool{},
	}
	layout, err := object.Layout()
	if layout.Narrow {
		p.digits = 8
	}
	if err == nil && o.section != "" {
		if p.window, err = object.SectionRange(o.section); err != nil {
			err = fmt.Errorf("section %s: %w", o.section, err)
		}
	}
	return p, err
}

// nowhere is an address at which no object has code.
const nowhere = math.MaxUint64

func (p *printer) answer(requests []request) error {
	const writeSize = 64 << 10
	if err := p.lookUp(requests); err != nil {
		return fmt.Errorf("%s: %w", p.file, err)
	}
	for i, r := range requests {
		a := p.answers[i]
		p.print(r, p.lookups[i], p.workers[a.worker].frames[a.first:][:a.count])
		if len(p.text) >= writeSize || i == len(requests)-1 {
			if _, err := p.out.Write(p.text); err != nil {
				return err
			}
			p.text = p.text[:0]
		}
	}
	return nil
}

func (p *printer) lookUp(requests []request) error {
	if len(requests) > cap(p.lookups) {
		p.lookups, p.answers = make([]uint64, len(requests)), make([]answer, len(requests))
		for i := range p.workers {
			p.workers[i].frames = make([]core.Frame, 0, 4*len(requests)) // unused pages cost nothing
		}
	}
	p.lookups = p.lookups[:len(requests)]
	for i, r := range requests {
		if p.lookups[i] = p.window.Start + r.address; !r.valid || r.address >= p.window.Size() {
			p.lookups[i] = nowhere
		}
	}
	for i := range p.workers {
		p.workers[i].frames, p.workers[i].damage = p.workers[i].frames[:0], nil
	}
	var flags core.NameFlags
	if p.demangle && p.functions {
		flags = core.ShowDemangled | core.ShowInfo
	}
	err := p.object.Batch(p.lookups, flags, len(p.workers), func(worker, index int, frames []core.Frame, miss error) {
		results := &p.workers[worker]
		if !p.inlines {
			frames = frames[:min(len(frames), 1)]
		}
		p.answers[index] = answer{uint32(len(results.frames)), uint16(len(frames)), uint16(worker)}
		results.frames = append(results.frames, frames...)
		if isDamage(miss) {
			results.damage = append(results.damage, miss)
		}
	})
	p.reportDamage()
	return err
}

// isDamage tells a fault in the file from an address that simply has no line.
func isDamage(miss error) bool {
	switch status.Of(miss) {
	case status.OK, status.TextAddr, status.AddrProc, status.SectionsDiffer, status.AddrLine, status.NoLines, status.SymbolTable:
		return false
	}
	return true
}

func (p *printer) reportDamage() {
	for i := range p.workers {
		for _, err := range p.workers[i].damage {
			if message := err.Error(); !p.warned[message] {
				p.warned[message] = true
				p.warn("%s: %s", p.file, message)
			}
		}
	}
}

func (p *printer) print(r request, address uint64, frames []core.Frame) {
	if p.showAddresses {
		p.text = append(p.text, "0x"...)
		for digit := max(p.digits, (bits.Len64(r.address)+3)/4) - 1; digit >= 0; digit-- {
			p.text = append(p.text, "0123456789abcdef"[r.address>>(4*digit)&0xf])
		}
		p.separate(": ")
	}
	if len(frames) == 0 {
		if p.functions {
			p.text = append(p.text, "??"...)
			p.separate(" ")
		}
		p.text = append(p.text, "??:0\n"...)
	}
	for i := range frames {
		if i > 0 && p.pretty {
			p.text = append(p.text, " (inlined by) "...)
		}
		if len(frames) == 1 && frames[0].File == "" {
			frames[0].File, _ = p.object.SymbolTableFileAt(address)
		}
		p.printFrame(&frames[i])
	}
}

// separate ends a field: with a new line, unless the answer is to stand on one.
func (p *printer) separate(pretty string) {
	if p.pretty {
		p.text = append(p.text, pretty...)
	} else {
		p.text = append(p.text, '\n')
	}
}

func (p *printer) printFrame(frame *core.Frame) {
	if p.functions {
		p.text = append(p.text, cmp.Or(frame.Function, "??")...)
		p.separate(" at ")
	}
	file := cmp.Or(frame.File, "??")
	if p.basenames {
		file = file[strings.LastIndexByte(file, '/')+1:]
	}
	p.text = append(append(p.text, file...), ':')
	if frame.Line == 0 {
		p.text = append(p.text, "?\n"...)
		return
	}
	p.text = strconv.AppendUint(p.text, uint64(frame.Line), 10)
	if frame.Discriminator != 0 {
		p.text = append(p.text, " (discriminator "...)
		p.text = append(strconv.AppendUint(p.text, uint64(frame.Discriminator), 10), ')')
	}
	p.text = append(p.text, '\n')
}
