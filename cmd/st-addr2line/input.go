package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode"
)

// request is one address to answer, or the place of a line that was none.
type request struct {
	address uint64
	valid   bool
}

const (
	// maxBatch bounds the memory that answers take before they are printed.
	maxBatch = 1 << 12
	// maxLine is how much of a line is kept; a longer one is no address.
	maxLine = 4096
)

// parseAddress reads a hexadecimal number, with or without 0x. Blank text is no request at all.
func parseAddress(text []byte) (r request, blank bool) {
	if n := len(text); n == 0 || text[0] <= ' ' || text[0] > '~' || text[n-1] <= ' ' || text[n-1] > '~' {
		const byteOrderMark, zeroWidthSpace, dosEndOfFile = '\ufeff', '\u200b', 0x1a
		text = bytes.TrimFunc(text, func(r rune) bool {
			return unicode.IsSpace(r) || r == byteOrderMark || r == zeroWidthSpace || r == dosEndOfFile
		})
		if len(text) == 0 {
			return request{}, true
		}
	}
	address, length := leadingAddress(text)
	if length < len(text) {
		return request{}, false
	}
	return request{address, true}, false
}

// leadingAddress reads as much of text as makes an address.
func leadingAddress(text []byte) (address uint64, length int) {
	// A table, because a branch on digit or letter cannot be predicted.
	const firstDigit, values = '0', "\x00\x01\x02\x03\x04\x05\x06\x07\x08\x09-------\x0a\x0b\x0c\x0d\x0e\x0f" +
		"--------------------------\x0a\x0b\x0c\x0d\x0e\x0f"
	start := 0
	if len(text) > 2 && text[0] == '0' && text[1]|0x20 == 'x' {
		start = 2
	}
	for length = start; length < len(text) && address>>60 == 0; length++ {
		at := int(text[length] - firstDigit)
		if at >= len(values) || values[at] == '-' {
			break
		}
		address = address<<4 | uint64(values[at])
	}
	if length == start {
		return 0, 0
	}
	return address, length
}

func argumentRequests(arguments []string, warn func(string, ...any)) (requests []request) {
	for _, argument := range arguments {
		r, _ := parseAddress([]byte(argument))
		if !r.valid {
			warn("argument %q is not a hexadecimal address", argument)
		}
		requests = append(requests, r)
	}
	return requests
}

// lineSplitter turns text, in whatever pieces it arrives, into requests.
type lineSplitter struct {
	warn     func(string, ...any)
	requests []request
	partial  []byte
	number   int
	afterCR  bool
}

// split takes lines ended by LF, CR or both, up to a batch, and returns the text left over.
func (s *lineSplitter) split(text []byte) []byte {
	for len(text) > 0 && len(s.requests) < maxBatch {
		if s.afterCR && text[0] == '\n' {
			text, s.afterCR = text[1:], false
			continue
		}
		address, end := leadingAddress(text)
		if end > 0 && end < min(len(text), maxLine) && text[end] == '\n' && len(s.partial) == 0 { // a clean line
			s.requests = append(s.requests, request{address, true})
			s.number, s.afterCR, text = s.number+1, false, text[end+1:]
			continue
		}
		for end < len(text) && text[end] != '\n' && text[end] != '\r' {
			end++
		}
		line := text[:min(end, maxLine+1)]
		if len(s.partial) > 0 || end == len(text) {
			s.partial = append(s.partial, line[:min(len(line), maxLine+1-len(s.partial))]...)
			line = s.partial
		}
		if s.afterCR = false; end == len(text) {
			return nil
		}
		s.endLine(line)
		text, s.afterCR = text[end+1:], text[end] == '\r'
	}
	return text
}

func (s *lineSplitter) endLine(line []byte) {
	s.number++
	s.partial = s.partial[:0]
	r, blank := parseAddress(line)
	if len(line) > maxLine {
		r, blank = request{}, false
	}
	if blank {
		return
	}
	if !r.valid {
		s.warn("line %d: %.80q is not a hexadecimal address", s.number, line)
	}
	s.requests = append(s.requests, r)
}

// readRequests answers whatever one read brings before it reads again. So a program at the other
// end of a pipe gets each answer at once, and waiting input is answered in bulk.
func readRequests(in io.Reader, warn func(string, ...any), answer func([]request) error) error {
	buffer := make([]byte, 16*maxBatch)
	lines := lineSplitter{warn: warn, requests: make([]request, 0, maxBatch)}
	var decoder textDecoder
	for {
		n, readErr := in.Read(buffer)
		ended := readErr != nil
		for text, more := decoder.decode(buffer[:n], ended), true; more; more = len(text) > 0 {
			if text = lines.split(text); ended && len(text) == 0 && len(lines.partial) > 0 {
				lines.endLine(lines.partial)
			}
			if err := answer(lines.requests); err != nil {
				return err
			}
			lines.requests = lines.requests[:0]
		}
		if errors.Is(readErr, io.EOF) {
			return nil
		} else if ended {
			return fmt.Errorf("standard input: %w", readErr)
		}
	}
}
