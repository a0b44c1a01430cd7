package libst

// #include <cmplrs/demangle_string.h>
import "C"

import (
	"strings"

	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
)

// demangleWords replaces each mangled word, and keeps the blanks between them. It gives up on a
// text that reaches limit.
func demangleWords(text string, flags core.NameFlags, limit int) (_ string, recognized bool) {
	var shown strings.Builder
	for text != "" && shown.Len() < limit {
		end := strings.IndexAny(text, " \t\r\n")
		if end < 0 {
			end = len(text)
		}
		word := text[:max(end, 1)]
		demangled, mangled := core.Demangle(word, flags|core.ShowDemangled)
		if flags&core.ShowDemangled == 0 {
			demangled = word
		}
		shown.WriteString(demangled)
		text, recognized = text[len(word):], recognized || mangled
	}
	return shown.String(), recognized
}

// It writes out only if the result is MLD_SOMETHING_RECOGNIZED.
//
//export go_demangle_string
func go_demangle_string(in, out *C.char, size, flags C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.MLD_ERROR)
	text, recognized := demangleWords(C.GoString(in), core.NameFlags(flags), int(size))
	switch {
	case len(text) >= int(size):
		return C.MLD_INADEQUATE_ARRAY_SIZE
	case !recognized:
		return C.MLD_NOTHING_RECOGNIZED
	}
	_, _ = copyToBuffer(out, size, text)
	return C.MLD_SOMETHING_RECOGNIZED
}
