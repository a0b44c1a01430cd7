package model

// Symbol types of symconst.h.
const (
	StGlobal     = 1
	StStatic     = 2
	StParam      = 3
	StLocal      = 4
	StLabel      = 5
	StProc       = 6
	StBlock      = 7
	StEnd        = 8
	StMember     = 9
	StTypedef    = 10
	StFile       = 11
	StStaticProc = 14
	StConstant   = 15
	StStaParam   = 16
	StBase       = 17
	StVirtBase   = 18
	StTag        = 19
	StNamespace  = 22
)

// Storage classes of symconst.h.
const (
	ScNil          = 0
	ScText         = 1
	ScData         = 2
	ScBss          = 3
	ScAbs          = 5
	ScUndefined    = 6
	ScTLSUndefined = 9
	ScInfo         = 11
	ScSData        = 13
	ScSBss         = 14
	ScRData        = 15
	ScVar          = 16
	ScCommon       = 17
	ScSCommon      = 18
	ScSUndefined   = 21
	ScInit         = 22
	ScXData        = 24
	ScPData        = 25
	ScFini         = 26
	ScRConst       = 27
	ScTLSCommon    = 29
	ScTLSData      = 30
	ScTLSBss       = 31
)

// Languages of symconst.h.
const (
	LangC         = 0
	LangPascal    = 1
	LangFortran   = 2
	LangAssembler = 3
	LangNil       = 5
	LangAda       = 6
	LangPL1       = 7
	LangCobol     = 8
	LangCxx       = 12
	LangFortran90 = 13
	LangBliss     = 14
)
