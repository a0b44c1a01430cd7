// Package escape keeps the names and paths that come from a file from being anything but text.
// It stands in for encoding/json, which works at start-up and passes DEL and the C1 controls.
package escape

import (
	"fmt"
	"io"
	"unicode/utf8"
)

const hexDigits = "0123456789abcdef"

// isControl includes the characters that reorder a line or break it.
func isControl(r rune) bool {
	return r < ' ' || 0x7f <= r && r <= 0x9f || 0x2028 <= r && r <= 0x202e || 0x2066 <= r && r <= 0x2069
}

// isPrintableASCII tests eight bytes at a time, since nearly every name passes.
func isPrintableASCII(text string) bool {
	const ones = 0x0101010101010101
	var outside uint64
	if len(text) < 8 {
		for i := range len(text) {
			outside |= uint64((text[i] - ' ') | (text[i] + 1))
		}
		return outside&0x80 == 0
	}
	for rest := text; len(rest) > 8; rest = rest[8:] {
		word := firstWord(rest)
		outside |= (word - ' '*ones) | (word + ones)
	}
	word := firstWord(text[len(text)-8:])
	return (outside|(word-' '*ones)|(word+ones))&(0x80*ones) == 0
}

func firstWord(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// AppendText appends text with each byte of a control character spelled as \xNN. Other bytes stay
// as they are, UTF-8 or not.
func AppendText(out []byte, text string) []byte {
	if isPrintableASCII(text) {
		return append(out, text...)
	}
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if size == 1 {
			r = rune(text[0])
		}
		for _, b := range []byte(text[:size]) {
			if isControl(r) {
				out = append(out, '\\', 'x', hexDigits[b>>4], hexDigits[b&15])
			} else {
				out = append(out, b)
			}
		}
		text = text[size:]
	}
	return out
}

// Text is AppendText for a string alone.
func Text(text string) string { return string(AppendText(nil, text)) }

// AppendJSON appends text as a JSON string. A byte that is not UTF-8 becomes U+FFFD.
func AppendJSON(out []byte, text string) []byte {
	out = append(out, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case isControl(r):
			out = append(out, '\\', 'u', hexDigits[r>>12], hexDigits[r>>8&15], hexDigits[r>>4&15], hexDigits[r&15])
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return append(out, '"')
}

// Warner returns a function that prints a message as one line of text, after the command's name.
func Warner(messages io.Writer, command string) func(format string, values ...any) {
	return func(format string, values ...any) {
		line := AppendText([]byte(command+": "), fmt.Sprintf(format, values...))
		_, _ = messages.Write(append(line, '\n')) // there is nowhere else to complain
	}
}
