// Package reg numbers the Itanium registers, as uwx.h does.
package reg

// ID names a register.
type ID int32

// The special registers.
const (
	IP ID = iota
	SP
	BSP
	CFM
	RP
	PSP
	PFS
	Preds
	PriUNaT
	BSPStore
	RNaT
	UNaT
	FPSR
	LC
	ARPFS
	GP
)

// The first register of each file.
const (
	R0 ID = 0x100
	F0 ID = 0x200
	B0 ID = 0x300
)

// Slot is the index of a tracked register. A special register's slot is its ID.
type Slot uint8

// The slots of the preserved registers, and the number of slots.
const (
	SlotR4 Slot = 16
	SlotB1      = SlotR4 + 4
	SlotF2      = SlotB1 + 5
	Slots       = SlotF2 + 20

	slotF16 = SlotF2 + 4
)

// Slot returns the register's slot, if it is tracked.
func (id ID) Slot() (Slot, bool) {
	switch {
	case id.within(IP, GP):
		return Slot(id), true
	case id == R0+12:
		return Slot(SP), true
	case id.within(R0+4, R0+7):
		return SlotR4 + Slot(id-R0-4), true
	case id.within(B0+1, B0+5):
		return SlotB1 + Slot(id-B0-1), true
	case id.within(F0+2, F0+5):
		return SlotF2 + Slot(id-F0-2), true
	case id.within(F0+16, F0+31):
		return slotF16 + Slot(id-F0-16), true
	}
	return 0, false
}

// ID returns the register that the slot tracks.
func (s Slot) ID() ID {
	switch {
	case s < SlotR4:
		return ID(s)
	case s < SlotB1:
		return R0 + 4 + ID(s-SlotR4)
	case s < SlotF2:
		return B0 + 1 + ID(s-SlotB1)
	case s < slotF16:
		return F0 + 2 + ID(s-SlotF2)
	}
	return F0 + 16 + ID(s-slotF16)
}

// Bit returns the slot's bit in a set of slots.
func (s Slot) Bit() uint64 { return 1 << (s & 63) }

// IsStacked reports whether the register is one of r32 to r127.
func (id ID) IsStacked() bool { return id.within(R0+32, R0+127) }

// IsFloat reports whether the register is one of f0 to f127.
func (id ID) IsFloat() bool { return id.within(F0, F0+127) }

// Exists reports whether the ID names any register.
func (id ID) Exists() bool {
	return id.within(IP, GP) || id.within(R0, R0+127) || id.IsFloat() || id.within(B0, B0+7)
}

func (id ID) within(first, last ID) bool { return uint32(id-first) <= uint32(last-first) }
