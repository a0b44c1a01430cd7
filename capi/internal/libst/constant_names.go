package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
	"libstuwx/core/status"
)

var languageNames = [...]string{
	C.langC: "C", C.langPascal: "Pascal", C.langFortran: "Fortran", C.langAssembler: "Assembler",
	C.langMachine: "Machine", C.langNil: "Nil", C.langAda: "Ada", C.langPl1: "Pl1", C.langCobol: "Cobol",
	C.langStdc: "Stdc", C.langMIPSCxx: "MIPSCxx", C.langDECCxx: "DECCxx", C.langCxx: "Cxx",
	C.langFortran90: "Fortran90", C.langBliss: "Bliss",
}

var symbolTypeNames = [...]string{
	C.stNil: "Nil", C.stGlobal: "Global", C.stStatic: "Static", C.stParam: "Param", C.stLocal: "Local",
	C.stLabel: "Label", C.stProc: "Proc", C.stBlock: "Block", C.stEnd: "End", C.stMember: "Member",
	C.stTypedef: "Typedef", C.stFile: "File", C.stRegReloc: "RegReloc", C.stForward: "Forward",
	C.stStaticProc: "StaticProc", C.stConstant: "Constant", C.stStaParam: "StaParam", C.stBase: "Base",
	C.stVirtBase: "VirtBase", C.stTag: "Tag", C.stInter: "Inter", C.stSplit: "Split", C.stNamespace: "Namespace",
	C.stUsing: "Using", C.stAlias: "Alias", C.stExternal: "External", C.stUseModule: "UseModule",
	C.stRename: "Rename", C.stInterface: "Interface", C.stStr: "Str", C.stNumber: "Number", C.stExpr: "Expr",
	C.stType: "Type",
}

var storageClassNames = [...]string{
	C.scNil: "Nil", C.scText: "Text", C.scData: "Data", C.scBss: "Bss", C.scRegister: "Register", C.scAbs: "Abs",
	C.scUndefined: "Undefined", C.scUnallocated: "Unallocated", C.scBits: "Bits",
	C.scTlsUndefined: "TlsUndefined", C.scRegImage: "RegImage", C.scInfo: "Info", C.scUserStruct: "UserStruct",
	C.scSData: "SData", C.scSBss: "SBss", C.scRData: "RData", C.scVar: "Var", C.scCommon: "Common",
	C.scSCommon: "SCommon", C.scVarRegister: "VarRegister", C.scVariant: "Variant", C.scSUndefined: "SUndefined",
	C.scInit: "Init", C.scBasedVar: "BasedVar", C.scXData: "XData", C.scPData: "PData", C.scFini: "Fini",
	C.scRConst: "RConst", C.scSymRef: "SymRef", C.scTlsCommon: "TlsCommon", C.scTlsData: "TlsData",
	C.scTlsBss: "TlsBss",
}

func copyConstantName(object C.uintptr_t, names []string, value C.uint, buffer *C.char, length C.int) C.int {
	name := "Unknown"
	if int(value) < len(names) && names[value] != "" {
		name = names[value]
	}
	_, err := viewOf(object)
	if err == nil {
		_, err = copyToBuffer(buffer, length, name)
	}
	return stStatus(err)
}

//export go_st_lang_str
func go_st_lang_str(object C.uintptr_t, file C.st_file_t, buffer *C.char, length C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	info, err := askItem(object, file, (*core.Object).FileInfo)
	if err != nil {
		return stStatus(err)
	}
	return copyConstantName(object, languageNames[:], C.uint(info.Language), buffer, length)
}

//export go_st_type_str
func go_st_type_str(object C.uintptr_t, symbolType C.uint, buffer *C.char, length C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return copyConstantName(object, symbolTypeNames[:], symbolType, buffer, length)
}

//export go_st_class_str
func go_st_class_str(object C.uintptr_t, storageClass C.uint, buffer *C.char, length C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return copyConstantName(object, storageClassNames[:], storageClass, buffer, length)
}

//export go_st_strerror
func go_st_strerror(code C.st_status_t, buffer *C.char, length C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	_, err := copyToBuffer(buffer, length, status.Code(code).Error())
	return stStatus(err)
}
