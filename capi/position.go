package main

import "libstuwx/core"

// position is what libuwx tells of one address: its function, and its levels of inlining.
type position struct{ core.Trace }

// findFunction takes start as a hint; see heedStart.
func (p *position) findFunction(object *core.Object, address, start uint64) {
	p.Function, p.Offset, _ = object.FunctionAt(address)
	p.heedStart(object, address, start)
}

func (p *position) findSource(object *core.Object, address uint64) {
	p.Frames, _ = object.Frames(address, 0, p.Frames[:0])
}

func (p *position) findBoth(object *core.Object, address, start uint64) {
	_ = object.TraceAt(address, &p.Trace)
	p.heedStart(object, address, start)
}

// heedStart matters where address is the return address of a call that ends the function at start,
// and so lies just outside.
func (p *position) heedStart(object *core.Object, address, start uint64) {
	if start < address && (p.Function == "" || p.Offset == 0) {
		if before, offset, err := object.FunctionAt(address - 1); err == nil && address-1-offset == start {
			p.Function, p.Offset = before, offset+1
		}
	}
	if p.Function == "" {
		p.Offset = 0
	}
}

// sourceLevel is one step along an inline chain. The inline context is simply the level's number.
type sourceLevel struct {
	inlined, file string
	line, next    int
}

// level reports false for a number that is not a level. Level 0 is always one.
func (p *position) level(number int) (sourceLevel, bool) {
	if number < 0 || number >= len(p.Frames) {
		return sourceLevel{}, number == 0
	}
	frame := &p.Frames[number]
	level := sourceLevel{file: frame.File, line: int(frame.Line)}
	if number+1 < len(p.Frames) {
		level.inlined, level.next = frame.RawName, number+1
	}
	return level, true
}
