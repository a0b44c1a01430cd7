package logframe

import "bytes"

// scanner reads from left to right. After a mismatch it stays failed, so a form is checked once.
type scanner struct {
	rest   []byte
	failed bool
}

func hasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

func hasSuffix(text []byte, suffix string) bool {
	return len(text) >= len(suffix) && string(text[len(text)-len(suffix):]) == suffix
}

func contains(text []byte, part string) bool { return bytes.Contains(text, []byte(part)) }

func isDigit(c byte) bool  { return c-'0' < 10 }
func isHex(c byte) bool    { return isDigit(c) || c|0x20-'a' < 6 }
func isBlank(c byte) bool  { return c == ' ' || c == '\t' }
func isInName(c byte) bool { return isDigit(c) || c|0x20-'a' < 26 || c == '_' || c == '.' || c == '$' }

// accept passes over text if that comes next.
func (s *scanner) accept(text string) bool {
	if !hasPrefix(s.rest, text) {
		return false
	}
	s.rest = s.rest[len(text):]
	return true
}

func (s *scanner) expect(text string) { s.failed = !s.accept(text) || s.failed }

func (s *scanner) run(of func(byte) bool) (run []byte) {
	length := 0
	for length < len(s.rest) && of(s.rest[length]) {
		length++
	}
	run, s.rest = s.rest[:length], s.rest[length:]
	return run
}

// hex reads a number that has no 0x.
func (s *scanner) hex() (value uint64) {
	digits := s.run(isHex)
	for _, c := range digits {
		value = value<<4 | uint64(c&15+c>>6*9)
	}
	s.failed = s.failed || len(digits) == 0 || len(digits) > 16
	return value
}

// number reads what %#x prints, which has no 0x for zero.
func (s *scanner) number() uint64 {
	if s.accept("0x") {
		return s.hex()
	}
	s.expect("0")
	return 0
}

// cutRun splits the longest run of some kind from the end of text.
func cutRun(text []byte, of func(byte) bool) (before, run []byte) {
	start := len(text)
	for start > 0 && of(text[start-1]) {
		start--
	}
	return text[:start], text[start:]
}
