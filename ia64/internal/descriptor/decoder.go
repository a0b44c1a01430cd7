package descriptor

import (
	"math/bits"

	"libstuwx/ia64/internal/reg"
	"libstuwx/ia64/internal/status"
	"libstuwx/ia64/internal/table"
)

// numberBits bounds an operand, so that sums and scaled offsets cannot overflow.
const numberBits = 42

// Decoder reads the records of a block, region by region. It keeps its first error, after which
// there are no more records. A copy of a Decoder reads on from the same point.
type Decoder struct {
	Block  *table.Block
	Status status.Code
	offset int
	inBody bool
	slots  int64
}

// Region decodes the header of the next region, and reports whether there was one.
func (d *Decoder) Region() (Record, bool) {
	if d.Status != status.OK || d.offset >= d.Block.Len() {
		return Record{}, false
	}
	r := Record{Op: Prologue}
	switch first := d.byte(); {
	case first < 0x40:
		r.Op, r.Count = Prologue+Op(first>>5), first&0x1f
	case first < 0x48:
		second := d.byte()
		r.Mask = uint64(first&7<<1 | second>>7)
		r.Place = d.registerRun(r.Mask, second&0x7f)
		r.Count = d.number()
	case first == 0x60 || first == 0x61:
		r.Op, r.Count = Prologue+Op(first&1), d.number()
	default:
		d.require(false)
	}
	d.inBody, d.slots = r.Op == Body, r.Count
	return r, d.Status == status.OK
}

// Next decodes the next record of the current region, and reports whether there was one.
func (d *Decoder) Next() (r Record, ok bool) {
	if d.Status != status.OK || d.offset >= d.Block.Len() {
		return r, false
	}
	switch first := d.byte(); {
	case first < 0x80:
		d.offset--
		return r, false
	case first >= 0xf9 && first <= 0xfc:
		r = d.general(first)
	case d.inBody:
		r = d.body(first)
	default:
		r = d.prologue(first)
	}
	if r.Op == SaveAt || r.Op == Spill {
		d.require(r.Place.Holds(r.Slot))
	}
	return r, d.Status == status.OK
}

func (d *Decoder) prologue(first int64) Record {
	switch {
	case first < 0xa0:
		return Record{Op: SpillSet, Mask: uint64(first&0x1f) << reg.SlotB1}
	case first < 0xb0:
		second := d.byte()
		mask := uint64(first&0xf<<1|second>>7) << reg.SlotB1
		return Record{Op: RegisterSet, Mask: mask, Place: d.registerRun(mask, second&0x7f)}
	case first < 0xb8:
		second := d.byte()
		return d.savedInRegister(first&7<<1|second>>7, reg.ID(second&0x7f))
	case first == 0xb8:
		return d.spillTimes()
	case first == 0xb9:
		masks := uint64(d.byte()<<16 | d.byte()<<8 | d.byte())
		return Record{Op: SpillSet, Mask: masks>>20<<reg.SlotR4 | masks&0xfffff<<reg.SlotF2}
	case first&0xf0 == 0xc0:
		return Record{Op: SpillSet, Mask: uint64(first&0xf) << reg.SlotF2}
	case first&0xf0 == 0xd0:
		return Record{Op: SpillSet, Mask: uint64(first&0xf) << reg.SlotR4}
	case first&0xf0 == 0xe0:
		return d.shortSave(first & 0xf)
	case first == 0xf0:
		return d.longSave(d.byte())
	case first == 0xf1:
		registers, target := d.byte(), d.byte()
		d.require(registers < 0x10)
		mask := uint64(registers) << reg.SlotR4
		return Record{Op: RegisterSet, Mask: mask, Place: d.registerRun(mask, target)}
	case first == 0xff:
		return Record{Op: ABIFrame, Count: d.byte()<<8 | d.byte()}
	}
	return d.invalid()
}

// savedInRegister decodes format P3.
func (d *Decoder) savedInRegister(item int64, number reg.ID) Record {
	const returnLink = 6
	items := [...]reg.ID{reg.PSP, reg.RP, reg.PFS, reg.Preds, reg.UNaT, reg.LC, returnLink: reg.RP,
		reg.RNaT, reg.BSP, reg.BSPStore, reg.FPSR, reg.PriUNaT}
	switch {
	case item == returnLink && number < 8:
		return Record{Op: ReturnLink, Place: Register(reg.B0 + number)}
	case item == returnLink || item >= int64(len(items)):
		return d.invalid()
	}
	return savedAt(items[item], Register(reg.R0+number))
}

// spillTimes decodes format P4.
func (d *Decoder) spillTimes() Record {
	r := Record{Op: SpillTimes, Count: int64(d.offset)}
	for left := (d.slots + 3) / 4; left > 0 && d.Status == status.OK; left-- {
		d.byte()
	}
	return r
}

// shortSave decodes format P7.
func (d *Decoder) shortSave(item int64) Record {
	switch item {
	case 0:
		return Record{Op: FixedFrame, Time: d.number(), Place: Place{SPPlus, 16 * d.number()}}
	case 1:
		return d.savedWhen(reg.PSP)
	case 2:
		return Record{Op: SpillBase, Place: d.pspOffset()}
	case 3:
		return savedAt(reg.PSP, d.spOffset())
	}
	id := [...]reg.ID{reg.RP, reg.PFS, reg.Preds, reg.LC, reg.UNaT, reg.FPSR}[(item-4)/2]
	if item%2 == 0 {
		return d.savedWhen(id)
	}
	return savedAt(id, d.pspOffset())
}

// longSave decodes format P8.
func (d *Decoder) longSave(item int64) Record {
	switch {
	case item == 0 || item > 19:
		return d.invalid()
	case item < 7:
		return savedAt([...]reg.ID{reg.RP, reg.PFS, reg.Preds, reg.LC, reg.UNaT, reg.FPSR}[item-1], d.spOffset())
	case item == 19:
		return Record{Op: PriUNaTStore, Time: d.number()}
	}
	id := [...]reg.ID{reg.BSP, reg.BSPStore, reg.RNaT, reg.PriUNaT}[(item-7)/3]
	switch (item - 7) % 3 {
	case 0:
		return d.savedWhen(id)
	case 1:
		return savedAt(id, d.pspOffset())
	}
	return savedAt(id, d.spOffset())
}

func (d *Decoder) body(first int64) Record {
	switch {
	case first < 0xc0:
		return Record{Op: LabelState + Op(first>>5&1), Count: first & 0x1f}
	case first < 0xe0:
		return Record{Op: Epilogue, Time: d.number(), Count: first & 0x1f}
	case first == 0xe0:
		return Record{Op: Epilogue, Time: d.number(), Count: d.number()}
	case first == 0xf0 || first == 0xf8:
		return Record{Op: LabelState + Op(first>>3&1), Count: d.number()}
	}
	return d.invalid()
}

// general decodes formats X1 to X4.
func (d *Decoder) general(first int64) Record {
	r := Record{Op: Spill}
	toMemory := first&1 == 1
	var qualifier int64
	if first >= 0xfb {
		qualifier = d.byte()
		r.Predicate = uint8(qualifier & 0x3f)
	}
	subject := d.byte()
	r.Slot = d.preserved(subject & 0x7f)
	// The flag that picks sp is on the subject in X1 and on the qualifier in X3.
	d.require(qualifier&0x40 == 0 && (first != 0xfb || subject < 0x80) && (toMemory || qualifier < 0x80))
	if !toMemory {
		r.Place = d.targetRegister(subject>>7, d.byte())
	}
	r.Time = d.number()
	if toMemory && (subject|qualifier) >= 0x80 {
		r.Place = d.spOffset()
	} else if toMemory {
		r.Place = d.pspOffset()
	}
	return r
}

func (d *Decoder) targetRegister(isBranch, target int64) Place {
	switch number := reg.ID(target & 0x7f); {
	case isBranch == 1:
		d.require(target < 8)
		return Register(reg.B0 + number)
	case target >= 0x80:
		return Register(reg.F0 + number)
	case target != 0:
		return Register(reg.R0 + number)
	}
	return Place{Kind: Home}
}

// preserved decodes the register that an X record is about.
func (d *Decoder) preserved(code int64) reg.Slot {
	specials := [...]reg.ID{reg.Preds, reg.PSP, reg.PriUNaT, reg.RP, reg.BSP, reg.BSPStore, reg.RNaT,
		reg.UNaT, reg.FPSR, reg.PFS, reg.LC}
	file, number := code>>5, code&0x1f
	if file == 3 {
		d.require(number < int64(len(specials)))
		return reg.Slot(specials[number%int64(len(specials))])
	}
	slot, _ := ([...]reg.ID{reg.R0, reg.F0, reg.B0}[file] + reg.ID(number)).Slot()
	d.require(slot >= reg.SlotR4)
	return slot
}

func savedAt(id reg.ID, place Place) Record {
	return Record{Op: SaveAt, Slot: reg.Slot(id), Place: place}
}

func (d *Decoder) savedWhen(id reg.ID) Record {
	return Record{Op: SaveWhen, Slot: reg.Slot(id), Time: d.number()}
}

// registerRun returns the first of as many general registers as the mask has bits.
func (d *Decoder) registerRun(mask uint64, first int64) Place {
	d.require(first+int64(bits.OnesCount64(mask)) <= 128)
	return Register(reg.R0 + reg.ID(first))
}

func (d *Decoder) spOffset() Place  { return Place{AtSP, 4 * d.number()} }
func (d *Decoder) pspOffset() Place { return Place{AtPSP, 16 - 4*d.number()} }
