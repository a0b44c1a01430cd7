// Package dwarf reads the lines, procedures and inlined calls of DWARF 2 to 5 in place, one unit
// at a time.
package dwarf

import (
	"sync"
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/section"
	"libstuwx/internal/parallel"
)

// Container is a file that holds debugging sections.
type Container interface {
	// Section returns nil for a section that is absent.
	Section(name string) *section.Data
	// Sections returns every section of that name.
	Sections(name string) []*section.Data
}

// Companions finds the other files that debugging information refers to.
type Companions interface {
	// Alternate returns the file of entries and strings shared with other files, or nil.
	Alternate() Container
	// FindSplit offers the files that may hold a split unit, until accept takes one.
	FindSplit(name, directory string, accept func(Container) bool)
}

// Config is what the reader needs to know about the file around the sections.
type Config struct {
	Arena      *arena.Arena
	Big        bool
	Companions Companions
	// Live reports whether a range is code that the linker kept; an empty one, if any code is there.
	Live func(start, end uint64) bool
	// Contradicted reports whether the symbols show that a range is no run of whole functions, or
	// not a single one. It is nil unless the linker may have left discarded code at live addresses.
	Contradicted func(start, end uint64, single bool) bool
	// Bias is added to every address that is handed out.
	Bias uint64
	// Thumb is set where bit 0 of a function's address is not part of it.
	Thumb bool
}

// Data is the debugging information of one file.
type Data struct {
	Config
	sections
	// skeleton is set if this is the data of a split unit.
	skeleton *openUnit
	// work is what is left of the limit on decoding things that any number of units may share.
	work atomic.Int64

	abbrevMu sync.Mutex
	abbrevs  map[abbrevKey]*abbrevTable
	draft    *abbrevDraft

	walkMu  sync.Mutex
	walked  []*unit // the units from the start of the section, as far as any reference has led
	walkEnd uint64

	programs   lazy.Map[uint64, *lineProgram] // by offset
	containers lazy.Map[uint64, []container]  // by the offset of their unit
	splitFiles lazy.Map[splitName, *splitFile]

	alternateOnce sync.Once
	alternateData *Data
}

type sections struct {
	info, abbrev, line, lineStr, str, strOffsets *section.Data
	addr, ranges, rangeLists, aranges, actual    *section.Data
}

// New returns the ordinary debugging information in file.
func New(file Container, config Config) *Data {
	return newData(config, commonSections(file, ".debug_info", ".debug_abbrev"))
}

// NewHPSummary returns the summary that HP's compilers write even without -g.
func NewHPSummary(file Container, config Config) *Data {
	d := newData(config, commonSections(file, ".debug_procs_info", ".debug_procs_abbrev"))
	d.aranges = nil // those refer to the ordinary units
	return d
}

func commonSections(file Container, infoName, abbrevName string) sections {
	return sections{
		info: file.Section(infoName), abbrev: file.Section(abbrevName),
		line: file.Section(".debug_line"), lineStr: file.Section(".debug_line_str"),
		str: file.Section(".debug_str"), strOffsets: file.Section(".debug_str_offsets"),
		addr: file.Section(".debug_addr"), aranges: file.Section(".debug_aranges"),
		ranges: file.Section(".debug_ranges"), rangeLists: file.Section(".debug_rnglists"),
		actual: file.Section(".debug_actual"),
	}
}

// workPerByte limits how often, on average, each byte of abbreviations, range lists and line
// programs is decoded. Real files need it about once.
const workPerByte = 16

func newData(config Config, s sections) *Data {
	d := &Data{Config: config, sections: s}
	d.work.Store(workPerByte * int64(s.info.Size()+s.abbrev.Size()+s.line.Size()+s.ranges.Size()+s.rangeLists.Size()))
	return d
}

// charge counts decoded bytes against the limit on shared work.
func (d *Data) charge(bytes int) error {
	if d.work.Add(-int64(bytes)) < 0 {
		return errTooMuchWork()
	}
	return nil
}

// alternate returns the data of the alternate file, or nil.
func (d *Data) alternate() *Data {
	d.alternateOnce.Do(func() {
		if d.Companions == nil {
			return
		}
		if file := d.Companions.Alternate(); file != nil {
			config := d.Config
			config.Companions = nil
			d.alternateData = New(file, config)
		}
	})
	return d.alternateData
}

// at returns a cursor at offset with at least the next size bytes of the section behind it.
func (d *Data) at(s *section.Data, offset, size uint64) cursor.Cursor {
	return cursor.At(s.Prefix(offset+size), offset, d.Big)
}

// element reads from an array of numbers that starts at base.
func (d *Data) element(s *section.Data, base, index uint64, size uint8) (uint64, bool) {
	if index > s.Size() {
		return 0, false
	}
	c := d.at(s, base+index*uint64(size), uint64(size))
	number := c.Uint(int(size))
	return number, !c.Failed()
}

const escapeTo64Bits, longestLengthField = 0xffffffff, 12

// record returns a cursor over the rest of the record whose length field stands at offset, and
// the width of the offsets in it.
func (d *Data) record(s *section.Data, offset uint64) (c cursor.Cursor, offsetSize int) {
	c, offsetSize = d.at(s, offset, longestLengthField), 4
	length := c.Uint(4)
	if length == escapeTo64Bits {
		length, offsetSize = c.U64(), 8
	}
	if c.Failed() || length > s.Size()-uint64(c.Pos) {
		c.Fail()
		return c, offsetSize
	}
	end := uint64(c.Pos) + length
	if c.Data = s.Prefix(end); uint64(len(c.Data)) < end {
		c.Fail()
		return c, offsetSize
	}
	c.Data = c.Data[:end]
	return c, offsetSize
}

// expandBeside expands compressed sections side by side, each about as far as the unit at offset
// will need it: the linker lays all of them out in the order of the units.
func (d *Data) expandBeside(offset uint64) {
	const worthAThread = 128 << 10
	if d.info.Pending(offset) < worthAThread || parallel.Workers() == 1 {
		return
	}
	share := float64(offset) / float64(d.info.Size())
	// The largest comes again at the end, for whoever is free by then to help with.
	needed := [...]*section.Data{d.info, d.abbrev, d.line, d.str, d.rangeLists, d.ranges, d.lineStr, d.info}
	parallel.Each(len(needed), parallel.Workers(), func(_, i int) {
		needed[i].Prefix(uint64(share * float64(needed[i].Size())))
	})
}
