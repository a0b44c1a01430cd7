package elf

// operation is what a relocation does with its symbol's address plus its addend.
type operation uint8

const (
	store operation = iota
	add
	subtract
)

// Widths of a relocated field other than a number of bytes.
const (
	widthSixBits = -6
	widthULEB    = -128
)

type relocationKind struct {
	machine   Machine
	number    uint32
	operation operation
	width     int
}

// relocationKinds lists the relocations that stand for addresses and offsets in debugging
// sections. Others there, such as those for thread-local variables, affect nothing that is read.
var relocationKinds = [...]relocationKind{
	{machine386, 1, store, 4},
	{machineAMD64, 1, store, 8}, {machineAMD64, 10, store, 4}, {machineAMD64, 11, store, 4},
	{machineARM, 2, store, 4}, {machineARM, 38, store, 4},
	{machineAArch64, 257, store, 8}, {machineAArch64, 258, store, 4}, {machineAArch64, 259, store, 2},
	{machineAArch64, 1, store, 4},
	{machinePPC, 1, store, 4}, {machinePPC, 24, store, 4},
	{machinePPC64, 1, store, 4}, {machinePPC64, 24, store, 4}, {machinePPC64, 38, store, 8}, {machinePPC64, 43, store, 8},
	{machineS390, 4, store, 4}, {machineS390, 22, store, 8},
	{machineMIPS, 2, store, 4}, {machineMIPS, 18, store, 8},
	{machineAlpha, 1, store, 4}, {machineAlpha, 2, store, 8},
	{machine68K, 1, store, 4},
	{machineSPARC, 3, store, 4}, {machineSPARC, 23, store, 4},
	{machineSPARC32Plus, 3, store, 4}, {machineSPARC32Plus, 23, store, 4},
	{machineSPARCV9, 3, store, 4}, {machineSPARCV9, 23, store, 4}, {machineSPARCV9, 32, store, 8}, {machineSPARCV9, 54, store, 8},

	// Direct, then relative to the section, each in both byte orders.
	{machineIA64, 0x24, store, 4}, {machineIA64, 0x25, store, 4}, {machineIA64, 0x26, store, 8}, {machineIA64, 0x27, store, 8},
	{machineIA64, 0x64, store, 4}, {machineIA64, 0x65, store, 4}, {machineIA64, 0x66, store, 8}, {machineIA64, 0x67, store, 8},

	// Where the linker may shorten code, even a length is a pair of relocations.
	{machineRISCV, 1, store, 4}, {machineRISCV, 2, store, 8},
	{machineRISCV, 33, add, 1}, {machineRISCV, 34, add, 2}, {machineRISCV, 35, add, 4}, {machineRISCV, 36, add, 8},
	{machineRISCV, 37, subtract, 1}, {machineRISCV, 38, subtract, 2}, {machineRISCV, 39, subtract, 4}, {machineRISCV, 40, subtract, 8},
	{machineRISCV, 52, subtract, widthSixBits}, {machineRISCV, 53, store, widthSixBits},
	{machineRISCV, 54, store, 1}, {machineRISCV, 55, store, 2}, {machineRISCV, 56, store, 4},
	{machineRISCV, 60, store, widthULEB}, {machineRISCV, 61, subtract, widthULEB},
	{machineLoongArch, 1, store, 4}, {machineLoongArch, 2, store, 8},
	{machineLoongArch, 47, add, 1}, {machineLoongArch, 48, add, 2}, {machineLoongArch, 50, add, 4}, {machineLoongArch, 51, add, 8},
	{machineLoongArch, 52, subtract, 1}, {machineLoongArch, 53, subtract, 2}, {machineLoongArch, 55, subtract, 4}, {machineLoongArch, 56, subtract, 8},
	{machineLoongArch, 105, add, widthSixBits}, {machineLoongArch, 106, subtract, widthSixBits},
	{machineLoongArch, 107, add, widthULEB}, {machineLoongArch, 108, subtract, widthULEB},
}

// relocationKindsOf returns the rows for one machine, which stand together.
func relocationKindsOf(machine Machine) []relocationKind {
	first := 0
	for first < len(relocationKinds) && relocationKinds[first].machine != machine {
		first++
	}
	limit := first
	for limit < len(relocationKinds) && relocationKinds[limit].machine == machine {
		limit++
	}
	return relocationKinds[first:limit]
}
