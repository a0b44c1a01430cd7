package main

import (
	"bytes"
	"strconv"
	"unicode"

	"libstuwx/cmd/internal/logframe"
)

// request is one address to answer, or the place of a line that was none.
type request struct {
	address uint64
	kind    requestKind
}

// requestKind is 0 where there is no address.
type requestKind uint8

const (
	// number is an address, or an offset in the section or file if the options say so.
	number requestKind = iota + 1
	// linkAddress comes from a symbol, and is an address whatever the options.
	linkAddress
)

// requestParser reads the addresses and symbols of one module.
type requestParser struct {
	module *module
	gnu    bool
	warn   func(string, ...any)
}

const notARequest = "is not a hexadecimal address, nor a symbol of the file"

func (p requestParser) arguments(arguments []string) (requests []request) {
	for _, argument := range arguments {
		r, ok := p.parse(trimBlanks([]byte(argument)))
		if !ok {
			p.warn("argument %q %s", argument, notARequest)
		}
		requests = append(requests, r)
	}
	return requests
}

func trimBlanks(text []byte) []byte {
	const byteOrderMark, zeroWidthSpace, dosEndOfFile = '\ufeff', '\u200b', 0x1a
	return bytes.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == byteOrderMark || r == zeroWidthSpace || r == dosEndOfFile
	})
}

// parse reports whether text, which has no blanks around it, made sense.
func (p requestParser) parse(text []byte) (_ request, ok bool) {
	if string(text) == "," || string(text) == "-1" { // the end marks of perf and asan_symbolize
		return request{}, true
	}
	if p.gnu {
		return p.gnuRequest(text), true
	}
	if address, length := leadingAddress(text); length == len(text) {
		return request{address, number}, length > 0
	}
	name, offset, hasOffset := cutOffset(text)
	distance, length := leadingOffset(offset)
	if isDigit(text[0]) || hasOffset && (length == 0 || length < len(offset)) {
		return request{}, false
	}
	start, ok := p.module.addressOf(string(name))
	if !ok {
		return request{}, false
	}
	return request{start + distance, linkAddress}, true
}

// cutOffset splits at the last plus sign, unless that belongs to the name of an operator.
func cutOffset(text []byte) (name, offset []byte, found bool) {
	at := bytes.LastIndexByte(text, '+')
	if at < 0 || bytes.IndexByte(text[at:], '(') >= 0 {
		return text, nil, false
	}
	return bytes.TrimSpace(text[:at]), bytes.TrimSpace(text[at+1:]), true
}

// leadingOffset reads as much of text as makes a number in C.
func leadingOffset(text []byte) (offset uint64, length int) {
	for end := 1; end <= min(len(text), len("-01777777777777777777777")); end++ {
		if value, err := strconv.ParseInt(string(text[:end]), 0, 64); err == nil {
			offset, length = uint64(value), end
		}
	}
	return offset, length
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// leadingAddress reads as much of text as makes an address.
func leadingAddress(text []byte) (address uint64, length int) {
	if len(text) > 2 && text[0] == '0' && text[1]|0x20 == 'x' {
		if address, length = logframe.LeadingHex(text[2:]); length > 0 {
			return address, 2 + length
		}
	}
	return logframe.LeadingHex(text)
}
