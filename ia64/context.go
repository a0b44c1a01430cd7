package ia64

import "libstuwx/ia64/internal/reg"

// Sets of slots.
const (
	frameSlots  uint64 = 1<<IP | 1<<SP | 1<<BSP | 1<<CFM
	callerSlots uint64 = 1<<RP | 1<<PSP | 1<<PFS
	floatSlots  uint64 = 1<<reg.Slots - 1<<reg.SlotF2
)

// Context is the register state of the current frame. The zero Context has no frame.
type Context struct {
	known    uint64 // the slots whose value is held
	moved    uint64 // the slots whose location is held; any other register is in itself
	resolved bool   // source holds this frame's rules
	ownGP    bool   // GP was set for this frame, rather than left by its callee
	progress progress
	source   Source
	held     [reg.Slots]held
}

// held is a register's value and where it was found.
type held struct {
	Value
	location Location
}

// Init makes a frame current, as the innermost of a walk, and forgets all other registers.
func (c *Context) Init(ip, sp, bsp, cfm uint64) {
	c.held[IP].First, c.held[SP].First, c.held[BSP].First, c.held[CFM].First = ip, sp, bsp, cfm
	c.held[PriUNaT].First = 0
	c.known, c.moved, c.resolved, c.ownGP, c.progress = frameSlots, 0, false, false, progress{}
}

// ResetLocations makes every tracked register count as held in itself.
func (c *Context) ResetLocations() { c.moved = 0 }

// Set sets a tracked register other than a floating-point one. A new IP begins a new walk.
func (c *Context) Set(id Reg, value uint64) error {
	slot, ok := id.Slot()
	if !ok || id.IsFloat() {
		return ErrBadRegister
	}
	if c.resolved && slot.Bit()&frameSlots != 0 {
		c.known &^= callerSlots
	}
	switch id {
	case IP:
		c.resolved, c.progress = false, progress{}
	case GP:
		c.ownGP = true
	}
	c.hold(slot, Value{First: value})
	return nil
}

// SetFloat sets a preserved floating-point register.
func (c *Context) SetFloat(id Reg, value Value) error {
	slot, ok := id.Slot()
	if !ok || !id.IsFloat() {
		return ErrBadRegister
	}
	c.hold(slot, value)
	return nil
}

// Peek returns one of the registers IP to GP, if the context holds its value.
func (c *Context) Peek(id Reg) (value uint64, known bool) {
	if id < IP || id > GP {
		return 0, false
	}
	return c.word(id), c.has(reg.Slot(id).Bit())
}

// ABICode returns abi * 256 + context if the frame last resolved was an ABI frame, otherwise 0.
func (c *Context) ABICode() int { return int(c.source.ABICode) }

func (c *Context) hold(slot reg.Slot, value Value) {
	c.held[slot].Value = value
	c.known |= slot.Bit()
}

func (c *Context) has(slots uint64) bool { return c.known&slots == slots }

func (c *Context) word(id Reg) uint64 { return c.held[id].First }

func (c *Context) location(slot reg.Slot) Location {
	if c.moved&slot.Bit() == 0 {
		return inRegister(slot.ID())
	}
	return c.held[slot].location
}

// stackedAddress returns the backing store address of one of r32 to r127.
func (c *Context) stackedAddress(id Reg) uint64 {
	return AddToBSP(c.word(BSP), frameMarker(c.word(CFM)).physical(id))
}
