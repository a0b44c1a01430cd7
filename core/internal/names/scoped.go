package names

import "strings"

// Qualify returns a plain name behind the names of the scopes around it, outermost first, in the
// form that flags ask for.
func Qualify(scopes []string, name string, flags Flags) string {
	var text strings.Builder
	for _, scope := range scopes {
		text.WriteString(withDetails(scope, flags))
		text.WriteString("::")
	}
	if text.WriteString(withDetails(name, flags)); text.String() == name {
		return name
	}
	return finish(text.String(), name, flags)
}

// withDetails drops the template arguments that end a name, unless flags want them.
func withDetails(name string, flags Flags) string {
	if flags&NoTemplateDetails == 0 || !strings.HasSuffix(name, ">") {
		return name
	}
	// The brackets of operator<< and the like are part of the name.
	start := 1
	for _, operator := range [...]string{"operator<=>", "operator<<", "operator<"} {
		if strings.HasPrefix(name, operator) {
			start = len(operator)
			break
		}
	}
	if open := strings.IndexByte(name[start:], '<'); open >= 0 {
		return strings.TrimSuffix(name[:start+open], " ")
	}
	return name
}
