package names

import (
	"math/bits"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A name of Rust's older scheme is also a valid C++ one: _ZN, counted identifiers of which the
// last is a hash, and E.
const legacyPrefix = "_ZN"

// splitLegacyRust returns the counted identifiers before the hash, and the length of the name
// without any suffix. That is 0 for a name of another kind.
func splitLegacyRust(name string) (path string, length int) {
	if !strings.HasPrefix(name, legacyPrefix) {
		return "", 0
	}
	last, end := len(legacyPrefix), len(legacyPrefix)
	for counted := countedLength(name[end:]); counted > 0; counted = countedLength(name[end:]) {
		last, end = end, end+counted
	}
	suffix, closed := strings.CutPrefix(name[end:], "E")
	if !closed || suffix != "" && !beginsSuffix(suffix[0]) || last == len(legacyPrefix) || !isRustHash(name[last:end]) {
		return "", 0
	}
	return name[len(legacyPrefix):last], end + 1
}

// isRustHash wants some variety in the digits, as GNU's tools do, lest a C++ name pass for one.
func isRustHash(counted string) bool {
	const leastVariety = 5
	digits, ok := strings.CutPrefix(counted, "17h")
	var seen uint64
	for i := range len(digits) {
		ok, seen = ok && isLowerHex(digits[i]), seen|1<<((digits[i]-'0')%64)
	}
	return ok && bits.OnesCount64(seen) >= leastVariety
}

func spellLegacyRust(path string) string {
	out := make([]byte, 0, len(path))
	for path != "" {
		length, digits := leadingCount(path)
		out = appendUnescaped(out, path[digits:][:length])
		if path = path[digits+length:]; path != "" {
			out = append(out, "::"...)
		}
	}
	return string(out)
}

// appendUnescaped leaves the rest of an identifier as it is from an escape that it does not know.
func appendUnescaped(out []byte, identifier string) []byte {
	if strings.HasPrefix(identifier, "_$") {
		identifier = identifier[1:]
	}
	for {
		plain, rest, escaped := strings.Cut(identifier, "$")
		if out = append(out, strings.ReplaceAll(plain, "..", "::")...); !escaped {
			return out
		}
		code, after, closed := strings.Cut(rest, "$")
		letter, known := unescapeRust(code)
		if !closed || !known {
			return append(out, identifier[len(plain):]...)
		}
		out, identifier = utf8.AppendRune(out, letter), after
	}
}

func unescapeRust(code string) (rune, bool) {
	for i, named := range [...]string{"SP", "BP", "RF", "LT", "GT", "LP", "RP", "C"} {
		if code == named {
			return rune("@*&<>(),"[i]), true
		}
	}
	digits, numbered := strings.CutPrefix(code, "u")
	value, err := strconv.ParseUint(digits, 16, 21)
	return rune(value), numbered && err == nil && utf8.ValidRune(rune(value)) && !unicode.IsControl(rune(value))
}
