package zstd

import "math/bits"

const maxCodeBits = 11

type huffmanCode struct{ length, symbol uint8 }

// huffmanTable is indexed by the next maxCodeBits of input.
type huffmanTable struct {
	codes [1 << maxCodeBits]huffmanCode
	set   bool
}

// readLiterals returns a block's literals, which have slack behind them.
func (d *Decoder) readLiterals(r *input) (literals []byte, ok bool) {
	first := r.number(1)
	kind, format := first&3, first>>2&3
	header := func(moreBytes int) int { return int((first | r.number(moreBytes)<<8) >> 4) }
	if kind >= kindCompressed {
		width := [...]int{10, 10, 14, 18}[format]
		sizes := header(width / 4)
		size, end := sizes&(1<<width-1), r.read+sizes>>width
		if size > maxBlockSize || end > len(r.in) {
			return nil, false
		}
		coded := input{r.in[:end], r.read}
		if r.read = end; kind == kindCompressed && !d.huffman.read(&coded) || !d.huffman.set {
			return nil, false
		}
		if literals = d.literals[:size]; format == 0 {
			b, ok := backward(coded.in, coded.read, end)
			return literals, ok && d.huffman.decodeRest(b, literals)
		}
		return literals, d.huffman.decodeFour(coded, literals)
	}
	size := int(first >> 3)
	if format%2 == 1 {
		size = header(int(format+1) / 2)
	}
	if size > maxBlockSize {
		return nil, false
	}
	if literals = d.literals[:size]; kind == kindRun {
		fill(literals, byte(r.number(1)))
	} else {
		copy(literals, r.in[min(r.read, len(r.in)):])
		r.read += size
	}
	return literals, !r.overrun()
}

// read builds the table from the symbols' weights. A code of weight w fills 1<<(w-1) parts of it, and
// the last symbol fills what is left.
func (t *huffmanTable) read(r *input) bool {
	var storage [maxSymbols + 2]uint8
	weights, ok := readWeights(r, storage[:0])
	var starts [maxCodeBits + 2]int
	total := 0
	for _, weight := range weights {
		if weight > maxCodeBits {
			return false
		}
		total += 1 << weight / 2
	}
	width := bits.Len(uint(total))
	left := 1<<width - total
	if !ok || total == 0 || width > maxCodeBits || left&(left-1) != 0 || len(weights) >= maxSymbols {
		return false
	}
	weights = append(weights, uint8(bits.Len(uint(left))))
	for _, weight := range weights {
		starts[weight+1] += 1 << weight / 2 << (maxCodeBits - width)
	}
	for weight := 1; weight <= maxCodeBits; weight++ {
		starts[weight] += starts[weight-1]
	}
	for symbol, weight := range weights {
		codes := t.codes[starts[weight]:][:1<<weight/2<<(maxCodeBits-width)]
		starts[weight] += len(codes)
		for i := range codes {
			codes[i] = huffmanCode{uint8(width+1) - weight, uint8(symbol)}
		}
	}
	t.set = true
	return true
}

func readWeights(r *input, weights []uint8) (_ []uint8, ok bool) {
	const firstPlain = 128
	header := int(r.number(1))
	if header >= firstPlain {
		count := header - firstPlain + 1
		for len(weights) < count {
			pair := uint8(r.number(1))
			weights = append(weights, pair>>4, pair&0xf)
		}
		return weights[:count], !r.overrun()
	}
	end := r.read + header
	var table stateTable
	itself := func(symbol uint8) (uint32, uint8) { return uint32(symbol), 0 }
	if !table.read(r, &alphabet{symbols: maxSymbols, maxBits: 6, meaning: itself}) {
		return nil, false
	}
	b, ok := backward(r.in, r.read, end)
	if r.read = end; !ok {
		return nil, false
	}
	// Two states take turns until the input runs out.
	for this, other := table.first(&b), table.first(&b); len(weights) < maxSymbols; {
		weights = append(weights, uint8(this.base))
		if this, other = other, table.after(this, b.take(this.nextBits)); b.overrun() {
			return append(weights, uint8(this.base)), true
		}
	}
	return nil, false
}

// decodeFour takes the four streams in step, so that their lookups overlap.
func (t *huffmanTable) decodeFour(r input, literals []byte) (ok bool) {
	const sizesSize, perWord = 6, wordBits / maxCodeBits
	var streams [4]backwardBits
	start := r.read + sizesSize
	for i := range streams {
		end := len(r.in)
		if i < 3 {
			end = start + int(r.number(2))
		}
		if streams[i], ok = backward(r.in, start, end); !ok {
			return false
		}
		start = end
	}
	quarter := (len(literals) + 3) / 4
	done := 0
	for ; 3*quarter+done+perWord <= len(literals); done += perWord {
		for i := range streams {
			b := &streams[i]
			if b.overrun() {
				return false
			}
			b.position -= t.decodeWord(wordBelow(b.in, b.position), (*[perWord]byte)(literals[i*quarter+done:]))
		}
	}
	for i, b := range streams {
		if 3*quarter > len(literals) || !t.decodeRest(b, literals[i*quarter+done:min((i+1)*quarter, len(literals))]) {
			return false
		}
	}
	return true
}

// decodeWord returns how many bits it used.
func (t *huffmanTable) decodeWord(word uint64, literals *[wordBits / maxCodeBits]byte) int {
	word |= 1 // a marker that rises with each shift
	for i := range literals {
		code := t.codes[word>>(64-maxCodeBits)]
		literals[i], word = code.symbol, word<<(code.length&63)
	}
	return bits.TrailingZeros64(word)
}

// decodeRest must use up the stream.
func (t *huffmanTable) decodeRest(b backwardBits, literals []byte) bool {
	for i := range literals {
		if b.overrun() {
			return false
		}
		code := t.codes[wordBelow(b.in, b.position)>>(64-maxCodeBits)]
		literals[i], b.position = code.symbol, b.position-int(code.length)
	}
	return b.position == b.start
}
