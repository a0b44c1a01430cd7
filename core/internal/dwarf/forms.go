package dwarf

import (
	"bytes"

	"libstuwx/core/internal/cursor"
)

// encoding is the sizes that the forms of a unit or line table depend on.
type encoding struct {
	version                 uint8
	addressSize, offsetSize uint8
}

// class says how to interpret an attribute's number.
type class uint8

const (
	classAbsent class = iota
	classOther
	classConstant
	classWideConstant // one in an abbreviation that has more than 32 bits
	classAddress
	classAddressIndex
	classUnitReference
	classSectionReference
	classAlternateReference
	classString
	classLineString
	classAlternateString
	classStringIndex
	classRangeListIndex
	// For these the number is the value's position in the section that holds it.
	classInlineString
	classAddressOffset
	classBlock1
	classBlock
)

// width is a form's size in bytes, or one of the values below.
type width uint8

const (
	widthULEB width = 32 + iota
	widthSLEB
	widthString
	widthBlock1
	widthBlock2
	widthBlock4
	widthBlockULEB
	widthIndexAndOffset
	widthIndirect
	widthUnknown
)

func (w width) fixed() bool { return w < widthULEB }

type form struct {
	class class
	width width
}

const formImplicitConstant = 0x21

// form describes a DW_FORM code.
func (e encoding) form(code uint64) form {
	offset, address := width(e.offsetSize), width(e.addressSize)
	switch code {
	case 0x01: // addr
		return form{classAddress, address}
	case 0x03: // block2
		return form{classOther, widthBlock2}
	case 0x04: // block4
		return form{classOther, widthBlock4}
	case 0x05: // data2
		return form{classConstant, 2}
	case 0x06: // data4
		return form{classConstant, 4}
	case 0x07: // data8
		return form{classConstant, 8}
	case 0x08: // string
		return form{classInlineString, widthString}
	case 0x09, 0x18: // block, exprloc
		return form{classBlock, widthBlockULEB}
	case 0x0a: // block1
		return form{classBlock1, widthBlock1}
	case 0x0b, 0x0c: // data1, flag
		return form{classConstant, 1}
	case 0x0d: // sdata
		return form{classConstant, widthSLEB}
	case 0x0e: // strp
		return form{classString, offset}
	case 0x0f: // udata
		return form{classConstant, widthULEB}
	case 0x10: // ref_addr
		if e.version == 2 {
			return form{classSectionReference, address}
		}
		return form{classSectionReference, offset}
	case 0x11, 0x12, 0x13, 0x14: // ref1, ref2, ref4, ref8
		return form{classUnitReference, 1 << (code - 0x11)}
	case 0x15: // ref_udata
		return form{classUnitReference, widthULEB}
	case 0x16: // indirect
		return form{classOther, widthIndirect}
	case 0x17: // sec_offset
		return form{classConstant, offset}
	case 0x19, formImplicitConstant: // flag_present
		return form{classConstant, 0}
	case 0x1a, 0x1f02: // strx, GNU_str_index
		return form{classStringIndex, widthULEB}
	case 0x1b, 0x1f01: // addrx, GNU_addr_index
		return form{classAddressIndex, widthULEB}
	case 0x1c: // ref_sup4
		return form{classAlternateReference, 4}
	case 0x1d, 0x1f21: // strp_sup, GNU_strp_alt
		return form{classAlternateString, offset}
	case 0x1e: // data16
		return form{classOther, 16}
	case 0x1f: // line_strp
		return form{classLineString, offset}
	case 0x20: // ref_sig8
		return form{classOther, 8}
	case 0x22: // loclistx
		return form{classOther, widthULEB}
	case 0x23: // rnglistx
		return form{classRangeListIndex, widthULEB}
	case 0x24: // ref_sup8
		return form{classAlternateReference, 8}
	case 0x25, 0x26, 0x27, 0x28: // strx1 to strx4
		return form{classStringIndex, width(code - 0x24)}
	case 0x29, 0x2a, 0x2b, 0x2c: // addrx1 to addrx4
		return form{classAddressIndex, width(code - 0x28)}
	case 0x1f20: // GNU_ref_alt
		return form{classAlternateReference, offset}
	case 0x2001: // LLVM_addrx_offset
		return form{classAddressOffset, widthIndexAndOffset}
	}
	return form{classOther, widthUnknown}
}

// value is an attribute's contents, with no reference followed yet.
type value struct {
	number uint64
	class  class
}

// read reads one value, or passes over one that is known by its position.
func (e encoding) read(c *cursor.Cursor, f form) value {
	v := value{uint64(c.Pos), f.class}
	switch f.width {
	case 1, 2, 3, 4, 8:
		v.number = c.Uint(int(f.width))
	case 0:
		v.number = 0
	case widthULEB:
		v.number = c.ULEB()
	case widthSLEB:
		v.number = uint64(c.SLEB())
	case widthString:
		skipString(c)
	case widthBlock1:
		c.Skip(uint64(c.U8()))
	case widthBlock2:
		c.Skip(c.Uint(2))
	case widthBlock4:
		c.Skip(c.Uint(4))
	case widthBlockULEB:
		c.Skip(c.ULEB())
	case widthIndexAndOffset:
		c.ULEB()
		c.Skip(4)
	case widthIndirect:
		return e.readIndirect(c)
	case widthUnknown:
		c.Fail()
	default:
		c.Skip(uint64(f.width))
	}
	return v
}

// readIndirect reads a value that follows the code of its own form.
func (e encoding) readIndirect(c *cursor.Cursor) value {
	code := c.ULEB()
	for e.form(code).width == widthIndirect {
		code = c.ULEB()
	}
	if code == formImplicitConstant {
		return value{uint64(c.SLEB()), classConstant}
	}
	return e.read(c, e.form(code))
}

// skipString has no limit on length, since only some strings are ever read.
func skipString(c *cursor.Cursor) {
	if length := bytes.IndexByte(c.Data[c.Pos:], 0); length >= 0 {
		c.Pos += length + 1
	} else {
		c.Fail()
	}
}
