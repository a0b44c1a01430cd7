package unit

import (
	"math"

	"libstuwx/core/internal/model"
)

// place is a line, and an index in the unit's files.
type place struct{ line, file uint32 }

type detail struct{ column, discriminator uint32 }

type row struct {
	place
	detail
}

// packedPlace is a file above a line, or wideFlag plus an index in lineTable.wide, or gap.
type packedPlace uint32

// packedDetail is a discriminator above a column.
type packedDetail uint16

const (
	lineBits, fileBits            = 20, 11
	columnBits, discriminatorBits = 9, 7

	wideFlag packedPlace = 1 << (lineBits + fileBits)
	// gap stands for the keys that have no row.
	gap packedPlace = math.MaxUint32
)

// packs reports whether every field of a row fits. One that does not is kept whole, as a wide row.
func packs(r *model.Row) bool {
	return r.Line>>lineBits|r.File>>fileBits|r.Column>>columnBits|r.Discriminator>>discriminatorBits == 0
}

func packPlace(r *model.Row) packedPlace { return packedPlace(r.File<<lineBits | r.Line) }
func widePlace(index int) packedPlace    { return wideFlag + packedPlace(index) }

func (p packedPlace) isPacked() bool    { return p < wideFlag }
func (p packedPlace) line() uint32      { return uint32(p) % (1 << lineBits) }
func (p packedPlace) file() uint32      { return uint32(p) >> lineBits }
func (p packedPlace) wideIndex() uint32 { return uint32(p - wideFlag) }

func packDetail(r *model.Row) packedDetail {
	return packedDetail(r.Discriminator<<columnBits | r.Column)
}

func (d packedDetail) column() uint32        { return uint32(d) % (1 << columnBits) }
func (d packedDetail) discriminator() uint32 { return uint32(d) >> columnBits }
