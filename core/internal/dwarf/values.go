package dwarf

import (
	"cmp"
	"math"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/section"
)

// string returns "" for a string that is absent, or in an alternate file that was not found.
// An inline string is looked for in holder.
func (u *openUnit) string(v value, holder []byte) (string, error) {
	switch v.class {
	case classAbsent:
		return "", nil
	case classInlineString:
		if text, ok := cursor.StringAt(holder, v.number); ok {
			return text, nil
		}
		return "", errLongString() // it was passed over, so it has an end
	case classString:
		return stringIn(u.data.str, ".debug_str", v.number)
	case classLineString:
		return stringIn(u.data.lineStr, ".debug_line_str", v.number)
	case classAlternateString:
		if alternate := u.data.alternate(); alternate != nil {
			return stringIn(alternate.str, "the alternate .debug_str", v.number)
		}
		return "", nil
	case classStringIndex:
		offset, _, ok := u.listedOffset(u.data.strOffsets, u.stringBase, stringHeaderRest, v.number)
		if !ok {
			return "", damaged(u.data.strOffsets, ".debug_str_offsets", u.stringBase)
		}
		return stringIn(u.data.str, ".debug_str", offset)
	}
	return "", misfit("a name")
}

func stringIn(s *section.Data, name string, offset uint64) (string, error) {
	text, ok := s.StringAt(offset)
	switch {
	case ok:
		return text, nil
	case s.Err() == nil && offset < s.Size() && s.Size()-offset > cursor.MaxString:
		return "", errLongString()
	}
	return "", damaged(s, name, offset)
}

func errLongString() error { return pastLimit("a DWARF name or path is", cursor.MaxString>>20, "MB") }

func (u *openUnit) stringOf(e *entry, slot slot) (string, error) {
	return u.string(e.get(slot), u.bytes)
}

// The bytes between the length field of a version 5 table and its offsets.
const stringHeaderRest, listHeaderRest = 4, 8

// listedOffset reads from the table of offsets at base, or from the section's first if that is 0,
// and returns the table's base too. The table's own header gives the width: a packager may widen
// the table and not the unit.
func (u *openUnit) listedOffset(s *section.Data, base, headerRest, index uint64) (offset, tableBase uint64, ok bool) {
	width := u.offsetSize
	if u.version >= 5 {
		start := uint64(0)
		if base != 0 {
			start = base - headerRest - longestLengthField
		}
		c, lengthField := u.data.at(s, start, longestLengthField), uint64(4)
		if width = 4; c.U32() == escapeTo64Bits && c.U64() <= s.Size() {
			width, lengthField = 8, longestLengthField
		}
		base = cmp.Or(base, lengthField+headerRest)
	}
	offset, ok = u.data.element(s, base, index, width)
	return offset, base, ok
}

// noAddress is never live.
const noAddress = ^uint64(0)

// address gives 0 for an attribute that is absent.
func (u *openUnit) address(v value) (uint64, error) {
	switch v.class {
	case classAddress, classConstant, classAbsent:
		return v.number, nil
	case classAddressIndex:
		return u.indexedAddress(v.number)
	case classAddressOffset:
		c := cursor.At(u.bytes, v.number, u.data.Big)
		address, err := u.indexedAddress(c.ULEB())
		return u.displaced(address, c.Uint(4)), err
	case classBlock1, classBlock:
		c := cursor.At(u.bytes, v.number, u.data.Big)
		if v.class == classBlock1 {
			return u.evaluate(c.Bytes(uint64(c.U8())))
		}
		return u.evaluate(c.Bytes(c.ULEB()))
	}
	return noAddress, misfit("an address")
}

func (u *openUnit) indexedAddress(index uint64) (uint64, error) {
	if address, ok := u.data.element(u.data.addr, u.addressBase, index, u.addressSize); ok {
		return address, nil
	}
	return noAddress, damaged(u.data.addr, ".debug_addr", u.addressBase)
}

// displaced adds an offset to an address, unless that is a tombstone and the sum could lie in live
// code. A base of 0 is one unless there is code at 0.
func (u *openUnit) displaced(base, offset uint64) uint64 {
	if base >= u.highestAddress()-1 || base == 0 && !u.data.Live(0, 0) {
		return noAddress
	}
	return base + offset
}

// evaluate computes an address that is given as an expression, as LLVM does to save relocations:
// an address, to which constants are added.
func (u *openUnit) evaluate(expression []byte) (address uint64, err error) {
	const addr, const1u, const2u, const4u, const8u, constu, plus, plusConstant = 0x03, 0x08, 0x0a, 0x0c, 0x0e, 0x10, 0x22, 0x23
	const literal0, literal31, addrx, gnuAddrIndex = 0x30, 0x4f, 0xa1, 0xfb
	c := cursor.At(expression, 0, u.data.Big)
	var offset uint64
	addresses, depth := 0, 0
	for c.Left() > 0 && err == nil {
		depth++
		switch operation := c.U8(); operation {
		case addr:
			address, addresses = c.Uint(int(u.addressSize)), addresses+1
		case addrx, gnuAddrIndex:
			address, err = u.indexedAddress(c.ULEB())
			addresses++
		case const1u, const2u, const4u, const8u:
			offset += c.Uint(1 << ((operation - const1u) / 2))
		case constu:
			offset += c.ULEB()
		case plusConstant:
			offset, depth = offset+c.ULEB(), depth-1
		case plus:
			depth -= 2
		default:
			if operation < literal0 || operation > literal31 {
				return noAddress, unknown("operation", uint64(operation))
			}
			offset += uint64(operation - literal0)
		}
	}
	if err != nil || c.Failed() || depth != 1 || addresses != 1 {
		return noAddress, cmp.Or(err, u.damaged(u.offset))
	}
	return u.displaced(address, offset), nil
}

// position reads a file number, line or column, or gives otherwise. It notes a failure in err.
func (e *entry) position(slot slot, otherwise uint32, err *error) uint32 {
	if v := e.get(slot); v.class == classConstant && v.number <= math.MaxUint32 {
		return uint32(v.number)
	} else if v.class != classAbsent {
		*err = badPosition(v)
	}
	return otherwise
}

func badPosition(v value) error {
	if v.class == classConstant || v.class == classWideConstant {
		return errTooWide()
	}
	return misfit("a source position")
}
