package core

import (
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
	position := row{file: model.NoFile}
	if s.row != nil {
		position = *s.row
	}
	if position.line == 0 {
		miss = o.whyNoLine(address, s, damage)
	}
	p, described := o.procedureOf(s)
	if described && p.procedure.hasInlines {
		table := o.inlineTable(s.unit, p.procedure)
		for number := table.at(s.key); number != noOwner; {
			call := &table.calls[number]
			frames = o.appendFrame(frames, s.unit, position, o.callName(s.unit, call), flags)
			position, number = call.site, call.parent
		}
		if table.failure != status.OK {
			miss = table.failure
		}
	}
	if !described {
		if s.unit != nil && s.unit.procs.Err != nil {
			miss = s.unit.procs.Err
		}
		if p, described = o.procAt(address, s); !described && s.row == nil {
			return frames, miss
		}
	}
	var name *interned
	if described {
		name, _ = o.procNameEntry(p)
	}
	return o.appendFrame(frames, s.unit, position, name, flags), miss
}

func (o *Object) appendFrame(frames []Frame, u *unit, position row, name *interned, flags NameFlags) []Frame {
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
