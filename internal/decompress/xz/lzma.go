package xz

import (
	"math/bits"
	"unsafe"

	"libstuwx/internal/decompress/lz"
)

const (
	// A state sums up the last few packets. Below firstAfterMatch, the last was a literal.
	states          = 12
	firstAfterMatch = 7

	maxContextBits = 4
	maxPositions   = 1 << maxContextBits

	shortestMatch = 2
	// A slot holds the size of a distance and its two highest bits.
	slots, firstSlotWithMore, firstLongSlot = 64, 4, 14
	alignBits                               = 4
)

type literalOdds [0x300]odds

type lengthOdds struct {
	notShort, notMedium odds
	short, medium       [maxPositions][8]odds
	long                [256]odds
}

// lzmaModel is nothing but odds.
type lzmaModel struct {
	isMatch, isLongRepeat                   [states][maxPositions]odds
	isRepeat, notFirst, notSecond, notThird [states]odds
	slot                                    [4][slots]odds
	lowBits                                 [firstLongSlot][32]odds
	align                                   [1 << alignBits]odds
	matchLength, repeatLength               lengthOdds
	literals                                [1 << maxContextBits]literalOdds
}

type lzmaDecoder struct {
	rangeDecoder
	lzmaModel
	state uint32
	// recent holds the last four distances, less one.
	recent [4]uint32
	// A literal's odds depend on the top bits of the byte before and the low bits of its position.
	previousBits              uint
	literalMask, positionMask int
}

func (d *lzmaDecoder) setProperties(packed byte) bool {
	previousBits, literalBits, positionBits := packed%9, packed/9%5, packed/45
	d.previousBits, d.literalMask, d.positionMask = uint(previousBits), 1<<literalBits-1, 1<<positionBits-1
	return previousBits+literalBits <= maxContextBits && positionBits <= maxContextBits
}

func (d *lzmaDecoder) reset() {
	all := unsafe.Slice((*odds)(unsafe.Pointer(&d.lzmaModel)), unsafe.Sizeof(d.lzmaModel)/unsafe.Sizeof(odds(0)))
	all[0] = evenOdds
	for done := 1; done < len(all); {
		done += copy(all[done:], all[:done])
	}
	d.state, d.recent = 0, [4]uint32{}
}

// decode fills window from wrote on. There is slack behind it.
func (d *lzmaDecoder) decode(in, window []byte, wrote int) bool {
	if !d.start(in) {
		return false
	}
	for wrote < len(window) {
		position := wrote & d.positionMask
		if !d.isSet(&d.isMatch[d.state][position]) {
			window[wrote] = d.literal(window[:wrote])
			wrote++
			continue
		}
		length := d.match(position)
		if uint64(d.recent[0]) >= uint64(wrote) || length > len(window)-wrote {
			return false
		}
		lz.Repeat(unsafe.Pointer(&window[wrote]), int(d.recent[0])+1, length)
		wrote += length
	}
	return d.finished()
}

func (d *lzmaDecoder) literal(before []byte) byte {
	context := len(before) & d.literalMask << d.previousBits
	if len(before) > 0 {
		context += int(before[len(before)-1]) >> (8 - d.previousBits)
	}
	nodes, afterMatch := &d.literals[context], d.state >= firstAfterMatch
	d.state = uint32([states]uint8{0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5}[d.state])
	if afterMatch {
		return d.literalBeside(nodes, uint32(before[len(before)-1-int(d.recent[0])]))
	}
	return byte(d.tree(nodes[:0x100]))
}

// match returns the length, and puts the distance first among the recent ones.
func (d *lzmaDecoder) match(position int) int {
	state := d.state
	become := func(afterLiteral, afterMatch uint32) {
		if d.state = afterMatch; state < firstAfterMatch {
			d.state = afterLiteral
		}
	}
	if !d.isSet(&d.isRepeat[state]) {
		become(7, 10)
		length := d.length(&d.matchLength, position)
		d.recent = [...]uint32{d.distance(length), d.recent[0], d.recent[1], d.recent[2]}
		return length
	}
	switch r := &d.recent; {
	case !d.isSet(&d.notFirst[state]):
		if !d.isSet(&d.isLongRepeat[state][position]) {
			become(9, 11)
			return 1
		}
	case !d.isSet(&d.notSecond[state]):
		r[0], r[1] = r[1], r[0]
	case !d.isSet(&d.notThird[state]):
		r[0], r[1], r[2] = r[2], r[0], r[1]
	default:
		r[0], r[1], r[2], r[3] = r[3], r[0], r[1], r[2]
	}
	become(8, 11)
	return d.length(&d.repeatLength, position)
}

func (d *lzmaDecoder) length(o *lengthOdds, position int) int {
	switch {
	case !d.isSet(&o.notShort):
		return shortestMatch + int(d.tree(o.short[position][:]))
	case !d.isSet(&o.notMedium):
		return shortestMatch + 8 + int(d.tree(o.medium[position][:]))
	}
	return shortestMatch + 16 + int(d.tree(o.long[:]))
}

func (d *lzmaDecoder) distance(length int) uint32 {
	slot := d.tree(d.slot[min(length-shortestMatch, len(d.slot)-1)][:])
	if slot < firstSlotWithMore {
		return slot
	}
	more := slot/2 - 1
	distance := (2 + slot%2) << more
	if slot < firstLongSlot {
		return distance + d.fromLowestBit(d.lowBits[slot][:], more)
	}
	distance += d.evenBits(more-alignBits) << alignBits
	return distance + d.fromLowestBit(d.align[:], alignBits)
}

func (d *lzmaDecoder) fromLowestBit(nodes []odds, count uint32) uint32 {
	return uint32(bits.Reverse8(uint8(d.tree(nodes[:1<<count])))) >> (8 - count)
}
