package libuwx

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

// The levels are the steps along an inline chain, and an inline context is simply a level's number.
// Level 0 is always there, if only to say that nothing is known.

func (p *position) isLevel(level int) bool { return level == 0 || uint(level) < uint(len(p.Frames)) }

func (p *position) isInlined(level int) bool { return level >= 0 && level+1 < len(p.Frames) }

func (p *position) nextLevel(level int) int {
	if p.isInlined(level) {
		return level + 1
	}
	return 0
}

func (p *position) inlinedAt(level int) string {
	if p.isInlined(level) {
		return p.Frames[level].RawName
	}
	return ""
}

func (p *position) fileAt(level int) string {
	if uint(level) < uint(len(p.Frames)) {
		return p.Frames[level].File
	}
	return ""
}

func (p *position) lineAt(level int) uint32 {
	if uint(level) < uint(len(p.Frames)) {
		return p.Frames[level].Line
	}
	return 0
}
