package dwarf

import (
	"encoding/binary"

	"libstuwx/core/internal/cursor"
)

// The DW_TAG codes that matter here.
const (
	tagArrayType       = 0x01
	tagClassType       = 0x02
	tagEntryPoint      = 0x03
	tagEnumerationType = 0x04
	tagMember          = 0x0d
	tagCompileUnit     = 0x11
	tagStructureType   = 0x13
	tagSubroutineType  = 0x15
	tagUnionType       = 0x17
	tagInline          = 0x1d
	tagSubprogram      = 0x2e
	tagVariable        = 0x34
	tagNamespace       = 0x39
	tagPartialUnit     = 0x3c
	tagCallSite        = 0x48
	tagSkeletonUnit    = 0x4a
	tagGNUCallSite     = 0x4109
)

// isReadable reports whether the attributes of such an entry are ever wanted.
func isReadable(tag uint64) bool {
	switch tag {
	case tagSubprogram, tagInline, tagEntryPoint, tagCompileUnit, tagPartialUnit, tagSkeletonUnit,
		tagNamespace, tagClassType, tagStructureType, tagUnionType, tagVariable, tagMember:
		return true
	}
	return false
}

// roleOf takes no class for barren, nor even a declaration: GCC puts the code of a lambda or of a
// local class's method below them.
func roleOf(tag uint64, present slotSet) role {
	hasCode := present.has(slotLowPC) || present.has(slotRanges)
	switch {
	case tag == tagSubprogram && hasCode:
		return roleProcedure
	case tag == tagInline && hasCode:
		return roleInline
	case tag == tagVariable && present.has(slotLocation):
		return roleVariable
	case tag == tagNamespace:
		return roleNamespace
	case tag == tagSubprogram, tag == tagClassType, tag == tagStructureType, tag == tagUnionType:
		return roleContainer
	case tag == tagEnumerationType, tag == tagSubroutineType, tag == tagArrayType, tag == tagCallSite, tag == tagGNUCallSite:
		return roleBarren
	}
	return roleOther
}

// slot is where an entry keeps an attribute.
type slot uint8

const (
	slotNone slot = iota
	slotName
	slotLinkageName
	slotLowPC
	slotHighPC
	slotRanges
	slotEntryPC
	slotLocation
	slotOrigin
	slotSpecification
	slotSignature
	slotDeclFile
	slotDeclLine
	slotCallFile
	slotCallLine
	slotCallColumn
	slotLines
	slotActualLines
	slotDirectory
	slotLanguage
	slotStringBase
	slotAddressBase
	slotRangeListBase
	slotGNURangeBase
	slotSplitName
	slotSplitID
	slotCount
)

// slotOf maps a DW_AT code.
func slotOf(attribute uint64) slot {
	switch attribute {
	case 0x03:
		return slotName
	case 0x6e, 0x2007, 0x201a: // standard, MIPS, HP
		return slotLinkageName
	case 0x11:
		return slotLowPC
	case 0x12:
		return slotHighPC
	case 0x55:
		return slotRanges
	case 0x52:
		return slotEntryPC
	case 0x02:
		return slotLocation
	case 0x31:
		return slotOrigin
	case 0x47:
		return slotSpecification
	case 0x69:
		return slotSignature
	case 0x3a:
		return slotDeclFile
	case 0x3b:
		return slotDeclLine
	case 0x58:
		return slotCallFile
	case 0x59:
		return slotCallLine
	case 0x57:
		return slotCallColumn
	case 0x10:
		return slotLines
	case 0x2010:
		return slotActualLines
	case 0x1b:
		return slotDirectory
	case 0x13:
		return slotLanguage
	case 0x72:
		return slotStringBase
	case 0x73, 0x2133: // standard, GNU
		return slotAddressBase
	case 0x74:
		return slotRangeListBase
	case 0x2132:
		return slotGNURangeBase
	case 0x76, 0x2130: // standard, GNU
		return slotSplitName
	case 0x2131:
		return slotSplitID
	}
	return slotNone
}

type slotSet uint32

func (s slotSet) has(slot slot) bool { return s&(1<<slot) != 0 }

// entry is the wanted attributes of a debugging information entry.
type entry struct {
	slotSet
	role    role
	classes [slotCount]class
	numbers [slotCount]uint64
}

// get returns the zero value for an attribute that is absent.
func (e *entry) get(slot slot) value {
	if !e.has(slot) {
		return value{}
	}
	return value{e.numbers[slot], e.classes[slot]}
}

func (e *entry) number(slot slot) uint64 { return e.get(slot).number }

// readEntry reads the attributes at c, which are those of a readable tag.
func (u *openUnit) readEntry(c *cursor.Cursor, a *abbrev, e *entry) {
	data, pos, present := c.Data, c.Pos, slotSet(0)
	for _, r := range u.abbrevs.reads[a.firstRead:][:a.reads] {
		pos += int(r.gap)
		v := value{uint64(r.constant), r.form.class}
		if width := int(r.form.width); width <= 8 && pos+8 <= len(data) && !c.Big {
			// The constant is 0 unless the width is.
			v.number |= binary.LittleEndian.Uint64(data[pos:]) & (1<<(4*width%64)<<(4*width%64) - 1)
			pos += width
		} else if c.Seek(uint64(pos)); width != 0 {
			v = u.read(c, r.form)
			pos = c.Pos
		}
		present |= 1 << (r.slot % 32)
		e.classes[r.slot], e.numbers[r.slot] = v.class, v.number
	}
	c.Seek(uint64(pos))
	e.slotSet, e.role = present, a.role
}

// entryAt reads the entry at a section offset within the unit.
func (u *openUnit) entryAt(offset uint64, e *entry) error {
	c := cursor.At(u.bytes, offset, u.data.Big)
	a := u.abbrevs.find(c.ULEB())
	if a == nil {
		return u.damaged(offset)
	}
	if u.readEntry(&c, a, e); c.Failed() {
		return u.unreadable(offset)
	}
	return nil
}
