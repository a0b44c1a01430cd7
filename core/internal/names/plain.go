package names

import "strings"

// IsPlain reports, at a glance, that Demangle leaves a name alone whatever the flags. False does not
// mean that it is mangled.
func IsPlain(name string) bool {
	name = strings.TrimPrefix(name, ".")
	return !strings.HasPrefix(name, "_Z") && !strings.HasPrefix(name, "_R") && !strings.Contains(name, separator)
}
