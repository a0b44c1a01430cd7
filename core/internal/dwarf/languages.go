package dwarf

// The lang* values of symconst.h that DWARF has a counterpart for.
const (
	langC         = 0
	langPascal    = 1
	langFortran   = 2
	langAssembler = 3
	langNil       = 5
	langAda       = 6
	langPL1       = 7
	langCobol     = 8
	langCxx       = 12
	langFortran90 = 13
	langBliss     = 14
)

// classicLanguage maps a DW_LANG code.
func classicLanguage(language uint16) uint8 {
	switch language {
	case 0x01, 0x02, 0x0c, 0x1d, 0x2c, 0x3e:
		return langC
	case 0x04, 0x11, 0x19, 0x1a, 0x21, 0x2a, 0x2b, 0x3a:
		return langCxx
	case 0x07:
		return langFortran
	case 0x08, 0x0e, 0x22, 0x23, 0x2d, 0x3f:
		return langFortran90
	case 0x31, 0x8001:
		return langAssembler
	case 0x09:
		return langPascal
	case 0x03, 0x0d, 0x2e, 0x2f:
		return langAda
	case 0x05, 0x06:
		return langCobol
	case 0x0f:
		return langPL1
	case 0x25:
		return langBliss
	}
	return langNil
}

func manglesNames(language uint16) bool {
	const rust = 0x1c
	return language == rust || classicLanguage(language) == langCxx
}
