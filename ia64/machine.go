package ia64

import "libstuwx/ia64/internal/reg"

// Reg names a register. The values are those of UWX_REG_ in uwx.h.
type Reg = reg.ID

// The registers. R0+n, F0+n and B0+n are the general, floating-point and branch registers.
const (
	IP       = reg.IP // with the slot number in its low bits
	SP       = reg.SP
	BSP      = reg.BSP // the backing store address of the frame's r32
	CFM      = reg.CFM
	RP       = reg.RP  // the caller's IP
	PSP      = reg.PSP // the caller's SP
	PFS      = reg.PFS // the caller's CFM
	Preds    = reg.Preds
	PriUNaT  = reg.PriUNaT // the NaT bits of r4 to r7
	BSPStore = reg.BSPStore
	RNaT     = reg.RNaT
	UNaT     = reg.UNaT
	FPSR     = reg.FPSR
	LC       = reg.LC
	ARPFS    = reg.ARPFS
	GP       = reg.GP
	R0       = reg.R0
	F0       = reg.F0
	B0       = reg.B0
)

// natCollection, or-ed into a backing store address, gives the word that holds its NaT bit.
const natCollection = 0x1f8

// natIndex returns the number of the NaT bit that goes with a register saved at an address.
func natIndex(address uint64) uint64 { return address >> 3 & 63 }

// AddToBSP moves a backing store address by a number of registers, passing over NaT collections.
func AddToBSP(bsp uint64, registers int) uint64 {
	position := int64(natIndex(bsp)) + int64(registers)
	if uint64(position) < 63 {
		return bsp + uint64(8*registers)
	}
	if position < 0 {
		position -= 62 // round down
	}
	return bsp + uint64(8*(int64(registers)+position/63))
}

// frameMarker is the value of cfm or ar.pfs.
type frameMarker uint64

func (m frameMarker) locals() int { return int(m >> 7 & 0x7f) }

// physical returns the position in the frame of a stacked register, after rotation.
func (m frameMarker) physical(id Reg) int {
	index, rotating := int(id-R0-32), int(m>>14&0xf)*8
	if index < rotating {
		return (index + int(m>>18&0x7f)) % rotating
	}
	return index
}

// renamed turns a saved predicate word into one that has p(n) in bit n.
func (m frameMarker) renamed(predicates uint64) uint64 {
	const static, rotating = 16, 48
	base, upper := uint64(m>>32&0x3f)%rotating, predicates>>static
	return (upper>>base|upper<<(rotating-base))<<static | predicates&(1<<static-1)
}

// slotNumber counts the instruction slots from start, a bundle's address, to ip.
func slotNumber(start, ip uint64) int64 { return int64((ip&^15-start&^15)/16*3 + min(ip&15, 2)) }
