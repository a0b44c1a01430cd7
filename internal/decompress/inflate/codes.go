package inflate

import "math/bits"

// entry is what the next bits of input mean. Bits 0-5 count the bits to consume, which are the
// code's and then the extra ones; bits 8-13 count those of the code alone; the top half is the
// literal, or the value that the extra bits add to.
type entry uint32

const (
	isLiteral   entry = 1 << 6
	isSpecial   entry = 1 << 7 // invalid, unless one of the next two is set too
	isEnd       entry = 1 << 14
	isSubtable  entry = 1 << 15 // the value is the position of a table for the rest of the code
	maxCodeBits       = 15

	literalBits  = 11
	distanceBits = 8
	lengthBits   = 7

	literalSymbols  = 288
	distanceSymbols = 32
	lengthSymbols   = 19
	endSymbol       = 256

	// Every symbol could have a subtable of its own. Powers of two spare the bounds checks.
	literalTableSize  = 8192 // at least 1<<literalBits + literalSymbols<<(maxCodeBits-literalBits)
	distanceTableSize = 8192 // at least 1<<distanceBits + distanceSymbols<<(maxCodeBits-distanceBits)
)

func literalMeaning(symbol int) entry {
	const longestMatch = 258
	switch rank := symbol - endSymbol - 1; {
	case symbol < endSymbol:
		return isLiteral | entry(symbol)<<16
	case symbol == endSymbol:
		return isSpecial | isEnd
	case rank < 8:
		return entry(3+rank) << 16
	case rank < 28:
		extra := rank/4 - 1
		return entry(3+(4+rank%4)<<extra)<<16 | entry(extra)
	case rank == 28:
		return longestMatch << 16
	}
	return isSpecial
}

func distanceMeaning(symbol int) entry {
	switch {
	case symbol < 4:
		return entry(1+symbol) << 16
	case symbol < 30:
		extra := symbol/2 - 1
		return entry(1+(2+symbol%2)<<extra)<<16 | entry(extra)
	}
	return isSpecial
}

func lengthMeaning(symbol int) entry { return entry(symbol) << 16 }

// buildTable fills table from the code length of each symbol. Its first 1<<width entries are
// indexed by the input's next bits, and lead to subtables for longer codes.
func buildTable(table []entry, width uint, lengths []uint8, meaning func(int) entry) bool {
	var ends [maxCodeBits + 2]uint16
	var sorted [literalSymbols]uint16
	sortByLength(lengths, &sorted, &ends)
	longest := uint(maxCodeBits)
	for longest > width && ends[longest] == ends[longest-1] {
		longest--
	}
	table[0] = isSpecial
	code, used := uint(0), uint(1)
	for length := uint(1); length <= longest; length++ {
		// Doubling the table repeats the shorter codes for either value of one more bit.
		if length <= width {
			used += uint(copy(table[used:], table[:used]))
		}
		symbols := sorted[ends[length-1]:ends[length]]
		if code *= 2; code+uint(len(symbols)) > 1<<length {
			return false
		}
		for _, symbol := range symbols {
			reversed := uint(bits.Reverse16(uint16(code << (16 - length))))
			code++
			if length <= width {
				table[reversed] = meaning(int(symbol)).ofLength(length)
				continue
			}
			link, size := &table[reversed&(1<<width-1)], uint(1)<<(longest-width)
			if *link&isSubtable == 0 {
				*link = isSpecial | isSubtable | entry(used)<<16 | entry(longest-width)<<8
				fill(table[used:used+size], 0, 1, isSpecial)
				used += size
			}
			fill(table[*link>>16:][:size], reversed>>width, 1<<(length-width), meaning(int(symbol)).ofLength(length-width))
		}
	}
	return true
}

// sortByLength lists the symbols in the order of their codes, and where those of each length end.
func sortByLength(lengths []uint8, sorted *[literalSymbols]uint16, ends *[maxCodeBits + 2]uint16) {
	for _, length := range lengths {
		ends[length+1]++
	}
	for length := 1; length <= maxCodeBits; length++ {
		ends[length] += ends[length-1]
	}
	for symbol, length := range lengths {
		sorted[ends[length]] = uint16(symbol)
		ends[length]++
	}
}

func (e entry) ofLength(codeBits uint) entry { return e + entry(codeBits) + entry(codeBits)<<8 }

func fill(table []entry, first, step uint, value entry) {
	for i := first; i < uint(len(table)); i += step {
		table[i] = value
	}
}

func (d *Decoder) setCodes(literals, distances []uint8) bool {
	return buildTable(d.literals[:], literalBits, literals, literalMeaning) &&
		buildTable(d.distances[:], distanceBits, distances, distanceMeaning)
}

func (d *Decoder) setFixedCodes() bool {
	var lengths [literalSymbols + distanceSymbols]uint8
	for symbol := range lengths {
		switch {
		case symbol >= literalSymbols:
			lengths[symbol] = 5
		case symbol < 144 || symbol >= 280:
			lengths[symbol] = 8
		case symbol < endSymbol:
			lengths[symbol] = 9
		default:
			lengths[symbol] = 7
		}
	}
	return d.setCodes(lengths[:literalSymbols], lengths[literalSymbols:])
}

// readCodes reads the code lengths at the head of a block, which are themselves coded.
func (d *Decoder) readCodes() bool {
	literals, distances, listed := d.take(5)+257, d.take(5)+1, d.take(4)+4
	order := [lengthSymbols]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	var lengthCode [lengthSymbols]uint8
	for _, symbol := range order[:listed] {
		lengthCode[symbol] = uint8(d.take(3))
	}
	var table [1 << lengthBits]entry
	if !buildTable(table[:], lengthBits, lengthCode[:], lengthMeaning) {
		return false
	}
	const repeatLast, shortZeros, longZeros = 16, 17, 18
	var storage [literalSymbols + distanceSymbols]uint8
	lengths := storage[:0]
	for uint(len(lengths)) < literals+distances {
		d.refill()
		e := table[d.bits%uint64(len(table))]
		d.take(uint(e & 63))
		length, times := uint8(e>>16), uint(1)
		switch {
		case e&isSpecial != 0 || length == repeatLast && len(lengths) == 0:
			return false
		case length == repeatLast:
			length, times = lengths[len(lengths)-1], 3+d.take(2)
		case length == shortZeros:
			length, times = 0, 3+d.take(3)
		case length == longZeros:
			length, times = 0, 11+d.take(7)
		}
		if uint(len(lengths))+times > literals+distances {
			return false
		}
		for range times {
			lengths = append(lengths, length)
		}
	}
	return d.setCodes(lengths[:literals], lengths[literals:])
}
