package zstd

import (
	"unsafe"

	"libstuwx/internal/decompress/lz"
)

// sequence is some literals, and then a match.
type sequence struct{ literals, length, offset uint32 }

var (
	literalLengthCodes = alphabet{symbols: 36, maxBits: 9, meaning: literalLength, usualBits: 6, usualShares: []int16{
		4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, rare, rare, rare, rare,
	}}
	matchLengthCodes = alphabet{symbols: 53, maxBits: 9, meaning: matchLength, usualBits: 6, usualShares: []int16{
		1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
		1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, rare, rare, rare, rare, rare, rare, rare,
	}}
	offsetCodes = alphabet{symbols: 32, maxBits: 8, meaning: offsetValue, usualBits: 5, usualShares: []int16{
		1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, rare, rare, rare, rare, rare,
	}}
)

func literalLength(symbol uint8) (base uint32, extraBits uint8) {
	return lengthOf(symbol, 16, []uint8{1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16})
}

func matchLength(symbol uint8) (base uint32, extraBits uint8) {
	const shortest = 3
	base, extraBits = lengthOf(symbol, 32, []uint8{1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16})
	return shortest + base, extraBits
}

// lengthOf serves codes whose first symbols are their own values, and whose others follow on with
// extra bits of these widths.
func lengthOf(symbol, plain uint8, widths []uint8) (base uint32, extraBits uint8) {
	base = uint32(min(symbol, plain))
	for i, width := range widths {
		if plain+uint8(i) > symbol {
			break
		}
		if i > 0 {
			base += 1 << extraBits
		}
		extraBits = width
	}
	return base, extraBits
}

func offsetValue(symbol uint8) (base uint32, extraBits uint8) { return 1 << symbol, symbol }

// readSequenceTables returns the number of sequences.
func (d *Decoder) readSequenceTables(r *input) (count int, ok bool) {
	switch count = int(r.number(1)); {
	case count == 255:
		count = 0x7f00 + int(r.number(2))
	case count >= 128:
		count = (count-128)<<8 + int(r.number(1))
	}
	if count == 0 {
		return 0, r.read == len(r.in)
	}
	modes := r.number(1)
	return count, modes&3 == 0 && d.literalLengths.choose(r, modes>>6, &literalLengthCodes) &&
		d.offsets.choose(r, modes>>4&3, &offsetCodes) && d.matchLengths.choose(r, modes>>2&3, &matchLengthCodes)
}

// sequenceReader is a position among a block's sequences.
type sequenceReader struct {
	backwardBits
	literals, offset, length *state
}

// The failures of runAllSequences.
const (
	invalid = 1 + iota
	outOfRoom
)

// runSequences returns the literals that are left. In Go it decodes a batch and then copies it,
// because the two loops together need more registers than the compiler finds.
func (d *Decoder) runSequences(r input, count int, literals []byte) (_ []byte, err error) {
	b, ok := backward(r.in, r.read, len(r.in))
	if !ok {
		return nil, lz.ErrCorrupt
	}
	reader := sequenceReader{literals: d.literalLengths.first(&b), offset: d.offsets.first(&b), length: d.matchLengths.first(&b)}
	reader.backwardBits = b
	if d.accelerated {
		used, failure := runAllSequences(d, &reader, count, literals)
		switch {
		case failure == outOfRoom:
			return nil, lz.ErrSize
		case failure == invalid || reader.position != b.start:
			return nil, lz.ErrCorrupt
		}
		return literals[used:], nil
	}
	var storage [256]sequence
	for end := 0; count > 0; {
		batch := storage[:min(count, len(storage))]
		count -= len(batch)
		if end, ok = d.decodeSequences(&reader, batch); !ok || count == 0 && end != b.start {
			return nil, lz.ErrCorrupt
		}
		if literals, err = d.copySequences(batch, literals); err != nil {
			return nil, err
		}
	}
	return literals, nil
}

// decodeSequences returns the position after the last sequence's own bits, before the next states.
func (d *Decoder) decodeSequences(r *sequenceReader, batch []sequence) (end int, ok bool) {
	const stateBits = 9 + 9 + 8
	position, literals, offset, length := r.position, r.literals, r.offset, r.length
	for i := range batch {
		if position < r.start {
			return 0, false
		}
		s, word := &batch[i], wordBelow(r.in, position)
		take := func(count uint8) uint32 {
			value := top(word, count)
			word, position = word<<(count&63), position-int(count)
			return value
		}
		s.offset = offset.base + take(offset.extraBits)
		s.length = length.base + take(length.extraBits)
		if offset.extraBits+length.extraBits+literals.extraBits > wordBits-stateBits {
			word = wordBelow(r.in, max(position, r.start))
		}
		s.literals = literals.base + take(literals.extraBits)
		end = position
		literals = d.literalLengths.after(literals, take(literals.nextBits))
		length = d.matchLengths.after(length, take(length.nextBits))
		offset = d.offsets.after(offset, take(offset.nextBits))
		s.offset = d.resolve(s.offset, s.literals)
	}
	r.position, r.literals, r.offset, r.length = position, literals, offset, length
	return end, true
}

// resolve turns an offset's code into a distance. The lowest codes name recent ones.
func (d *Decoder) resolve(code, literals uint32) uint32 {
	const recentCodes = 3
	distance := code - recentCodes
	if code <= recentCodes {
		if literals == 0 {
			code++
		}
		switch code {
		case 1:
			return d.recent[0]
		case 2:
			d.recent[0], d.recent[1] = d.recent[1], d.recent[0]
			return d.recent[0]
		case 3:
			distance = d.recent[2]
		default:
			distance = d.recent[0] - 1
		}
	}
	d.recent[0], d.recent[1], d.recent[2] = distance, d.recent[0], d.recent[1]
	return distance
}

// copySequences reads and writes whole words, within the slack of the literals and of the output.
func (d *Decoder) copySequences(batch []sequence, literals []byte) ([]byte, error) {
	const word = len(lz.Word{})
	frame, from := unsafe.Pointer(&d.out[d.frameStart]), unsafe.Pointer(unsafe.SliceData(literals))
	wrote, room, used := d.wrote-d.frameStart, d.room-d.frameStart, 0
	for _, s := range batch {
		count, length := int(s.literals), int(s.length)
		if used+count > len(literals) || uint(s.offset-1) >= uint(wrote+count) {
			return nil, lz.ErrCorrupt
		}
		if count+length > room-wrote {
			return nil, lz.ErrSize
		}
		*(*lz.Word)(unsafe.Add(frame, wrote)) = *(*lz.Word)(unsafe.Add(from, used))
		for i := word; i < count; i += word {
			*(*lz.Word)(unsafe.Add(frame, wrote+i)) = *(*lz.Word)(unsafe.Add(from, used+i))
		}
		used, wrote = used+count, wrote+count
		lz.Repeat(unsafe.Add(frame, wrote), int(s.offset), length)
		wrote += length
	}
	d.wrote = d.frameStart + wrote
	return literals[used:], nil
}
