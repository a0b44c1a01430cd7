package elf

// operation is what a relocation does with its symbol's address plus its addend.
type operation uint8

const (
	store operation = iota
	add
	subtract
	ignore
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
// sections, and those that are ignored there because they only place variables, which are not read.
// Type 0 does nothing on any machine.
var relocationKinds = [...]relocationKind{
	{machine386, 1, store, 4},
	{machine386, 20, store, 2}, {machine386, 22, store, 1}, {machine386, 9, ignore, 0}, {machine386, 10, ignore, 0}, {machine386, 32, ignore, 0}, {machine386, 36, ignore, 0},
	{machineAMD64, 1, store, 8}, {machineAMD64, 10, store, 4}, {machineAMD64, 11, store, 4},
	{machineAMD64, 12, store, 2}, {machineAMD64, 14, store, 1}, {machineAMD64, 17, ignore, 0}, {machineAMD64, 18, ignore, 0}, {machineAMD64, 21, ignore, 0}, {machineAMD64, 23, ignore, 0}, {machineAMD64, 25, ignore, 0},
	{machineARM, 2, store, 4}, {machineARM, 38, store, 4},
	{machineARM, 5, store, 2}, {machineARM, 8, store, 1}, {machineARM, 9, ignore, 0}, {machineARM, 18, ignore, 0}, {machineARM, 106, ignore, 0}, {machineARM, 108, ignore, 0},
	{machineAArch64, 257, store, 8}, {machineAArch64, 258, store, 4}, {machineAArch64, 259, store, 2},
	{machineAArch64, 1, store, 4},
	{machineAArch64, 256, ignore, 0}, {machineAArch64, 184, ignore, 0}, {machineAArch64, 185, ignore, 0}, {machineAArch64, 1028, ignore, 0}, {machineAArch64, 1029, ignore, 0},
	{machinePPC, 1, store, 4}, {machinePPC, 24, store, 4},
	{machinePPC, 3, store, 2}, {machinePPC, 25, store, 2}, {machinePPC, 78, ignore, 0},
	{machinePPC64, 1, store, 4}, {machinePPC64, 24, store, 4}, {machinePPC64, 38, store, 8}, {machinePPC64, 43, store, 8},
	{machinePPC64, 3, store, 2}, {machinePPC64, 25, store, 2}, {machinePPC64, 78, ignore, 0},
	{machineS390, 4, store, 4}, {machineS390, 22, store, 8},
	{machineS390, 3, store, 2}, {machineS390, 1, store, 1}, {machineS390, 52, ignore, 0}, {machineS390, 53, ignore, 0},
	{machineMIPS, 2, store, 4}, {machineMIPS, 18, store, 8},
	{machineMIPS, 1, store, 2}, {machineMIPS, 39, ignore, 0}, {machineMIPS, 41, ignore, 0},
	{machineAlpha, 1, store, 4}, {machineAlpha, 2, store, 8},
	{machineAlpha, 33, ignore, 0},
	{machine68K, 1, store, 4},
	{machine68K, 31, ignore, 0},
	{machineSPARC, 3, store, 4}, {machineSPARC, 23, store, 4},
	{machineSPARC, 76, ignore, 0},
	{machineSPARC32Plus, 3, store, 4}, {machineSPARC32Plus, 23, store, 4},
	{machineSPARC32Plus, 76, ignore, 0},
	{machineSPARCV9, 3, store, 4}, {machineSPARCV9, 23, store, 4}, {machineSPARCV9, 32, store, 8}, {machineSPARCV9, 54, store, 8},
	{machineSPARCV9, 76, ignore, 0}, {machineSPARCV9, 77, ignore, 0},
	// LLVM before 13 used the types of instructions, 1 and 10, for data too.
	{machineBPF, 2, store, 8}, {machineBPF, 3, store, 4}, {machineBPF, 4, store, 4}, {machineBPF, 1, store, 8}, {machineBPF, 10, store, 4},

	// Direct, then relative to the section, each in both byte orders.
	{machineIA64, 0x24, store, 4}, {machineIA64, 0x25, store, 4}, {machineIA64, 0x26, store, 8}, {machineIA64, 0x27, store, 8},
	{machineIA64, 0x64, store, 4}, {machineIA64, 0x65, store, 4}, {machineIA64, 0x66, store, 8}, {machineIA64, 0x67, store, 8},
	{machineIA64, 0xb4, ignore, 0}, {machineIA64, 0xb5, ignore, 0}, {machineIA64, 0xb6, ignore, 0}, {machineIA64, 0xb7, ignore, 0},

	// Where the linker may shorten code, even a length is a pair of relocations.
	{machineRISCV, 1, store, 4}, {machineRISCV, 2, store, 8},
	{machineRISCV, 33, add, 1}, {machineRISCV, 34, add, 2}, {machineRISCV, 35, add, 4}, {machineRISCV, 36, add, 8},
	{machineRISCV, 37, subtract, 1}, {machineRISCV, 38, subtract, 2}, {machineRISCV, 39, subtract, 4}, {machineRISCV, 40, subtract, 8},
	{machineRISCV, 52, subtract, widthSixBits}, {machineRISCV, 53, store, widthSixBits},
	{machineRISCV, 54, store, 1}, {machineRISCV, 55, store, 2}, {machineRISCV, 56, store, 4},
	{machineRISCV, 60, store, widthULEB}, {machineRISCV, 61, subtract, widthULEB},
	{machineRISCV, 8, ignore, 0}, {machineRISCV, 9, ignore, 0}, {machineRISCV, 51, ignore, 0},
	{machineLoongArch, 1, store, 4}, {machineLoongArch, 2, store, 8},
	{machineLoongArch, 47, add, 1}, {machineLoongArch, 48, add, 2}, {machineLoongArch, 50, add, 4}, {machineLoongArch, 51, add, 8},
	{machineLoongArch, 52, subtract, 1}, {machineLoongArch, 53, subtract, 2}, {machineLoongArch, 55, subtract, 4}, {machineLoongArch, 56, subtract, 8},
	{machineLoongArch, 105, add, widthSixBits}, {machineLoongArch, 106, subtract, widthSixBits},
	{machineLoongArch, 107, add, widthULEB}, {machineLoongArch, 108, subtract, widthULEB},
	{machineLoongArch, 8, ignore, 0}, {machineLoongArch, 9, ignore, 0}, {machineLoongArch, 100, ignore, 0},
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
