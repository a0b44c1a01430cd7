package core

import (
	"cmp"

	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// Frame is one level of the calls at an address. What is unknown is empty or zero.
type Frame struct {
	// Function is the name in the form that was asked for, and RawName the name as stored.
	Function, RawName string
	File              string
	// In the innermost frame these are the address's own position; in the others, that of the
	// call to the frame before.
	Line, Column, Discriminator uint32
}

// Frames appends the frames of an address to into: the inlined calls from the innermost out, and
// then the physical procedure. The error says why the address has no line, or that its frames
// are incomplete; whatever is known is appended even then.
func (o *Object) Frames(address uint64, flags NameFlags, into []Frame) (frames []Frame, err error) {
	frames = into
	if err := o.enter(); err != nil {
		return frames, err
	}
	defer o.leave(catchFaults(), &err)
	return o.appendFrames(address, flags, into)
}

func (o *Object) appendFrames(address uint64, flags NameFlags, frames []Frame) (_ []Frame, miss error) {
	s, damage := o.locate(address)
	if s.row == nil || s.row.line == 0 {
		miss = o.whyNoLine(address, s, damage)
	}
	if p, ok := o.procedureOf(s); ok {
		var inlines *inlineTable
		call := int32(noOwner)
		if p.procedure.hasInlines {
			inlines = o.inlineTable(s.unit, p.procedure)
			call = inlines.at(s.key)
		}
		frames, damage = o.appendScopes(frames, s, p.procedure, inlines, call, flags)
		return frames, cmp.Or(damage, miss)
	}
	if s.unit != nil {
		miss = cmp.Or(s.unit.procs.Err, miss)
	}
	var name *interned
	if p, ok := o.procAt(address, s); ok {
		name, _ = o.procNameEntry(p)
	} else if s.row == nil {
		return frames, miss
	}
	return o.appendFrame(frames, s.unit, s.position(), name, flags), miss
}

// nowhere is the position of a site without a row.
var nowhere = row{file: model.NoFile}

func (s site) position() *row {
	if s.row == nil {
		return &nowhere
	}
	return s.row
}

// appendScopes appends the frames from an inlined call, if any, out to its procedure.
func (o *Object) appendScopes(frames []Frame, s site, p *procedure, inlines *inlineTable, call int32, flags NameFlags) (_ []Frame, damage error) {
	position := s.position()
	for call != noOwner {
		c := &inlines.calls[call]
		name := c.name.Load()
		if name == nil {
			name = o.callName(s.unit, c)
		}
		frames = o.appendFrame(frames, s.unit, position, name, flags)
		position, call = &c.site, c.parent
	}
	if inlines != nil && inlines.failure != status.OK {
		damage = inlines.failure
	}
	name := p.name.Load()
	if name == nil {
		name, _ = o.procedureName(s.unit, p)
	}
	return o.appendFrame(frames, s.unit, position, name, flags), damage
}

func (o *Object) appendFrame(frames []Frame, u *unit, position *row, name *interned, flags NameFlags) []Frame {
	frames = append(frames, Frame{})
	frame := &frames[len(frames)-1]
	frame.Line, frame.Column, frame.Discriminator = position.line, uint32(position.column), uint32(position.discriminator)
	if position.file != model.NoFile {
		if file := o.unitFile(u, position.file); file != nil {
			frame.File = file.Text
		}
	}
	if name != nil {
		if frame.Function, frame.RawName = name.Text, name.Text; flags&ShowDemangled != 0 {
			frame.Function = o.demangled(name, flags)
		}
	}
	return frames
}
