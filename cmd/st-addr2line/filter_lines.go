package main

import "bytes"

// logSplitter finds the ends of a log's lines, which are LF, or a run of CRs with or without LF.
// It keeps only the end of a line that is too long, since a frame may follow any prefix.
type logSplitter struct {
	textDecoder
	// partial is the text of a line that earlier reads began.
	partial []byte
	// afterCR is set if that text has ended, but an LF may yet follow.
	afterCR bool
}

// split calls found with the UTF-8 text of each line that ends in data, the offset after its end,
// and the kind of that end. Data holds whole units.
func (s *logSplitter) split(data []byte, found func(line []byte, limit int, end string)) {
	marks := s.marks(data)
	at, nextCR, nextLF := 0, -1, -1
	for at < len(marks) {
		var line []byte
		if !s.afterCR {
			nextCR, nextLF = indexFrom(marks, at, nextCR, '\r'), indexFrom(marks, at, nextLF, '\n')
			stop := min(nextCR, nextLF)
			if line, at = data[at*s.width:stop*s.width], stop; at < len(marks) && marks[at] == '\r' {
				s.afterCR = true
			}
		}
		for at < len(marks) && marks[at] == '\r' {
			at++
		}
		if at == len(marks) {
			s.keep(line)
			return
		}
		end := "\r"
		if marks[at] == '\n' {
			if at, end = at+1, "\n"; s.afterCR {
				end = "\r\n"
			}
		}
		found(s.finish(line), at*s.width, end)
	}
}

// indexFrom returns the next place of c, or the length of text. It searches only if known is passed.
func indexFrom(text []byte, from, known int, c byte) int {
	if known >= from {
		return known
	}
	if at := bytes.IndexByte(text[from:], c); at >= 0 {
		return from + at
	}
	return len(text)
}

// marks returns a byte for each unit, which is the same for CR and LF.
func (s *logSplitter) marks(data []byte) []byte {
	if s.width <= 1 {
		return data
	}
	marks := make([]byte, len(data)/s.width)
	for i := range marks {
		marks[i] = byte(min(uint32(s.unit(data[i*s.width:])), ' '))
	}
	return marks
}

func (s *logSplitter) keep(text []byte) {
	if s.partial = append(s.partial, text...); len(s.partial) > 2*maxLine {
		s.partial = append(s.partial[:0], s.partial[len(s.partial)-maxLine:]...)
	}
}

// finish returns the whole line of which text is the rest.
func (s *logSplitter) finish(text []byte) []byte {
	if len(s.partial) > 0 {
		s.keep(text)
		text = s.partial
	}
	s.partial, s.afterCR = nil, false
	if text = text[max(len(text)-maxLine, 0):]; s.width > 1 {
		return s.appendDecoded(make([]byte, 0, len(text)/s.width), text)
	}
	return text
}
