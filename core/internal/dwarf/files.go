package dwarf

import (
	"cmp"
	"math"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/sourcepath"
	"libstuwx/core/status"
)

// fileEntry is a file or directory in a line program's header.
type fileEntry struct {
	name      uint64 // the number of a value
	directory uint32
	class     class
}

func (e fileEntry) value() value { return value{e.name, e.class} }

// directoryNumber keeps a number that is too large for any list from becoming a small one.
func directoryNumber(number uint64) uint32 { return uint32(min(number, math.MaxUint32)) }

// readOldLists reads the lists of versions 2 to 4, in which entry 0 is implied.
func (p *lineProgram) readOldLists(c *cursor.Cursor, a *arena.Arena) {
	p.directories = readOldList(c, a, func() fileEntry {
		entry := fileEntry{name: uint64(c.Pos), class: classInlineString}
		skipString(c)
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
	skipString(c)
	entry.directory = directoryNumber(c.ULEB())
	c.ULEB() // time
	c.ULEB() // size
	return entry
}

// readDescribedList reads a list of version 5, which begins by describing its own fields.
func (p *lineProgram) readDescribedList(c *cursor.Cursor, a *arena.Arena) ([]fileEntry, error) {
	const contentPath, contentDirectory = 1, 2
	type field struct {
		content uint64
		form    form
	}
	fields := make([]field, 0, 8)
	for range c.U8() {
		content, code := c.ULEB(), c.ULEB()
		if fields = append(fields, field{content, p.form(code)}); p.form(code).width == widthUnknown && !c.Failed() {
			return nil, unknown("form", code)
		}
	}
	count := c.ULEB()
	if count > uint64(c.Left()) {
		c.Fail()
		return nil, nil
	}
	list := arena.Make[fileEntry](a, int(count))
	for i := range list {
		for _, f := range fields {
			switch v := p.read(c, f.form); f.content {
			case contentPath:
				list[i].name, list[i].class = v.number, v.class
			case contentDirectory:
				list[i].directory = directoryNumber(v.number)
			}
		}
	}
	return list, nil
}

// definedFiles returns those that follow the header's. Version 5 has none.
func (p *lineProgram) definedFiles() []fileEntry {
	if p.version >= 5 {
		return nil
	}
	if p.defined.Peek() == nil {
		p.run(&model.Lines{}, nil)
	}
	return *p.defined.Peek()
}

func (p *lineProgram) fileCount() uint32 { return uint32(len(p.files) + len(p.definedFiles())) }

// file returns the zero entry for an index that is out of range.
func (p *lineProgram) file(index uint32) fileEntry {
	if index < uint32(len(p.files)) {
		return p.files[index]
	}
	if index < p.fileCount() {
		return p.definedFiles()[int(index)-len(p.files)]
	}
	return fileEntry{}
}

// FileCount implements model.Unit.
func (u *unit) FileCount() (uint32, error) {
	_, p, err := u.openLines()
	if p == nil {
		return 0, err
	}
	// Room is made for each file of each list, and many units may make lists of one table.
	if err := u.data.charge(int(p.fileCount())); err != nil {
		return 0, err
	}
	return p.fileCount(), nil
}

// File implements model.Unit.
func (u *unit) File(index uint32) (model.SourceFile, error) {
	o, p, err := u.openLines()
	if p == nil {
		return model.SourceFile{}, cmp.Or(err, error(status.FileRange))
	}
	path, err := o.pathOf(p, p.file(index))
	if err == nil && path[0] == "" {
		path[0], err = o.string(o.directory, o.bytes)
	}
	// Link-time optimization calls its own units <artificial>.
	if err != nil || path[2] == "" || path[2] == "<artificial>" {
		return model.SourceFile{}, cmp.Or(err, error(status.FileRange))
	}
	return model.SourceFile{Path: path, Language: classicLanguage(u.sourceLanguage(o))}, nil
}

// pathOf returns the compilation directory if the table has it, a file's directory, and its name.
func (u *openUnit) pathOf(p *lineProgram, file fileEntry) (path [3]string, err error) {
	parts := [...]fileEntry{2: file}
	if len(p.directories) > 0 {
		parts[0] = p.directories[0]
	}
	// From version 5 on, directory 0 is the compilation directory, and must not be added to it.
	if file.directory != 0 && file.directory < uint32(len(p.directories)) {
		parts[1] = p.directories[file.directory]
	}
	for i := 0; i < len(parts) && err == nil; i++ {
		path[i], err = u.string(parts[i].value(), p.code.Data)
	}
	return path, err
}

// fileList is all that a unit's paths depend on.
type fileList struct {
	program   *lineProgram
	directory string
}

// FileList implements model.FileSharer.
func (u *unit) FileList() any {
	o, p, _ := u.openLines()
	if p == nil || !p.listed.Swap(true) {
		return nil // the first unit to ask keeps its list to itself, since it is mostly the only one
	}
	list := fileList{program: p}
	if selfContained, _ := p.selfContained.Get(func() (bool, error) { return o.isSelfContained(p), nil }); !selfContained {
		list.directory, _ = o.string(o.directory, o.bytes)
	}
	return list
}

// isSelfContained reports whether no path in the table depends on the unit's directory.
func (u *openUnit) isSelfContained(p *lineProgram) bool {
	for index := range p.fileCount() {
		path, _ := u.pathOf(p, p.file(index))
		if path[0] == "" && path[2] != "" && !sourcepath.IsAbs(path[1]) && !sourcepath.IsAbs(path[2]) {
			return false
		}
	}
	return true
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
