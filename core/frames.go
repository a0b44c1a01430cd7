package core

import (
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// Frame is one level of the calls at an address. What is unknown is empty or zero.
type Frame struct {
	// Function is the name as stored, so it may be mangled.
	Function string
	File     string
	// In the innermost frame these are the address's own position; in the others, that of the
	// call to the frame before.
	Line, Column, Discriminator uint32
	// Inlined is set in every frame but the last.
	Inlined bool
}

// Frames appends the frames of an address to into: the inlined calls from the innermost out, and
// then the physical procedure. The error says why the address has no line, or that its frames
// are incomplete; whatever is known is appended even then.
func (o *Object) Frames(address uint64, into []Frame) (frames []Frame, err error) {
	frames = into
	if err := o.enter(); err != nil {
		return frames, err
	}
	defer o.leave(catchFaults(), &err)
	return o.appendFrames(address, into)
}

func (o *Object) appendFrames(address uint64, frames []Frame) (_ []Frame, miss error) {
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
			frames = o.appendFrame(frames, s.unit, o.callName(s.unit, call), position, true)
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
	name := ""
	if described {
		name, _ = o.procName(p)
	}
	return o.appendFrame(frames, s.unit, name, position, false), miss
}

func (o *Object) appendFrame(frames []Frame, u *unit, function string, position row, inlined bool) []Frame {
	path := ""
	if position.file != model.NoFile {
		if file := o.unitFile(u, position.file); file != nil {
			path = file.Text
		}
	}
	return append(frames, Frame{function, path, position.line, uint32(position.column), uint32(position.discriminator), inlined})
}
