package main

import (
	"math"

	"libstuwx/core"
	"libstuwx/core/status"
	"libstuwx/internal/prefetch"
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
	sink prefetch.Sink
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
		addresses = append(addresses, p.addressOf(r))
	}
	d.frames = d.frames[:0]
	p.err = p.module.Batch(addresses, p.nameFlags, 1, func(_, i int, frames []core.Frame, miss error) {
		if miss != nil && isDamage(miss) {
			p.damage = append(p.damage, miss)
		}
		if !p.inlines {
			frames = frames[:min(len(frames), 1)]
		}
		if len(frames) == 0 || frames[0].File == "" {
			frames = p.module.complete(addresses[i], frames)
		}
		d.frames = append(d.frames, frames...)
		d.ends[i] = len(d.frames)
	})
	if p.err != nil {
		return
	}
	for i := range d.frames {
		prefetch.Text(&d.sink, d.frames[i].Function)
	}
	start := 0
	for i, end := range d.ends[:len(requests)] {
		p.print(requests[i], d.frames[start:end])
		start = end
	}
}

// given returns a request's number, which GNU's cuts to the width of the file's addresses.
func (j *job) given(r request) uint64 {
	if j.gnu && j.module.layout.Narrow {
		return r.address & math.MaxUint32
	}
	return r.address
}

func (j *job) addressOf(r request) uint64 {
	switch given := j.given(r); {
	case r.kind == linkAddress && j.window.Contains(given):
		return given
	case r.kind != number:
	case j.fileOffsets:
		if address, err := j.module.OffsetAddress(given); err == nil {
			return address
		}
	case given < j.window.Size():
		return j.window.Start + given
	}
	return nowhere
}

// isDamage tells a fault in the file from an address that simply has no line.
func isDamage(miss error) bool {
	switch status.Of(miss) {
	case status.TextAddr, status.AddrProc, status.SectionsDiffer, status.AddrLine, status.NoLines, status.SymbolTable:
		return false
	}
	return true
}

func (p *page) print(r request, frames []core.Frame) {
	if p.showAddresses {
		given := p.given(r)
		if p.text = append(p.text, "0x"...); !p.module.layout.Narrow || given > math.MaxUint32 {
			p.text = appendHex(p.text, uint32(given>>32))
		}
		p.text = p.appendSeparator(appendHex(p.text, uint32(given)), ": ")
	}
	p.text = p.appendFrames(p.text, frames)
}
