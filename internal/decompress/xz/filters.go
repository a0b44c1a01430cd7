package xz

import (
	"encoding/binary"

	"libstuwx/internal/decompress/lz"
)

// filter is a change that made data compress better. All but delta turn the relative targets of one
// machine's calls into absolute ones.
type filter struct {
	id         uint64
	properties []byte
}

const (
	filterDelta = 3 + iota
	filterX86
	filterPowerPC
	filterItanium
	filterARM
	filterThumb
	filterSPARC
	filterARM64
	filterRISCV
)

func (f filter) undo(data []byte) error {
	var start uint32 // the address of the first byte
	switch {
	case f.id < filterDelta || f.id > filterRISCV:
		return errFilter(f.id)
	case f.id == filterDelta && len(f.properties) == 1:
		undoDelta(data, int(f.properties[0])+1)
	case f.id != filterDelta && len(f.properties) == 4:
		start = binary.LittleEndian.Uint32(f.properties)
	case f.id == filterDelta || len(f.properties) != 0:
		return lz.ErrCorrupt
	}
	switch f.id {
	case filterX86:
		undoX86(data, start)
	case filterPowerPC:
		eachWord(data, start, binary.BigEndian, undoPowerPC)
	case filterItanium:
		undoItanium(data, start)
	case filterARM:
		eachWord(data, start, binary.LittleEndian, undoARM)
	case filterThumb:
		undoThumb(data, start)
	case filterSPARC:
		eachWord(data, start, binary.BigEndian, undoSPARC)
	case filterARM64:
		eachWord(data, start, binary.LittleEndian, undoARM64)
	case filterRISCV:
		undoRISCV(data, start)
	}
	return nil
}

func undoDelta(data []byte, distance int) {
	for i := distance; i < len(data); i++ {
		data[i] += data[i-distance]
	}
}

func eachWord(data []byte, address uint32, order binary.ByteOrder, undo func(word, address uint32) uint32) {
	for ; len(data) >= 4; data, address = data[4:], address+4 {
		order.PutUint32(data, undo(order.Uint32(data), address))
	}
}

// subtractIn subtracts within the bits of mask.
func subtractIn(word, mask, amount uint32) uint32 { return word&^mask | (word&mask-amount)&mask }

func undoPowerPC(word, address uint32) uint32 {
	if word&0xfc000003 == 0x48000001 { // bl
		return subtractIn(word, 0x03fffffc, address)
	}
	return word
}

func undoARM(word, address uint32) uint32 {
	if word>>24 == 0xeb { // bl
		return subtractIn(word, 0x00ffffff, (address+8)/4)
	}
	return word
}

func undoSPARC(word, address uint32) uint32 {
	if high := word >> 22; high == 0x100 || high == 0x1ff { // call, within 16 MB
		return 0x40000000 | uint32(int32((word-address/4)<<9)>>9)&0x3fffffff
	}
	return word
}

func undoARM64(word, address uint32) uint32 {
	if word>>26 == 0x25 { // bl
		return subtractIn(word, 0x03ffffff, address/4)
	}
	pages := word>>29&3 | word>>3&0x1ffffc
	if word&0x9f000000 != 0x90000000 || (pages+0x20000)&0x1c0000 != 0 { // adrp, within 512 MB
		return word
	}
	pages = uint32(int32((pages-address>>12)<<14) >> 14)
	return word&0x9000001f | pages&3<<29 | pages&0x1ffffc<<3
}

func undoThumb(data []byte, start uint32) {
	order := binary.LittleEndian
	for i := 0; i+4 <= len(data); i += 2 {
		if pair := order.Uint32(data[i:]); pair&0xf800f800 == 0xf800f000 { // the two halves of bl
			target := (pair&0x7ff<<11 | pair>>16&0x7ff) - (start+uint32(i)+4)/2
			order.PutUint32(data[i:], 0xf800f000|target>>11&0x7ff|target&0x7ff<<16)
			i += 2
		}
	}
}

func undoItanium(data []byte, address uint32) {
	const bundleSize, templateBits, slotBits = 16, 5, 41
	// For each template, the slots that hold branches.
	branchSlots := [1 << templateBits]uint8{16: 4, 4, 6, 6, 0, 0, 7, 7, 4, 4, 0, 0, 4, 4}
	for ; len(data) >= bundleSize; data, address = data[bundleSize:], address+bundleSize {
		for slot := range 3 {
			first := templateBits + slot*slotBits
			at := min(first/8, bundleSize-8)
			word, shift := binary.LittleEndian.Uint64(data[at:]), first-8*at
			code := word >> shift
			if branchSlots[data[0]%(1<<templateBits)]>>slot&1 == 0 || code>>37&0xf != 5 || code>>9&7 != 0 { // br.call
				continue
			}
			const low, sign = 0xfffff << 13, 1 << 36
			target := (code&low>>13 | code&sign>>16) - uint64(address/bundleSize)
			binary.LittleEndian.PutUint64(data[at:], word&^((low|sign)<<shift)|(target<<13&low|target<<16&sign)<<shift)
		}
	}
}

// undoX86 has no instruction boundaries to go by. It tracks which of the three bytes before an
// opcode also looked like one and were passed over, as the encoder did.
func undoX86(data []byte, start uint32) {
	const callSize = 5
	isNear := func(highByte uint32) bool { return uint8(highByte+1) <= 1 }
	passedBy, last := uint32(0), -callSize
	for i := 0; i+callSize <= len(data); i++ {
		if data[i]&0xfe != 0xe8 { // call or jmp
			continue
		}
		// Bit n stands for the byte n+1 before this one.
		passedBy, last = passedBy<<min(i-last-1, 3)&7, i
		back := uint32([8]uint8{1: 1, 2: 2, 4: 3}[passedBy])
		if passedBy != 0 && (back == 0 || isNear(uint32(data[i+4-int(back)]))) || !isNear(uint32(data[i+4])) {
			passedBy = passedBy<<1 | 1
			continue
		}
		next := start + uint32(i) + callSize
		target := binary.LittleEndian.Uint32(data[i+1:]) - next
		if back != 0 && isNear(target>>(24-8*back)) {
			target = (target ^ (1<<(32-8*back) - 1)) - next
		}
		binary.LittleEndian.PutUint32(data[i+1:], uint32(int32(target<<7)>>7))
		passedBy, i = 0, i+callSize-1
	}
}

func undoRISCV(data []byte, start uint32) {
	for i := 0; i+8 <= len(data); {
		switch {
		case data[i] == 0xef && data[i+1]&0x0d == 0: // jal to ra or t0
			target := binary.BigEndian.Uint32(data[i:])
			offset := (target&0xf00000>>3 | target&0xffff<<1) - (start + uint32(i))
			scattered := offset&0xff000 | offset&0x800<<9 | offset&0x7fe<<20 | offset&0x100000<<11
			binary.LittleEndian.PutUint32(data[i:], binary.LittleEndian.Uint32(data[i:])&0xfff|scattered)
			i += 4
		case data[i]&0x7f == auipc:
			i += undoRISCVPair(data[i:], start+uint32(i))
		default:
			i += 2
		}
	}
}

const auipc = 0x17

// undoRISCVPair returns how far to move on. The encoder writes an auipc and the instruction that
// uses it as an auipc to x2 and an address, and swaps what looked like that already for a false pair.
func undoRISCVPair(code []byte, address uint32) int {
	const toX2 = auipc | 2<<7
	order := binary.LittleEndian
	first, second := order.Uint32(code), order.Uint32(code[4:])
	register := first >> 27
	switch {
	case first&0xe80 != 0 && (first<<8^(second-3))&0xf8003 != 0:
		return 6
	case first&0xe80 != 0:
		first, second = toX2|second<<12, first&^0xfff+second>>20
	case first&0x3fff != 3<<12|toX2 || register&^2 == 0:
		return 4
	default:
		offset := binary.BigEndian.Uint32(code[4:]) - address
		first, second = auipc|register<<7|(offset+0x800)&^0xfff, first>>12|offset<<20
	}
	order.PutUint32(code, first)
	order.PutUint32(code[4:], second)
	return 8
}
