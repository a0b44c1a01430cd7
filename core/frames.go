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

// Trace is what a stack trace shows of an address.
type Trace struct {
	// Function and Offset are what FunctionAt gives, or empty.
	Function string
	Offset   uint64
	// Frames is what Frames gives with no flags, but the innermost has no column or discriminator.
	Frames []Frame
}

// TraceAt refills trace, in less time than FunctionAt and Frames would take. The error is that of
// Frames.
func (o *Object) TraceAt(address uint64, trace *Trace) (err error) {
	trace.Function, trace.Offset, trace.Frames = "", 0, trace.Frames[:0]
	if err := o.enter(); err != nil {
		return err
	}
	defer o.leave(catchFaults(), &err)
	s, damage := o.locate(address)
	p := o.procedureAt(s)
	if p != nil && address-p.entry < uint64(p.symbolSize.Load()) {
		trace.Function, trace.Offset = p.symbol.Text(), o.instructionAt(address)-p.entry
	} else {
		trace.Function, trace.Offset, _ = o.functionAt(address)
		o.noteSymbol(p, address)
	}
	trace.Frames, err = o.appendSite(trace.Frames, address, s, p, detail{}, 0, damage)
	return err
}

func (o *Object) appendFrames(address uint64, flags NameFlags, frames []Frame) ([]Frame, error) {
	s, damage := o.locate(address)
	return o.appendSite(frames, address, s, o.procedureAt(s), s.detail(), flags, damage)
}

// appendSite appends the frames of a site, whose procedure is p or nil.
func (o *Object) appendSite(frames []Frame, address uint64, s site, p *procedure, d detail, flags NameFlags, damage error) (_ []Frame, miss error) {
	position := row{s.place, d}
	if s.line == 0 {
		if miss = o.whyNoLine(address, s, damage); s.row == noRow {
			position.file = model.NoFile
		}
	}
	if p != nil {
		var inlines *inlineTable
		call := int32(noOwner)
		if p.mayInline(s.key) {
			inlines = o.inlineTable(s.unit, p)
			call = inlines.at(s.key)
		}
		if frames = o.appendScopes(frames, s.unit, position, p, inlines, call, flags); inlines != nil && inlines.failure != status.OK {
			miss = inlines.failure
		}
		return frames, miss
	}
	if s.unit != nil {
		miss = cmp.Or(s.unit.procs.Err, miss)
	}
	named, ok := o.procAt(address, s)
	if !ok && s.row == noRow {
		return frames, miss
	}
	frames, frame := o.appendFrame(frames, s.unit, position)
	if ok {
		name, _ := o.procNameEntry(named)
		o.nameFrame(frame, name, flags)
	}
	return frames, miss
}

// appendScopes appends the frames from an inlined call, if any, out to its procedure.
func (o *Object) appendScopes(frames []Frame, u *unit, position row, p *procedure, inlines *inlineTable, call int32, flags NameFlags) []Frame {
	var frame *Frame
	for call != noOwner {
		c := &inlines.calls[call]
		if frames, frame = o.appendFrame(frames, u, position); !frame.takeName(&c.name, flags) {
			o.nameFrame(frame, o.callName(u, c), flags)
		}
		position, call = c.site, c.parent
	}
	if frames, frame = o.appendFrame(frames, u, position); !frame.takeName(&p.name, flags) {
		name, _ := o.procedureName(u, p)
		o.nameFrame(frame, name, flags)
	}
	return frames
}

// appendFrame appends a frame that has yet to be named.
func (o *Object) appendFrame(frames []Frame, u *unit, position row) ([]Frame, *Frame) {
	frames = append(frames, Frame{})
	frame := &frames[len(frames)-1]
	frame.Line, frame.Column, frame.Discriminator = position.line, uint32(position.column), uint32(position.discriminator)
	if position.file == model.NoFile {
		return frames, frame
	}
	if frame.File = u.knownPath(position.file); frame.File == "" {
		if file := o.unitFile(u, position.file); file != nil {
			frame.File = file.Text
		}
	}
	return frames, frame
}

// takeName serves the common case, a name that is known already and wanted as it is.
func (f *Frame) takeName(name *nameSlot, flags NameFlags) bool {
	text := name.Text()
	f.Function, f.RawName = text, text
	return text != "" && flags&ShowDemangled == 0
}

func (o *Object) nameFrame(frame *Frame, name *interned, flags NameFlags) {
	if name != nil {
		if frame.Function, frame.RawName = name.Text, name.Text; flags&ShowDemangled != 0 {
			frame.Function = o.demangled(name, flags)
		}
	}
}
