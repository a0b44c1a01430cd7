package unit

import (
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/names"
	"libstuwx/core/internal/store"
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
// p. The error says that some of the calls, names or files could not be read.
func (s Site) AppendFrames(frames []Frame, p Proc, form Form) ([]Frame, error) {
	if !p.mayInline(s.key) {
		return s.unit.appendScopes(frames, s.position(form), p.procedure, nil, noOwner, form.Names)
	}
	inlines := s.unit.inlineTable(p.procedure)
	frames, err := s.unit.appendScopes(frames, s.position(form), p.procedure, inlines, inlines.at(s.key), form.Names)
	if inlines.failure != 0 {
		err = s.unit.object.Store.Err(inlines.failure)
	}
	return frames, err
}

// AppendUnnamed appends the one frame of a site without a procedure, which may be nowhere.
func (s Site) AppendUnnamed(frames []Frame, form Form) (_ []Frame, _ *Frame, err error) {
	frames, frame := s.unit.appendFrame(frames, s.position(form), &err)
	return frames, frame, err
}

// appendScopes appends the frames from an inlined call, if any, out to its procedure.
func (u *Unit) appendScopes(frames []Frame, position row, p *procedure, inlines *inlineTable, call int32, flags names.Flags) (_ []Frame, firstErr error) {
	var frame *Frame
	for call != noOwner {
		c := &inlines.calls[call]
		if frames, frame = u.appendFrame(frames, position, &firstErr); !frame.takeName(&c.name, flags) {
			name, err := u.callName(c)
			note(&firstErr, err)
			note(&firstErr, frame.SetName(u.object.Store, name, flags, u.source))
		}
		position, call = row{c.place, detail{column: c.column}}, c.parent
	}
	if frames, frame = u.appendFrame(frames, position, &firstErr); !frame.takeName(&p.name, flags) {
		name, err := u.procedureName(p)
		note(&firstErr, err)
		note(&firstErr, frame.SetName(u.object.Store, name, flags, u.source))
	}
	return frames, firstErr
}

// note keeps the first error. Unlike cmp.Or it is inlined, and every demangled frame comes here.
func note(firstErr *error, err error) {
	if err != nil && *firstErr == nil {
		*firstErr = err
	}
}

// appendFrame appends a frame that has yet to be named.
func (u *Unit) appendFrame(frames []Frame, position row, firstErr *error) ([]Frame, *Frame) {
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
		file, err := u.fileOrFailure(position.file)
		if note(firstErr, err); file != nil {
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

// SetName takes one of the store's names, or nil, and the unit that it is from, if any.
func (f *Frame) SetName(s *store.Store, name *store.Name, flags names.Flags, source model.Unit) (err error) {
	if name != nil {
		if f.Function, f.RawName = name.Text, name.Text; flags&names.ShowDemangled != 0 {
			f.Function, err = s.Demangled(name, flags, source)
		}
	}
	return err
}
