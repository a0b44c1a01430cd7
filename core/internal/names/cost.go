package names

import (
	"strings"

	"github.com/ianlancetaylor/demangle"
)

// The Itanium demangler cannot be interrupted, and three things make its work exponential in the
// length of a name. Each is estimated beforehand.
const (
	maxNodes       = 1 << 17 // in a name's tree, counting shared ones each time
	fewReferences  = 10      // so many back references are harmless even if each doubles the tree
	maxLambdaPaths = 1 << 16
)

// parseAffordably is parse for a name of any cost.
func parseAffordably(name string) (demangle.AST, error) {
	trial, err := cheapTwin(name)
	if err == nil && trial != name {
		_, err = parse(trial)
	}
	if err != nil {
		return nil, err
	}
	return parse(name)
}

// cheapTwin returns a name of the same shape and length that is safe to parse.
func cheapTwin(name string) (string, error) {
	if len(name) > maxMangled {
		return "", errTooLong
	}
	if !conversionsAffordable(name) || !lambdasAffordable(name) {
		return "", errTooInvolved
	}
	return withSharedReferences(name), nil
}

// conversionsAffordable allows for conversion operators whose template arguments are parsed twice.
func conversionsAffordable(name string) bool {
	conversions := 0
	for rest, found := name, true; found; {
		if _, rest, found = strings.Cut(rest, "cv"); rest != "" && strings.IndexByte("ACDGKMOPRSTUVr", rest[0]) >= 0 {
			conversions++
		}
	}
	return len(name)*len(name) <= maxMangled*maxMangled>>min(conversions, strings.Count(name, "_I"))
}

// lambdasAffordable allows for lambdas that take earlier lambdas, which are visited every time.
func lambdasAffordable(name string) bool {
	paths := 1
	for rest, found := name, true; found && paths <= maxLambdaPaths; {
		_, rest, found = strings.Cut(rest, "Ul")
		signature, _, _ := strings.Cut(rest, "Ul")
		signature, _, _ = strings.Cut(signature, "E_")
		paths *= max(1, countIndexes(signature, 'S'))
	}
	return paths <= maxLambdaPaths
}

// withSharedReferences allows for back references, which are copied if they hold a template
// parameter and shared otherwise. So the tree is measured with class names for the parameters.
func withSharedReferences(name string) string {
	first := 0
	for first < len(name) && indexLength(name[first:], 'T') == 0 {
		first += max(1, indexLength(name[first:], 'S'))
	}
	if countIndexes(name[first:], 'S') <= fewReferences {
		return name
	}
	trial := []byte(name)
	for i := first; i < len(name); i++ {
		length := indexLength(name[i:], 'S')
		if length == 0 && !startsIdentifier(name, i) {
			// The stand-in is as long, so it does no harm inside an identifier.
			if length = indexLength(name[i:], 'T'); length > 0 {
				trial[i] = '0' + byte(length-1)
				copy(trial[i+1:i+length], "xxx")
			}
		}
		i += max(length-1, 0)
	}
	return string(trial)
}

// startsIdentifier guesses whether the digits before name[at] are a length, and not the end of
// an identifier such as 4vec3.
func startsIdentifier(name string, at int) bool {
	if !isDigit(name[at-1]) {
		return false
	}
	for start := at - 2; start > 0 && at-start < 100; start-- {
		length := at - start
		if name[start-1] == '0'+byte(length%10) && (length < 10 || start > 1 && name[start-2] == '0'+byte(length/10)) {
			return false
		}
	}
	return true
}

// indexLength returns the length of the back reference (S_, S1A_) or template parameter (T_, T0_)
// that text starts with, or 0.
func indexLength(text string, kind byte) int {
	const longest = len("S123_")
	if text[0] != kind {
		return 0
	}
	for i := 1; i < min(len(text), longest); i++ {
		if c := text[i]; c == '_' {
			return i + 1
		} else if !isDigit(c) && (kind != 'S' || !isUpper(c)) {
			break
		}
	}
	return 0
}

func countIndexes(text string, kind byte) int {
	count := 0
	for i := range len(text) {
		if indexLength(text[i:], kind) > 0 {
			count++
		}
	}
	return count
}

func smallEnough(tree demangle.AST) bool {
	nodes := 0
	tree.Traverse(func(demangle.AST) bool {
		nodes++
		return nodes <= maxNodes
	})
	return nodes <= maxNodes
}
