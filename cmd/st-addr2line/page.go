package main

import (
	"cmp"
	"math"
	"strings"

	"libstuwx/core"
	"libstuwx/core/status"
)

// page is the answers to a run of requests, in GNU addr2line's form. One worker fills it.
type page struct {
	*job
	text   []byte
	damage []error
	err    error
	filled bool
	_      [64]byte // keeps the workers off each other's cache lines
}

// draft is a worker's answers before they are printed.
type draft struct {
	frames []core.Frame
	// ends has for each request the end of its frames.
	ends [pageSize]int
	// fetched takes what is read only to bring it into the cache.
	fetched byte
}

// pageSize is the most requests on a page.
const pageSize = 64

// nowhere is an address at which no object has code.
const nowhere = math.MaxUint64

func (p *page) fill(requests []request, d *draft) {
	const usualAnswer = 1 << 10
	if p.text == nil {
		p.text = make([]byte, 0, len(requests)*usualAnswer) // unused memory costs nothing
	}
	p.text, p.damage = p.text[:0], nil
	addresses := make([]uint64, 0, pageSize)
	for _, r := range requests {
		if !r.valid || r.address >= p.window.Size() {
			addresses = append(addresses, nowhere)
		} else {
			addresses = append(addresses, p.window.Start+r.address)
		}
	}
	d.frames = d.frames[:0]
	p.err = p.object.Batch(addresses, p.nameFlags, 1, func(_, i int, frames []core.Frame, miss error) {
		if !p.inlines {
			frames = frames[:min(len(frames), 1)]
		}
		d.frames = append(d.frames, frames...)
		d.ends[i] = len(d.frames)
		if miss != nil && isDamage(miss) {
			p.damage = append(p.damage, miss)
		}
	})
	if p.err != nil {
		return
	}
	d.fetchNames()
	start := 0
	for i, end := range d.ends[:len(requests)] {
		p.print(requests[i], addresses[i], d.frames[start:end])
		start = end
	}
}

// fetchNames lets the cache misses of all the names overlap.
func (d *draft) fetchNames() {
	var fetched byte
	for i := range d.frames {
		if name := d.frames[i].Function; name != "" {
			fetched += name[0] + name[len(name)-1]
		}
	}
	d.fetched = fetched
}

// isDamage tells a fault in the file from an address that simply has no line.
func isDamage(miss error) bool {
	switch status.Of(miss) {
	case status.TextAddr, status.AddrProc, status.SectionsDiffer, status.AddrLine, status.NoLines, status.SymbolTable:
		return false
	}
	return true
}

func (p *page) print(r request, address uint64, frames []core.Frame) {
	if p.showAddresses {
		if p.text = append(p.text, "0x"...); !p.narrow || r.address > math.MaxUint32 {
			p.text = appendHex(p.text, uint32(r.address>>32))
		}
		p.text = appendHex(p.text, uint32(r.address))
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
func (p *page) separate(pretty string) {
	if p.pretty {
		p.text = append(p.text, pretty...)
	} else {
		p.text = append(p.text, '\n')
	}
}

func (p *page) printFrame(frame *core.Frame) {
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
	p.text = appendDecimal(p.text, frame.Line)
	if frame.Discriminator != 0 {
		p.text = append(p.text, " (discriminator "...)
		p.text = append(appendDecimal(p.text, frame.Discriminator), ')')
	}
	p.text = append(p.text, '\n')
}
