// Package sourcepath handles the paths that debugging information records. They are those of the
// machine that built the file, which may have run Windows.
package sourcepath

import (
	"path"
	"strings"
)

func isSeparator(c byte) bool { return c == '/' || c == '\\' }

// IsAbs reports whether a path begins at a root, a drive (C:\ or C:/) or a server (\\host).
func IsAbs(name string) bool { return name != "" && isSeparator(name[0]) || hasDrive(name) }

// hasDrive is false for a:b.c, which on any other system is a file's name.
func hasDrive(name string) bool {
	return len(name) >= 2 && name[1] == ':' && name[0]|0x20-'a' < 26 && (len(name) == 2 || isSeparator(name[2]))
}

// Join appends the pieces of a path to an empty buffer, with slashes between them. An absolute
// piece discards those before it. No "." or ".." is removed, but where a build has mapped its
// directory to "." or below, and so put that before a later piece too, it is not said twice.
func Join(joined []byte, pieces [3]string) []byte {
	for _, piece := range pieces {
		if piece == "" {
			continue
		}
		if IsAbs(piece) || len(joined) > 0 && piece[0] == '.' && joined[0] == '.' && repeatsPrefix(string(joined), piece) {
			joined = joined[:0]
		}
		if len(joined) > 0 && !isSeparator(joined[len(joined)-1]) {
			joined = append(joined, '/')
		}
		joined = append(joined, piece...)
	}
	return joined
}

func repeatsPrefix(prefix, piece string) bool {
	rest, repeats := strings.CutPrefix(piece, prefix)
	return repeats && (rest == "" || isSeparator(rest[0])) && (prefix == "." || isSeparator(prefix[1]))
}

// Slashed returns a path with slashes for its backslashes.
func Slashed(name string) string { return strings.ReplaceAll(name, `\`, "/") }

// Base returns what follows the last separator.
func Base(name string) string { return name[strings.LastIndexAny(name, `/\`)+1:] }

// EndsIn reports whether ending is a path or its last components, whichever separators either has.
func EndsIn(name, ending string) bool {
	if !strings.HasSuffix(name, Base(ending)) {
		return false
	}
	rest, ok := strings.CutSuffix(path.Clean(Slashed(name)), path.Clean(Slashed(ending)))
	return ok && (rest == "" || strings.HasSuffix(rest, "/"))
}
