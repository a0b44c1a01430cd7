package dwarf

import "libstuwx/core/internal/model"

// classicLanguage maps a DW_LANG code.
func classicLanguage(language uint16) uint8 {
	switch language {
	case 0x01, 0x02, 0x0c, 0x1d, 0x2c, 0x3e:
		return model.LangC
	case 0x04, 0x11, 0x19, 0x1a, 0x21, 0x2a, 0x2b, 0x3a:
		return model.LangCxx
	case 0x07:
		return model.LangFortran
	case 0x08, 0x0e, 0x22, 0x23, 0x2d, 0x3f:
		return model.LangFortran90
	case 0x31, 0x8001:
		return model.LangAssembler
	case 0x09:
		return model.LangPascal
	case 0x03, 0x0d, 0x2e, 0x2f:
		return model.LangAda
	case 0x05, 0x06:
		return model.LangCobol
	case 0x0f:
		return model.LangPL1
	case 0x25:
		return model.LangBliss
	}
	return model.LangNil
}

func manglesNames(language uint16) bool {
	const rust = 0x1c
	return language == rust || classicLanguage(language) == model.LangCxx
}
