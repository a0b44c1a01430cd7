package elf

import "libstuwx/core/internal/cursor"

// Link names another file with debugging information, and tells how to know it.
type Link struct {
	Name string
	// ID is the other file's build ID or supplementary checksum; CRC is that of its bytes.
	ID  []byte
	CRC uint32
}

// BuildID returns the bytes of the GNU build ID note, or nil.
func (f *File) BuildID() []byte {
	for i := range f.sections {
		if s := &f.sections[i]; s.kind == sectionNote {
			notes, _ := f.bytesOf(uint32(i))
			if id := f.buildIDIn(notes); id != nil {
				return id
			}
		}
	}
	for i := range f.segments {
		if s := &f.segments[i]; s.kind == segmentNote && len(f.sections) == 0 {
			if id := f.buildIDIn(f.segmentBytes(s)); id != nil {
				return id
			}
		}
	}
	return nil
}

func (f *File) buildIDIn(notes []byte) []byte {
	const noteBuildID = 3
	for c := f.at(notes, 0); c.Left() > 0; {
		ownerSize, size, kind := c.Uint(4), c.Uint(4), c.U32()
		owner := c.Bytes(ownerSize)
		c.Skip(-ownerSize & 3)
		if id := c.Bytes(size); kind == noteBuildID && string(owner) == "GNU\x00" && len(id) > 0 {
			return id
		}
		c.Skip(-size & 3)
	}
	return nil
}

func (f *File) namedCursor(name string) cursor.Cursor {
	return f.at(f.Section(name).All(), 0)
}

// DebugLink returns the link to the file that holds this one's debugging information.
func (f *File) DebugLink() (Link, bool) {
	c := f.namedCursor(".gnu_debuglink")
	link := Link{Name: c.CString()}
	c.Skip(uint64(-c.Pos & 3))
	link.CRC = c.U32()
	return link, !c.Failed() && link.Name != ""
}

// AlternateLink returns the link to the file into which dwz moved what several files shared.
func (f *File) AlternateLink() (Link, bool) {
	c := f.namedCursor(".gnu_debugaltlink")
	if name := c.CString(); !c.Failed() {
		return Link{Name: name, ID: c.Bytes(uint64(c.Left()))}, true
	}
	link, isAlternate, ok := f.supplement()
	return link, ok && !isAlternate
}

// AlternateID returns the ID by which alternate links know this file.
func (f *File) AlternateID() []byte {
	if link, isAlternate, ok := f.supplement(); ok && isAlternate {
		return link.ID
	}
	return f.BuildID()
}

// supplement reads DWARF 5's form of the alternate link, which stands in both files.
func (f *File) supplement() (link Link, isAlternate, ok bool) {
	c := f.namedCursor(".debug_sup")
	c.Skip(2) // version
	isAlternate = c.U8() != 0
	link.Name = c.CString()
	link.ID = c.Bytes(c.ULEB())
	return link, isAlternate, !c.Failed()
}
