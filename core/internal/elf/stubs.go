package elf

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
)

// stub is an entry of a procedure linkage table, or with size 0 the start of such a table.
type stub struct {
	address, size uint64
	name          string
}

func (s stub) symbol() model.Symbol {
	if s.size == 0 {
		return model.Symbol{Value: s.address, Type: model.StLocal, Class: model.ScText, Flags: model.Located | model.Label}
	}
	return model.Symbol{Value: s.address, Extent: s.size, Type: model.StStaticProc, Class: model.ScText, Flags: model.Located | model.Code}
}

func (s stub) fullName() string {
	if s.size == 0 {
		return s.name
	}
	return s.name + "@plt"
}

// stubs names each stub after the relocation for the slot that it jumps through. That holds for
// every linker and style of table, which counting entries does not.
func (f *File) stubs() []stub {
	if f.findSection((*sectionHeader).holdsStubs) == 0 {
		return nil
	}
	slots := f.slotRelocations()
	base, _ := f.dynamicTable().find(tagPLTGOT)
	found := f.stubsThrough(slots, base)
	// On 32-bit x86 a slot is counted from a register, which mold alone points at .got.
	if got, ok := f.SectionRange(".got"); ok && f.machine == machine386 && got.Start != base {
		if other := f.stubsThrough(slots, got.Start); len(other) > len(found) {
			found = other
		}
	}
	return arena.Clone(f.arena, found)
}

func (s *sectionHeader) holdsStubs() bool {
	return s.region() == regionCode && (s.name == ".iplt" || s.name == ".plt" || strings.HasPrefix(s.name, ".plt."))
}

func (f *File) stubsThrough(slots []relocation, base uint64) []stub {
	symbols := f.dynamicSymbols()
	var found []stub
	unread := len(f.Data) // only sections that overlap could use it up
	for i := range f.sections {
		s := &f.sections[i]
		if !s.holdsStubs() || unread < 0 {
			continue
		}
		found = append(found, stub{address: s.address, name: s.name})
		code := f.stored(s)
		unread -= len(code)
		for offset := 0; offset < len(code); {
			address := s.address + uint64(offset)
			slot, size := f.decodeStub(code[offset:], address, base)
			offset += size
			at, ok := slices.BinarySearchFunc(slots, slot, func(r relocation, slot uint64) int { return cmp.Compare(r.offset, slot) })
			if ok && int(slots[at].symbol) < symbols.count() {
				if name, _ := symbols.name(symbols.record(int(slots[at].symbol))); name != "" {
					found = append(found, stub{address, uint64(size), name})
				}
			}
		}
	}
	return found
}

// slotRelocations returns the dynamic relocations that fill a slot with a function's address.
func (f *File) slotRelocations() []relocation {
	var globalData uint32
	switch f.machine {
	case machine386, machineAMD64:
		globalData = 6
	case machineAArch64:
		globalData = 1025
	default:
		return nil
	}
	jumpSlot := globalData + 1
	kind := uint32(sectionRel)
	eager, relative := f.sizedDynamicData(tagRel, tagRelSize), uint32(tagRelativeCount+1)
	recordSize := 2 * f.wordSize
	if f.machine != machine386 {
		kind = sectionRela
		eager, relative = f.sizedDynamicData(tagRela, tagRelaSize), tagRelativeCount
		recordSize += f.wordSize
	}
	// Relative relocations come first, and are most of the table.
	if count, _ := f.dynamicTable().find(relative); count <= uint64(len(eager)/recordSize) {
		eager = eager[int(count)*recordSize:]
	}
	deferred := f.sizedDynamicData(tagPLTRelocs, tagPLTRelocsSize)
	slots := arena.Make[relocation](f.arena, (len(eager)+len(deferred))/recordSize)[:0]
	for _, table := range [...][]byte{eager, deferred} {
		for r := range f.relocationTable(table, kind).all() {
			if r.kind == globalData || r.kind == jumpSlot {
				slots = append(slots, r)
			}
		}
	}
	slices.SortFunc(slots, func(a, b relocation) int { return cmp.Compare(a.offset, b.offset) })
	return slots
}

// decodeStub returns the slot that a stub at the start of code jumps through and the stub's size,
// or no slot and how far to move on.
func (f *File) decodeStub(code []byte, address, base uint64) (slot uint64, size int) {
	switch f.machine {
	case machine386, machineAMD64:
		return f.decodeX86Stub(code, address, base)
	case machineAArch64:
		return decodeAArch64Stub(code, address)
	}
	return 0, len(code)
}

func (f *File) decodeX86Stub(code []byte, address, base uint64) (slot uint64, size int) {
	const shortStub, longStub, retpolineStub = 8, 16, 32
	var padded [retpolineStub]byte
	copy(padded[:], code)
	at := 0
	take := func(opcode string, operandSize int) bool {
		found := bytes.HasPrefix(padded[at:], []byte(opcode))
		if found {
			at += len(opcode) + operandSize
		}
		return found
	}
	operand := func() uint64 { return uint64(int32(binary.LittleEndian.Uint32(padded[at-4:]))) }
	take("\xf3\x0f\x1e", 1)                    // endbr
	_ = take("\x41\xbb", 4) || take("\xb9", 4) // mold's mov of the slot's number to %r11d or %ecx
	if size = shortStub; at > 0 {
		size = longStub
	}
	take("\xf2", 0) // bnd
	switch wide := f.machine == machineAMD64; {
	case wide && (take("\xff\x25", 4) || take("\x4c\x8b\x1d", 4)): // jmp *operand(%rip), or a load of %r11
		slot = address + uint64(at) + operand()
	case take("\xff\x25", 4): // jmp *operand
		slot = uint64(uint32(operand()))
	case take("\xff\xa3", 4): // jmp *operand(%ebx)
		slot = uint64(uint32(base + operand()))
	default:
		return 0, size
	}
	switch {
	case size == longStub:
	case take("\x68", 0) || take("\xe9", 0): // the push of lazy binding, or lld's jump to a retpoline
		size = longStub
	case take("\xe8", 0): // lld's call of a retpoline, before lazy binding
		size = retpolineStub
	}
	return slot, min(size, len(code))
}

func decodeAArch64Stub(code []byte, address uint64) (slot uint64, size int) {
	const branchTarget, branchToX17, longestStub = 0xd503245f, 0xd61f0220, 24
	instruction := func(offset int) uint32 {
		if offset+4 > len(code) {
			return 0
		}
		return binary.LittleEndian.Uint32(code[offset:])
	}
	at := 0
	if instruction(0) == branchTarget {
		at = 4
	}
	page, load := instruction(at), instruction(at+4)
	if page&0x9f00001f != 0x90000010 || load&0xffc003ff != 0xf9400211 { // adrp x16; ldr x17, [x16]
		return 0, 4
	}
	pages := int64(page>>5&0x7ffff<<2|page>>29&3) << 43 >> 43
	slot = (address+uint64(at))&^0xfff + uint64(pages<<12) + uint64(load>>10&0xfff)*8
	for size = at + 8; size < longestStub && instruction(size-4) != branchToX17; {
		size += 4
	}
	return slot, size
}
