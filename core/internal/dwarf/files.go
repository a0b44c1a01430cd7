package dwarf

import (
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// fileEntry is a file or directory in a line program's header.
type fileEntry struct {
	name      uint64 // the number of a value
	directory uint32
	class     class
}

func (e fileEntry) value() value { return value{e.name, e.class} }

// readOldLists reads the lists of versions 2 to 4, in which entry 0 is implied.
func (p *lineProgram) readOldLists(c *cursor.Cursor, a *arena.Arena) {
	p.directories = readOldList(c, a, func() fileEntry {
		entry := fileEntry{name: uint64(c.Pos), class: classInlineString}
		c.CString()
		return entry
	})
	p.files = readOldList(c, a, func() fileEntry { return readOldFile(c) })
}

func readOldList(c *cursor.Cursor, a *arena.Arena, readOne func() fileEntry) []fileEntry {
	start, count := c.Pos, 1
	for ; c.Left() > 0 && c.Data[c.Pos] != 0; count++ {
		readOne()
	}
	if c.Failed() {
		return nil
	}
	list := arena.Make[fileEntry](a, count)
	c.Pos = start
	for i := 1; i < count; i++ {
		list[i] = readOne()
	}
	c.Skip(1)
	return list
}

func readOldFile(c *cursor.Cursor) fileEntry {
	entry := fileEntry{name: uint64(c.Pos), class: classInlineString}
	c.CString()
	entry.directory = uint32(c.ULEB())
	c.ULEB() // time
	c.ULEB() // size
	return entry
}

// readDescribedList reads a list of version 5, which begins by describing its own fields.
func (p *lineProgram) readDescribedList(c *cursor.Cursor, a *arena.Arena) []fileEntry {
	const contentPath, contentDirectory = 1, 2
	type field struct {
		content uint64
		form    form
	}
	fields := make([]field, 0, 8)
	for range c.U8() {
		fields = append(fields, field{c.ULEB(), p.form(c.ULEB())})
	}
	count := c.ULEB()
	if count > uint64(c.Left()) {
		c.Fail()
		return nil
	}
	list := arena.Make[fileEntry](a, int(count))
	for i := range list {
		for _, f := range fields {
			switch v := p.read(c, f.form); f.content {
			case contentPath:
				list[i].name, list[i].class = v.number, v.class
			case contentDirectory:
				list[i].directory = uint32(v.number)
			}
		}
	}
	return list
}

// FileCount implements model.Unit.
func (u *unit) FileCount() (uint32, error) {
	_, p, err := u.openLines()
	if p == nil {
		return 0, err
	}
	return uint32(len(p.files)), nil
}

// File implements model.Unit.
func (u *unit) File(index uint32) (model.SourceFile, error) {
	o, p, err := u.openLines()
	if err != nil {
		return model.SourceFile{}, err
	}
	if p == nil || index >= uint32(len(p.files)) {
		return model.SourceFile{}, status.FileRange
	}
	entry := p.files[index]
	name := o.string(entry.value(), p.code.Data)
	// Link-time optimization calls its own units this.
	if name == "" || name == "<artificial>" {
		return model.SourceFile{}, status.FileRange
	}
	directory := func(index uint32) string {
		if index >= uint32(len(p.directories)) {
			return ""
		}
		return o.string(p.directories[index].value(), p.code.Data)
	}
	// From version 5 on, directory 0 is the compilation directory, and must not be added to it.
	base := directory(0)
	if base == "" {
		base = o.string(o.directory, o.bytes)
	}
	file := model.SourceFile{Path: [3]string{base, "", name}, Language: classicLanguage(u.sourceLanguage(o))}
	if entry.directory != 0 {
		file.Path[1] = directory(entry.directory)
	}
	return file, nil
}

// sourceLanguage asks the split unit, since a skeleton does not say.
func (u *unit) sourceLanguage(o *openUnit) uint16 {
	if o.language == 0 {
		if split, err := u.withEntries(); err == nil {
			return split.language
		}
	}
	return o.language
}
