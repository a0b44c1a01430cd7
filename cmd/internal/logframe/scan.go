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
func isBlank(c byte) bool  { return c == ' ' || c == '\t' }
func isInName(c byte) bool { return isDigit(c) || c|0x20-'a' < 26 || c == '_' || c == '.' || c == '$' }

// isHex has no branch, since one on digit or letter could not be predicted.
func isHex(c byte) bool { return min(uint32(c-'0')*6, uint32(c|0x20-'a')*10) < 60 }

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
	value, length := LeadingHex(s.rest)
	s.rest = s.rest[length:]
	s.failed = s.failed || length == 0 || len(s.rest) > 0 && isHex(s.rest[0])
	return value
}

// LeadingHex reads as many hexadecimal digits as fit in a number. With strconv in its place a run
// of many plain addresses takes 6% longer.
func LeadingHex(text []byte) (value uint64, length int) {
	for ; length < len(text) && value>>60 == 0 && isHex(text[length]); length++ {
		value = value<<4 | uint64(text[length]&15+text[length]>>6*9)
	}
	return value, length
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
