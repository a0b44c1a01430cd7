package unit

import (
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/names"
	"libstuwx/core/internal/store"
	"libstuwx/core/status"
)

// Frame is core.Frame.
type Frame struct {
	Function, RawName           string
	File                        string
	Line, Column, Discriminator uint32
}

// Form says what frames are to hold.
type Form struct {
	Names names.Flags
	// Brief leaves out the innermost column and discriminator, and so a cache miss.
	Brief bool
}

func (s Site) position(form Form) row {
	switch {
	case s.row == noRow:
		return row{place: place{file: model.NoFile}}
	case form.Brief:
		return row{place: s.place}
	}
	return row{s.place, s.unit.lines.Peek().detail(s.row)}
}

// AppendFrames appends the inlined calls at a site from the innermost out, and then its procedure
// p. The error says that some of the calls could not be read.
func (s Site) AppendFrames(frames []Frame, p Proc, form Form) ([]Frame, error) {
	if !p.mayInline(s.key) {
		return s.unit.appendScopes(frames, s.position(form), p.procedure, nil, noOwner, form.Names), nil
	}
	inlines := s.unit.inlineTable(p.procedure)
	frames = s.unit.appendScopes(frames, s.position(form), p.procedure, inlines, inlines.at(s.key), form.Names)
	if inlines.failure != status.OK {
		return frames, inlines.failure
	}
	return frames, nil
}

// AppendUnnamed appends the one frame of a site without a procedure, which may be nowhere.
func (s Site) AppendUnnamed(frames []Frame, form Form) ([]Frame, *Frame) {
	return s.unit.appendFrame(frames, s.position(form))
}

// appendScopes appends the frames from an inlined call, if any, out to its procedure.
func (u *Unit) appendScopes(frames []Frame, position row, p *procedure, inlines *inlineTable, call int32, flags names.Flags) []Frame {
	var frame *Frame
	for call != noOwner {
		c := &inlines.calls[call]
		if frames, frame = u.appendFrame(frames, position); !frame.takeName(&c.name, flags) {
			frame.SetName(u.object.Store, u.callName(c), flags)
		}
		position, call = row{c.place, detail{column: c.column}}, c.parent
	}
	if frames, frame = u.appendFrame(frames, position); !frame.takeName(&p.name, flags) {
		name, _ := u.procedureName(p)
		frame.SetName(u.object.Store, name, flags)
	}
	return frames
}

// appendFrame appends a frame that has yet to be named.
func (u *Unit) appendFrame(frames []Frame, position row) ([]Frame, *Frame) {
	frames = append(frames, Frame{})
	frame := &frames[len(frames)-1]
	frame.Line, frame.Column, frame.Discriminator = position.line, position.column, position.discriminator
	if position.file == model.NoFile {
		return frames, frame
	}
	if slot := u.knownSlot(position.file); slot != nil {
		frame.File = slot.Text()
	}
	if frame.File == "" {
		if file := u.File(position.file); file != nil {
			frame.File = file.Text
		}
	}
	return frames, frame
}

// takeName serves the common case, a name that is known already and wanted as it is.
func (f *Frame) takeName(name *store.NameSlot, flags names.Flags) bool {
	text := name.Text()
	f.Function, f.RawName = text, text
	return text != "" && flags&names.ShowDemangled == 0
}

// SetName takes one of the store's names, or nil.
func (f *Frame) SetName(s *store.Store, name *store.Name, flags names.Flags) {
	if name != nil {
		if f.Function, f.RawName = name.Text, name.Text; flags&names.ShowDemangled != 0 {
			f.Function = s.Demangled(name, flags)
		}
	}
}
