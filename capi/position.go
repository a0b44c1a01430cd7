package main

import "libstuwx/core"

// position is what libuwx tells of one address: its function, and its levels of inlining.
type position struct {
	function string
	offset   uint64
	frames   []core.Frame
}

// findFunction takes start as a hint. It matters where address is the return address of a call
// that ends its function, and so lies just outside.
func (p *position) findFunction(object *core.Object, address, start uint64) {
	p.function, p.offset, _ = object.FunctionAt(address)
	if start < address && (p.function == "" || address-p.offset != start) {
		if before, offset, err := object.FunctionAt(address - 1); err == nil && address-1-offset == start {
			p.function, p.offset = before, offset+1
		}
	}
	if p.function == "" {
		p.offset = 0
	}
}

func (p *position) findSource(object *core.Object, address uint64) {
	p.frames, _ = object.Frames(address, 0, p.frames[:0])
}

// sourceLevel is one step along an inline chain. The inline context is simply the level's number.
type sourceLevel struct {
	inlined, file string
	line, next    int
}

// level reports false for a number that is not a level. Level 0 is always one.
func (p *position) level(number int) (sourceLevel, bool) {
	if number < 0 || number >= len(p.frames) {
		return sourceLevel{}, number == 0
	}
	frame := &p.frames[number]
	level := sourceLevel{file: frame.File, line: int(frame.Line)}
	if number+1 < len(p.frames) {
		level.inlined, level.next = frame.RawName, number+1
	}
	return level, true
}
