package elf

// The symbol types and storage classes of symconst.h that ELF has a counterpart for.
const (
	stGlobal     = 1
	stStatic     = 2
	stLocal      = 4
	stLabel      = 5
	stProc       = 6
	stFile       = 11
	stStaticProc = 14

	scText         = 1
	scData         = 2
	scBss          = 3
	scAbs          = 5
	scUndefined    = 6
	scTLSUndefined = 9
	scInfo         = 11
	scRData        = 15
	scCommon       = 17
	scTLSData      = 30
	scTLSBss       = 31
)

func symbolType(r symbolRecord, where region) uint8 {
	local := r.binding == bindLocal
	switch {
	case r.kind == symbolFile:
		return stFile
	case r.kind == symbolSection:
		return stLocal
	case r.isFunction() && local:
		return stStaticProc
	case r.isFunction():
		return stProc
	case r.kind == symbolNoType && where != regionNone:
		return stLabel
	case local:
		return stStatic
	}
	return stGlobal
}

func symbolClass(r symbolRecord, where region) uint8 {
	switch {
	case where != regionNone:
		return [...]uint8{regionCode: scText, regionReadOnly: scRData, regionData: scData, regionBSS: scBss}[where]
	case r.place == indexUndefined && r.kind == symbolTLS:
		return scTLSUndefined
	case r.place == indexUndefined:
		return scUndefined
	case r.place == indexCommon:
		return scCommon
	case r.kind == symbolTLS && r.section != nil && r.section.name == ".tbss":
		return scTLSBss
	case r.kind == symbolTLS:
		return scTLSData
	case r.kind == symbolFile:
		return scText
	case r.section != nil:
		return scInfo
	}
	return scAbs
}
