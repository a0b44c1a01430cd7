package zstd

import "math/bits"

// state is a row of a finite state entropy table: what its symbol means, and how to find the next.
type state struct {
	base      uint32 // to which extraBits of input are added
	next      uint16 // to which nextBits of input are added
	nextBits  uint8
	extraBits uint8
}

const (
	maxStateBits = 9
	maxStates    = 1 << maxStateBits
	maxSymbols   = 256
	// rare is the share of a symbol that deserves less than one state.
	rare = -1
)

type stateTable struct {
	states [maxStates]state
	bits   uint8
	set    bool
}

// alphabet is one kind of symbol.
type alphabet struct {
	symbols, maxBits int
	meaning          func(symbol uint8) (base uint32, extraBits uint8)
	// usualShares are the format's predefined distribution, over 1<<usualBits states.
	usualShares []int16
	usualBits   int
}

// read builds the table from its description.
func (t *stateTable) read(r *input, a *alphabet) bool {
	b := forwardBits{r.in, 8 * r.read}
	stateBits := 5 + b.take(4)
	if stateBits > a.maxBits {
		return false
	}
	var shares [maxSymbols]int16
	symbol := 0
	for left := 1 << stateBits; left > 0; symbol++ {
		if symbol >= a.symbols {
			return false
		}
		share := b.upTo(left+1) - 1
		shares[symbol] = int16(share)
		left -= max(share, -share)
		for more := share == 0; more; {
			zeros := b.take(2)
			symbol, more = symbol+zeros, zeros == 3
		}
	}
	r.read = (b.position + 7) / 8
	t.build(shares[:symbol], stateBits, a)
	return !r.overrun()
}

// upTo reads a number from 0 to most, of which the smallest take a bit less.
func (b *forwardBits) upTo(most int) int {
	width := bits.Len(uint(most))
	short, half := 1<<width-1-most, 1<<(width-1)
	if b.peek(width-1) < short {
		return b.take(width - 1)
	}
	value := b.take(width)
	if value >= half {
		value -= short
	}
	return value
}

// build takes shares that add up to the number of states.
func (t *stateTable) build(shares []int16, stateBits int, a *alphabet) {
	size := 1 << stateBits
	var symbols [maxStates]uint8
	common := size
	for symbol, share := range shares {
		if share == rare {
			common--
			symbols[common] = uint8(symbol)
		}
	}
	var counters [maxSymbols]uint16
	var meanings [maxSymbols]state
	position, stride := 0, size/2+size/8+3
	for symbol, share := range shares {
		counters[symbol] = uint16(max(share, 1))
		meanings[symbol].base, meanings[symbol].extraBits = a.meaning(uint8(symbol))
		for range share {
			symbols[position] = uint8(symbol)
			for position = (position + stride) & (size - 1); position >= common; {
				position = (position + stride) & (size - 1)
			}
		}
	}
	for i, symbol := range symbols[:size] {
		counter := counters[symbol]
		counters[symbol]++
		nextBits := uint8(stateBits + 1 - bits.Len16(counter))
		t.states[i] = state{meanings[symbol].base, counter<<nextBits - uint16(size), nextBits, meanings[symbol].extraBits}
	}
	t.bits, t.set = uint8(stateBits), true
}

// choose sets the table in the way that a block's header says.
func (t *stateTable) choose(r *input, mode uint64, a *alphabet) bool {
	const predefined, oneSymbol, described = 0, 1, 2
	switch mode {
	case predefined:
		t.build(a.usualShares, a.usualBits, a)
	case oneSymbol:
		symbol := r.number(1)
		base, extraBits := a.meaning(uint8(symbol))
		t.states[0], t.bits, t.set = state{base: base, extraBits: extraBits}, 0, symbol < uint64(a.symbols)
	case described:
		return t.read(r, a)
	}
	return t.set
}

func (t *stateTable) first(b *backwardBits) *state { return &t.states[b.take(t.bits)%maxStates] }

func (t *stateTable) after(s *state, input uint32) *state {
	return &t.states[(uint32(s.next)+input)%maxStates]
}
