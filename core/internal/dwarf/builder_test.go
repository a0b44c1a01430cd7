package dwarf

import (
	"cmp"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/section"
)

// memoryFile is a Container, and its own companion of every kind.
type memoryFile map[string][]byte

func (f memoryFile) Section(name string) *section.Data {
	if len(f[name]) == 0 {
		return nil
	}
	return section.Of(f[name])
}

func (f memoryFile) Sections(name string) []*section.Data { return []*section.Data{f.Section(name)} }

func (f memoryFile) Alternate() Container { return f }

func (f memoryFile) FindSplit(_, _ string, accept func(Container) bool) { accept(f) }

func (f memoryFile) config(t *testing.T) Config {
	a := new(arena.Arena)
	t.Cleanup(a.Release)
	return Config{Arena: a, Companions: f, Live: func(start, _ uint64) bool { return start != 0 }}
}

// firstUnit returns the unit at the start of a file without .debug_aranges.
func (f memoryFile) firstUnit(t *testing.T) model.Unit {
	units, _ := New(f, f.config(t)).unitsThrough(0)
	require.NotEmpty(t, units)
	return units[0]
}

func u32(value int) []byte { return binary.LittleEndian.AppendUint32(nil, uint32(value)) }

func u64(value uint64) []byte { return binary.LittleEndian.AppendUint64(nil, value) }

func uleb(value int) []byte { return binary.AppendUvarint(nil, uint64(value)) }

func sleb(value int) (encoded []byte) {
	for ; value < -64 || value > 63; value >>= 7 {
		encoded = append(encoded, byte(value)|0x80)
	}
	return append(encoded, byte(value)&0x7f)
}

func withLength(parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return append(u32(len(body)), body...)
}

// die is an entry to be built, with an abbreviation of its own.
type die struct {
	tag        int
	attributes []attribute
	children   []die
}

type attribute struct {
	name, form int
	value      []byte
}

func named(name string) attribute { return attribute{0x03, 0x08, append([]byte(name), 0)} }

func code(start uint64, size byte) []attribute {
	return []attribute{{0x11, 0x01, u64(start)}, {0x12, 0x0b, []byte{size}}}
}

func root(attributes []attribute, children ...die) die {
	return die{tagCompileUnit, attributes, children}
}

// add appends a unit to the sections whose names end in suffix. It is of version 5, with the kind
// and the rest of the header given, or without those of version 4.
func (f memoryFile) add(suffix string, top die, kindAndRest ...byte) memoryFile {
	var abbrevs, entries []byte
	var write func(d die)
	write = func(d die) {
		number := uleb(len(abbrevs) + 1)
		abbrevs = slices.Concat(abbrevs, number, uleb(d.tag), []byte{byte(min(len(d.children), 1))})
		entries = append(entries, number...)
		for _, a := range d.attributes {
			abbrevs, entries = slices.Concat(abbrevs, uleb(a.name), uleb(a.form)), append(entries, a.value...)
		}
		abbrevs = append(abbrevs, 0, 0)
		for _, child := range d.children {
			write(child)
		}
		entries = append(entries, make([]byte, min(len(d.children), 1))...)
	}
	write(top)
	abbrev, info := ".debug_abbrev"+suffix, ".debug_info"+suffix
	header := slices.Concat([]byte{4, 0}, u32(len(f[abbrev])), []byte{8})
	if len(kindAndRest) > 0 {
		header = slices.Concat([]byte{5, 0, kindAndRest[0], 8}, u32(len(f[abbrev])), kindAndRest[1:])
	}
	f[abbrev], f[info] = append(append(f[abbrev], abbrevs...), 0), append(f[info], withLength(header, entries)...)
	return f
}

// units returns the units of every group.
func (f memoryFile) units(t *testing.T) (all []model.UnitEntry) {
	for _, group := range New(f, f.config(t)).UnitGroups() {
		entries, err := group()
		require.NoError(t, err)
		all = append(all, entries...)
	}
	return all
}

// firstProcedure returns the name and first range of a unit's first procedure, and the first error.
func firstProcedure(u model.Unit) (name string, r model.Range, err error) {
	var procedures model.Scopes
	if err = u.ReadProcedures(&procedures); len(procedures.Scopes) == 0 {
		return "", r, err
	}
	recorded, nameErr := u.Name(procedures.Scopes[0].Ref)
	return recorded.Text, procedures.Ranges[0].Range, cmp.Or(u.ReadInlines(procedures.Scopes[0].Ref, new(model.Scopes)), nameErr)
}

// The codes in builtAbbrevs.
const (
	builtRoot      = iota + 1 // with a line table at 0
	builtProcedure            // low and high addresses, and an origin
	builtAbstract             // an origin
	builtBlock
	builtListed // a procedure with a range list
)

// builtRootSize is the offset of the entry after the root.
const builtRootSize = 11 + 1 + 2 + 4

func builtAbbrevs() []byte {
	return []byte{
		builtRoot, tagCompileUnit, 1, 0x03, 0x08, 0x10, 0x17, 0, 0,
		builtProcedure, tagSubprogram, 0, 0x11, 0x01, 0x12, 0x0b, 0x31, 0x13, 0, 0,
		builtAbstract, tagSubprogram, 0, 0x31, 0x13, 0, 0,
		builtBlock, 0x0b, 1, 0, 0,
		builtListed, tagSubprogram, 0, 0x55, 0x17, 0, 0,
		0,
	}
}

// builtFile returns a file with one unit of version 4, which has entries below its root.
func builtFile(entries ...[]byte) memoryFile {
	top := []byte{4, 0, 0, 0, 0, 0, 8, builtRoot, 'a', 0, 0, 0, 0, 0}
	return memoryFile{".debug_abbrev": builtAbbrevs(), ".debug_info": withLength(top, slices.Concat(entries...), []byte{0})}
}

func procedureEntry(origin int) []byte {
	return slices.Concat([]byte{builtProcedure}, u64(0x1000), []byte{16}, u32(origin))
}
