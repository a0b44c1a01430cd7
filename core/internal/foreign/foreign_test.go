package foreign

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"libstuwx/core/status"
)

func TestRefusalsNameTheFormat(t *testing.T) {
	const unknown = "not an ELF or eCOFF file"
	for start, want := range map[string]string{
		"\x01\x60": "MIPS eCOFF", "\x62\x01": "MIPS eCOFF", "\x60\x01": "MIPS eCOFF", "\x01\x63": "MIPS eCOFF",
		"\x66\x01": "MIPS eCOFF", "\x01\x40": "MIPS eCOFF", "\x42\x01": "MIPS eCOFF", "\x8f\x01": "ucode",
		"\x02\x10\x01\x08": "SOM", "\x02\x0b\x01\x06": "SOM", "\x02\x14\x01\x0e": "SOM", "\x02\x10\x06\x19": "SOM",
		"\xfe\xed\xfa\xce": "Mach-O", "\xcf\xfa\xed\xfe": "Mach-O", "\xca\xfe\xba\xbe\x00\x00\x00\x02": "Mach-O",
		"MZ\x90": "PE", "\x64\x86": "PE", "\x4c\x01": "PE",
		"\x01\xdf": "XCOFF", "\x01\xf7": "XCOFF", "<bigaf>\n": "XCOFF",
		"\xca\xfe\xba\xbe\x00\x00\x00\x34": unknown, "\x02\x10\x00\x00": unknown, "#!/bin/sh": unknown,
	} {
		err := Refusal([]byte(start + strings.Repeat("\x00", 128)))
		assert.ErrorContains(t, err, want, "%q", start)
		assert.Equal(t, status.File, status.Of(err))
	}
	assert.ErrorContains(t, Refusal([]byte("MZ")), unknown)
	assert.ErrorContains(t, Refusal(nil), "empty")
}
