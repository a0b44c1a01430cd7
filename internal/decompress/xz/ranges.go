package xz

import "encoding/binary"

// odds is how likely the next bit in some context is to be 0, out of 1<<oddsBits.
type odds uint16

const (
	oddsBits  = 11
	evenOdds  = 1 << oddsBits / 2
	adaptBits = 5
)

// interval is the state of a range decoder: code lies in a range of this width.
type interval struct{ width, code uint32 }

// rangeDecoder reads zeros past the end of its input.
type rangeDecoder struct {
	interval
	in   []byte
	read int
}

func (r *rangeDecoder) start(in []byte) bool {
	const headerSize = 5
	if len(in) < headerSize || in[0] != 0 {
		return false
	}
	*r = rangeDecoder{interval{^uint32(0), binary.BigEndian.Uint32(in[1:])}, in, headerSize}
	return true
}

func (r *rangeDecoder) finished() bool { return r.widen(r.interval).code == 0 && r.read == len(r.in) }

// widen comes before each bit.
func (r *rangeDecoder) widen(i interval) interval {
	if i.width < 1<<24 {
		i.width, i.code = i.width<<8, i.code<<8
		if uint(r.read) < uint(len(r.in)) {
			i.code |= uint32(r.in[r.read])
		}
		r.read++
	}
	return i
}

// narrow decodes a bit and adapts its odds, without a branch that would be mispredicted.
func (i interval) narrow(p *odds) (_ interval, bit uint32) {
	bound := i.width >> oddsBits * uint32(*p)
	target, rest := int32(1<<oddsBits), interval{bound, i.code}
	if i.code >= bound {
		target, rest, bit = 1<<adaptBits-1, interval{i.width - bound, i.code - bound}, 1
	}
	*p += odds((target - int32(*p)) >> adaptBits)
	return rest, bit
}

func (r *rangeDecoder) isSet(p *odds) bool {
	var bit uint32
	r.interval, bit = r.widen(r.interval).narrow(p)
	return bit != 0
}

// tree decodes a number below len(nodes), a power of two, from its highest bit.
func (r *rangeDecoder) tree(nodes []odds) uint32 {
	i, node := r.interval, uint32(1)
	for bit := uint32(0); uint(node) < uint(len(nodes)); node = 2*node + bit {
		i, bit = r.widen(i).narrow(&nodes[node])
	}
	r.interval = i
	return node - uint32(len(nodes))
}

// evenBits decodes bits that have no odds.
func (r *rangeDecoder) evenBits(count uint32) (value uint32) {
	i := r.interval
	for range count {
		i = r.widen(i)
		i.width /= 2
		if value *= 2; i.code >= i.width {
			i.code, value = i.code-i.width, value+1
		}
	}
	r.interval = i
	return value
}

// literalBeside decodes a byte with odds that depend on an expected one, while their bits agree.
func (r *rangeDecoder) literalBeside(nodes *literalOdds, expected uint32) byte {
	i, node, agreeing := r.interval, uint32(1), uint32(0x100)
	for bit := uint32(0); node < 0x100; node = 2*node + bit {
		expected *= 2
		expectedBit := expected & agreeing
		i, bit = r.widen(i).narrow(&nodes[agreeing+expectedBit+node])
		agreeing &= expectedBit ^ (bit - 1)
	}
	r.interval = i
	return byte(node)
}
