package main

import (
	"bytes"
	"unicode/utf8"
)

// textDecoder turns UTF-16 and UTF-32, as Windows tools write them, into UTF-8. It knows them by
// a byte-order mark, or by the zero bytes around the first character.
type textDecoder struct {
	// width is the bytes to a character, or 0 while the first ones have not yet told.
	width     int
	bigEndian bool
	pending   []byte
	decoded   []byte
}

func (d *textDecoder) decode(input []byte, ended bool) []byte {
	if len(d.pending) > 0 {
		input = append(d.pending, input...)
	}
	if d.width == 0 && !d.detect(input, ended) {
		d.pending = bytes.Clone(input)
		return nil
	}
	if d.pending = nil; d.width == 1 {
		return input
	}
	d.decoded = d.decoded[:0]
	for ; len(input) >= d.width; input = input[d.width:] {
		var character rune
		for i, b := range input[:d.width] {
			if d.bigEndian {
				i = d.width - 1 - i
			}
			character |= rune(b) << (8 * i)
		}
		d.decoded = utf8.AppendRune(d.decoded, character)
	}
	d.pending = bytes.Clone(input)
	return d.decoded
}

// detect waits for more input only while what has come cannot be a whole line.
func (d *textDecoder) detect(start []byte, ended bool) bool {
	head := [4]byte{1, 1, 1, 1}
	copy(head[:], start)
	little := head[0] == 0xff && head[1] == 0xfe || head[0] != 0 && head[1] == 0
	big := head[0] == 0xfe && head[1] == 0xff || head[0] == 0
	switch {
	case !ended && (len(start) < 2 || len(start) < 4 && (little || big)):
		return false
	case little && head[2] == 0 && head[3] == 0 || big && head[1] == 0:
		d.width = 4
	case little || big:
		d.width = 2
	default:
		d.width = 1
	}
	d.bigEndian = big
	return true
}
