package descriptor

import "libstuwx/ia64/internal/status"

func (d *Decoder) byte() int64 {
	if d.require(d.offset < d.Block.Len()); d.Status != status.OK {
		return 0
	}
	value, code := d.Block.Byte(d.offset)
	d.offset++
	d.Status = code
	return int64(value)
}

// number reads a ULEB128 operand.
func (d *Decoder) number() int64 {
	var value int64
	for shift := 0; ; shift += 7 {
		part := d.byte()
		if shift < numberBits {
			value |= part & 0x7f << shift
		} else {
			d.require(part&0x7f == 0)
		}
		if part < 0x80 {
			return value
		}
	}
}

func (d *Decoder) require(holds bool) {
	if !holds && d.Status == status.OK {
		d.Status = status.BadDescriptor
	}
}

func (d *Decoder) invalid() Record {
	d.require(false)
	return Record{}
}
