package elf

// Package debug/elf has these too, but importing it builds tables when the library is loaded.

// Object types.
const (
	typeRelocatable = 1
	typeExecutable  = 2
	typeShared      = 3
)

// Machine is a value of e_machine.
type Machine uint16

// The machines that need something of their own.
const (
	machineSPARC       Machine = 2
	machine386         Machine = 3
	machine68K         Machine = 4
	machineMIPS        Machine = 8
	machineSPARC32Plus Machine = 18
	machinePPC         Machine = 20
	machinePPC64       Machine = 21
	machineS390        Machine = 22
	machineARM         Machine = 40
	machineAlphaOld    Machine = 41
	machineSPARCV9     Machine = 43
	machineIA64        Machine = 50
	machineAMD64       Machine = 62
	machineAArch64     Machine = 183
	machineRISCV       Machine = 243
	machineBPF         Machine = 247
	machineLoongArch   Machine = 258
	machineAlpha       Machine = 0x9026
)

// Section types.
const (
	sectionSymbols        = 2
	sectionRela           = 4
	sectionDynamic        = 6
	sectionNote           = 7
	sectionNoBits         = 8
	sectionRel            = 9
	sectionDynamicSymbols = 11
	sectionSymbolIndexes  = 18
	sectionCompactRel     = 20 // as proposed for the generic ABI
	sectionLLVMCompactRel = 0x40000014
	sectionAlphaDebug     = 0x70000001
	sectionMIPSDebug      = 0x70000005
)

// Section flags.
const (
	flagWrite      = 0x1
	flagAlloc      = 0x2
	flagExecute    = 0x4
	flagGroup      = 0x200
	flagTLS        = 0x400
	flagCompressed = 0x800
)

// Special section indexes.
const (
	indexUndefined = 0
	indexReserved  = 0xff00
	indexCommon    = 0xfff2
	indexExtended  = 0xffff
)

// Segment types and flags.
const (
	segmentLoad        = 1
	segmentDynamic     = 2
	segmentInterpreter = 3
	segmentNote        = 4

	segmentExecute = 0x1
	segmentWrite   = 0x2
)

// Symbol bindings and types.
const (
	bindLocal = 0
	bindWeak  = 2

	symbolNoType   = 0
	symbolObject   = 1
	symbolFunction = 2
	symbolSection  = 3
	symbolFile     = 4
	symbolTLS      = 6
	symbolIndirect = 10
	symbolHPStub   = 12
)

// Dynamic tags.
const (
	tagNeeded         = 1
	tagPLTRelocsSize  = 2
	tagPLTGOT         = 3
	tagHash           = 4
	tagStrings        = 5
	tagSymbols        = 6
	tagRela           = 7
	tagRelaSize       = 8
	tagStringsSize    = 10
	tagSoname         = 14
	tagRPath          = 15
	tagRel            = 17
	tagRelSize        = 18
	tagPLTRelocs      = 23
	tagRunPath        = 29
	tagGNUHash        = 0x6ffffef5
	tagSymbolVersions = 0x6ffffff0
	tagRelativeCount  = 0x6ffffff9 // in the table with addends; the next tag is for the other
	tagFlags1         = 0x6ffffffb
	tagVersionDefs    = 0x6ffffffc
	tagVersionNeeds   = 0x6ffffffe

	flag1PIE = 0x08000000
)
