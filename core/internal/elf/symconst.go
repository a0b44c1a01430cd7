package elf

import "libstuwx/core/internal/model"

func symbolType(r symbolRecord, where region) uint8 {
	local := r.binding == bindLocal
	switch {
	case r.kind == symbolFile:
		return model.StFile
	case r.kind == symbolSection:
		return model.StLocal
	case r.isFunction() && local:
		return model.StStaticProc
	case r.isFunction():
		return model.StProc
	case r.kind == symbolNoType && where != regionNone:
		return model.StLabel
	case local:
		return model.StStatic
	}
	return model.StGlobal
}

func symbolClass(r symbolRecord, where region) uint8 {
	switch {
	case where != regionNone:
		return [...]uint8{regionCode: model.ScText, regionReadOnly: model.ScRData, regionData: model.ScData, regionBSS: model.ScBss}[where]
	case r.place == indexUndefined && r.kind == symbolTLS:
		return model.ScTLSUndefined
	case r.place == indexUndefined:
		return model.ScUndefined
	case r.place == indexCommon:
		return model.ScCommon
	case r.kind == symbolTLS && r.section != nil && r.section.name == ".tbss":
		return model.ScTLSBss
	case r.kind == symbolTLS:
		return model.ScTLSData
	case r.kind == symbolFile:
		return model.ScText
	case r.section != nil:
		return model.ScInfo
	}
	return model.ScAbs
}
