package names

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// The parameters of Punycode, from RFC 3492.
const (
	punyBase                           = 36
	punyLeast, punyMost                = 1, 26
	punySkew, punyDamp                 = 38, 700
	punyInitialBias, punyInitialLetter = 72, 128
)

// decodePunycode reads Rust's form of it, in which an underscore ends the ASCII letters.
func decodePunycode(text string) (string, bool) {
	const digits = "abcdefghijklmnopqrstuvwxyz0123456789"
	end := strings.LastIndexByte(text, '_')
	letters, rest := []rune(text[:max(end, 0)]), text[end+1:]
	letter, at, bias, damping := punyInitialLetter, 0, punyInitialBias, punyDamp
	for ; rest != ""; at, damping = at+1, 2 {
		delta := 0
		for weight, k := 1, punyBase; ; k += punyBase {
			if rest == "" || delta > utf8.MaxRune*len(text) {
				return "", false
			}
			digit, threshold := strings.IndexByte(digits, rest[0]), min(max(k-bias, punyLeast), punyMost)
			if digit < 0 {
				return "", false
			}
			if delta, rest = delta+digit*weight, rest[1:]; digit < threshold {
				break
			}
			weight *= punyBase - threshold
		}
		places := len(letters) + 1
		if letter, at = letter+(at+delta)/places, (at+delta)%places; letter > utf8.MaxRune {
			return "", false
		}
		letters, bias = slices.Insert(letters, at, rune(letter)), punyBias(delta/damping, places)
	}
	return string(letters), true
}

func punyBias(delta, places int) (bias int) {
	const span = punyBase - punyLeast
	for delta += delta / places; delta > span*punyMost/2; delta /= span {
		bias += punyBase
	}
	return bias + (span+1)*delta/(delta+punySkew)
}
