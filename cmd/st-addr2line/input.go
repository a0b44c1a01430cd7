package main

import (
	"errors"
	"fmt"
	"io"
)

const (
	// maxBatch bounds the memory that answers take before they are printed.
	maxBatch = 1 << 12
	// maxLine is how much of a line is kept; a longer one is no request.
	maxLine = 64 << 10
)

// lineSplitter turns text, in whatever pieces it arrives, into requests.
type lineSplitter struct {
	requestParser
	requests []request
	partial  []byte
	lines    int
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
			s.requests = append(s.requests, request{address, number})
			s.lines, s.afterCR, text = s.lines+1, false, text[end+1:]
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
	s.lines++
	s.partial = s.partial[:0]
	r, ok := request{}, s.gnu
	if len(line) <= maxLine {
		text := trimBlanks(line)
		if len(text) == 0 && !s.gnu {
			return
		}
		r, ok = s.parse(text)
	}
	if !ok {
		s.warn("line %d: %.80q %s", s.lines, line, notARequest)
	}
	s.requests = append(s.requests, r)
}

// readRequests answers whatever one read brings before it reads again. So a program at the other
// end of a pipe gets each answer at once, and waiting input is answered in bulk.
func readRequests(in io.Reader, parser requestParser, answer func([]request) error) error {
	buffer := make([]byte, 16*maxBatch)
	lines := lineSplitter{requestParser: parser, requests: make([]request, 0, maxBatch)}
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
