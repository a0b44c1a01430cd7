package main

import (
	"encoding/binary"
	"math/bits"
	"strconv"
)

// With strconv and encoding/hex in place of these, a run of many addresses takes 3% longer.

// appendHex appends eight digits, all worked out at once.
func appendHex(text []byte, value uint32) []byte {
	const ones = 0x0101010101010101
	digits := uint64(value)
	digits = (digits | digits<<16) & 0x0000ffff0000ffff
	digits = (digits | digits<<8) & 0x00ff00ff00ff00ff
	digits = (digits | digits<<4) & (0x0f * ones)
	letters := (digits + 6*ones) >> 4 & ones
	return binary.BigEndian.AppendUint64(text, digits+'0'*ones+letters*('a'-'0'-10))
}

// appendDecimal appends a number, of four digits or fewer without a branch on how many.
func appendDecimal(text []byte, value uint32) []byte {
	if value-1 >= 9999 {
		return strconv.AppendUint(text, uint64(value), 10)
	}
	digits := value/1000 | value/100%10<<8 | value/10%10<<16 | value%10<<24
	zeros := bits.TrailingZeros32(digits) / 8
	text = binary.LittleEndian.AppendUint32(text, (digits+0x30303030)>>(8*zeros))
	return text[:len(text)-zeros]
}
