package main

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
)

// encoding is UTF-16 or UTF-32, as Windows tools write them, or any encoding of single bytes.
type encoding struct {
	// width is the bytes to a unit, or 0 while the first ones have not yet told.
	width     int
	bigEndian bool
}

// detect goes by a byte-order mark, or by the zero bytes around the first character. It waits for
// more input only while what has come cannot be a whole line.
func (e *encoding) detect(start []byte, ended bool) bool {
	head := [4]byte{1, 1, 1, 1}
	copy(head[:], start)
	little := head[0] == 0xff && head[1] == 0xfe || head[0] != 0 && head[1] == 0
	big := head[0] == 0xfe && head[1] == 0xff || head[0] == 0
	switch {
	case !ended && (len(start) < 2 && string(start) != "\n" || len(start) < 4 && (little || big)):
		return false
	case head == [4]byte{}: // a log that was truncated under its writer begins with a hole
		e.width = 1
	case little && head[2] == 0 && head[3] == 0 || big && head[1] == 0:
		e.width = 4
	case little || big:
		e.width = 2
	default:
		e.width = 1
	}
	e.bigEndian = big
	return true
}

// unit returns the one at the start of data.
func (e encoding) unit(data []byte) (unit rune) {
	for i, b := range data[:e.width] {
		if e.bigEndian {
			i = e.width - 1 - i
		}
		unit |= rune(b) << (8 * i)
	}
	return unit
}

// appendDecoded appends the whole units of wide text as UTF-8.
func (e encoding) appendDecoded(text, wide []byte) []byte {
	for ; len(wide) >= e.width; wide = wide[e.width:] {
		character := e.unit(wide)
		if utf16.IsSurrogate(character) && len(wide) >= 2*e.width {
			if pair := utf16.DecodeRune(character, e.unit(wide[e.width:])); pair != utf8.RuneError {
				character, wide = pair, wide[e.width:]
			}
		}
		text = utf8.AppendRune(text, character)
	}
	return text
}

// appendEncoded undoes appendDecoded.
func (e encoding) appendEncoded(wide, text []byte) []byte {
	var order binary.AppendByteOrder = binary.LittleEndian
	if e.bigEndian {
		order = binary.BigEndian
	}
	for _, character := range string(text) {
		if e.width == 4 {
			wide = order.AppendUint32(wide, uint32(character))
			continue
		}
		for _, unit := range utf16.AppendRune(make([]uint16, 0, 2), character) {
			wide = order.AppendUint16(wide, unit)
		}
	}
	return wide
}

// textDecoder turns text, in whatever pieces it arrives, into UTF-8.
type textDecoder struct {
	encoding
	pending, decoded []byte
}

// whole returns the units that input completes, and keeps the bytes left over until the end.
func (d *textDecoder) whole(input []byte, ended bool) []byte {
	if len(d.pending) > 0 {
		input = append(d.pending, input...)
	}
	length := len(input)
	if d.width == 0 && !d.detect(input, ended) {
		length = 0
	} else if !ended {
		length -= length % d.width
	}
	d.pending = bytes.Clone(input[length:])
	return input[:length]
}

func (d *textDecoder) decode(input []byte, ended bool) []byte {
	if input = d.whole(input, ended); d.width <= 1 {
		return input
	}
	d.decoded = d.appendDecoded(d.decoded[:0], input)
	return d.decoded
}
