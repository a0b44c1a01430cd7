package tagged

import "libstuwx/core/status"

// Flags say how tools treat a comment subsection. The bits are those of cm_flags_t.
type Flags uint32

const (
	combineShift = 3
	modifyShift  = 8
	flagBits     = 1<<12 - 1

	stripAlways   Flags = 1
	combineChoose Flags = 1 << combineShift
	combineDelete Flags = 2 << combineShift
	modifyDelete  Flags = 1 << modifyShift
)

// The values that each field can take.
var (
	stripNames   = [...]string{"KEEP", "STRIP", "LSTRIP"}
	combineNames = [...]string{"APPEND", "CHOOSE", "DELETE", "ERRMULT", "ERROR"}
	modifyNames  = [...]string{"COPY", "DELETE", "ERROR"}
)

func (f Flags) fields() (strip, combine, modify uint32) {
	return uint32(f) & 0x7, uint32(f) >> combineShift & 0x1f, uint32(f) >> modifyShift & 0xf
}

func (f Flags) valid() bool {
	strip, combine, modify := f.fields()
	return int(strip) < len(stripNames) && int(combine) < len(combineNames) && int(modify) < len(modifyNames)
}

// DefaultFlags returns the flags of a tag that has no descriptor.
func DefaultFlags(tag uint32) Flags {
	switch tag {
	case tagEnd, tagStamp, TagDescriptors, TagToolVersions:
		return combineChoose
	case tagCompactRelocs:
		return stripAlways | combineDelete | modifyDelete
	}
	return 0
}

// Flags returns the flags that apply to a tag.
func (c *Comment) Flags(tag uint32) Flags {
	if entry, err := c.Find(TagDescriptors); err == nil {
		if found, _, err := findRecord(entry, le.AppendUint32(nil, tag)); err == nil {
			return Flags(found.number) & flagBits
		}
	}
	return DefaultFlags(tag)
}

// SetFlags adds or replaces the descriptor of a tag. Bits outside the three fields are dropped.
func (c *Comment) SetFlags(tag uint32, flags Flags) error {
	if !flags.valid() {
		return status.CMFlags
	}
	if tag == tagStamp || tag == tagEnd {
		return status.CMOperation
	}
	descriptor := le.AppendUint32(le.AppendUint32(nil, tag), uint32(flags&flagBits))
	entry, err := c.Find(TagDescriptors)
	if err != nil {
		return c.Add(TagDescriptors, descriptor)
	}
	_, offset, err := findRecord(entry, descriptor[:4])
	if err != nil {
		return c.Append(entry.ID, descriptor)
	}
	copy(entry.Data[offset:], descriptor)
	return nil
}
