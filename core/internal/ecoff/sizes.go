package ecoff

import (
	"math/bits"
	"slices"

	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

const (
	maxTypeDepth   = 64 // references followed from one symbol
	maxTypeRecords = 16 // of six qualifiers each, in one type
	pointerSize    = 8
	farPointerSize = 4
)

// Basic types that take auxiliary words.
const (
	btStruct    = 12
	btUnion     = 13
	btEnum      = 14
	btTypedef   = 15
	btRange     = 16
	btSet       = 17
	btIndirect  = 20
	btFixedBin  = 21
	btDecimal   = 22
	btPicture   = 25
	btScaledBin = 27
	btClass     = 29
	btRange64   = 41
	btProc      = 42
)

// Type qualifiers.
const (
	tqNil     = 0
	tqPtr     = 1
	tqProc    = 2
	tqArray   = 3
	tqFar     = 4
	tqRef     = 7
	tqArray64 = 8
)

// Size implements model.SymbolTable.
func (t *Tables) Size(index int) (uint64, error) {
	s := t.symbol(index)
	if s == nil {
		return t.host.Symbols.Size(t.hostIndex(index))
	}
	search := sizeSearch{Tables: t}
	if size, ok := search.symbolSize(index); ok {
		return size, nil
	}
	if t.host != nil && s.located() {
		if size := t.Symbol(index).Extent; size != 0 {
			return size, nil
		}
	}
	if s.procedure() && s.located() {
		if size, ok := t.procedures().sizeAt(t.Symbol(index).Value); ok {
			return size, nil
		}
	}
	if search.pastLimit {
		return 0, status.Errorf(status.SymType, "an eCOFF type is past the limit of %d references or %d qualifiers", maxTypeDepth, 6*maxTypeRecords)
	}
	return 0, status.SymType
}

// sizeSearch follows one symbol's type.
type sizeSearch struct {
	*Tables
	// followed tells a type that contains itself from one that is merely deep.
	followed  []typePlace
	pastLimit bool
}

type typePlace struct {
	file *byte
	at   int
}

func (t *sizeSearch) symbolSize(index int) (uint64, bool) {
	s := t.symbol(index)
	switch {
	case s.stab():
		return 0, false
	case s.procedure():
		return t.recordedCodeSize(index)
	}
	switch class := s.class(); s.kind() {
	case model.StBlock:
		if !s.code() {
			return s.value(), class == model.ScInfo || class == model.ScCommon
		}
		end, ok := t.endValue(index)
		return end - s.value(), ok && end >= s.value()
	case model.StGlobal:
		if (class == model.ScCommon || class == model.ScSCommon || class == model.ScTLSCommon) && s.value() != 0 {
			return s.value(), true
		}
	case model.StStatic, model.StParam, model.StMember, model.StTypedef, model.StConstant, model.StStaParam, model.StBase, model.StVirtBase, model.StTag, model.StLocal:
	default:
		return 0, false
	}
	file, err := t.SymbolFile(index)
	if err != nil || s.index() == indexNil {
		return 0, false
	}
	return t.typeSize(t.file(file), s.index())
}

// recordedCodeSize returns the size that a procedure's stEnd states.
func (t *Tables) recordedCodeSize(index int) (uint64, bool) {
	s, ok := t.symbol(index), true
	if s.external() {
		index, ok = t.localProcedure(s)
	}
	if !ok || !s.located() {
		return 0, false
	}
	return t.endValue(index)
}

func (t *Tables) endValue(opener int) (uint64, bool) {
	if opener >= t.localCount() || t.scopes()[opener].end < 0 {
		return 0, false
	}
	return t.local(int(t.scopes()[opener].end)).value(), true
}

// typeReader reads the auxiliary words of one type.
type typeReader struct {
	*sizeSearch
	file   fdr
	next   int
	failed bool
}

func (r *typeReader) word() uint32 {
	word, ok := r.aux(r.file, r.next)
	r.next++
	r.failed = r.failed || !ok
	return word
}

func (r *typeReader) number(wide bool) int64 {
	low := r.word()
	if wide {
		return int64(r.word())<<32 | int64(low)
	}
	return int64(int32(low))
}

// reference reads a relative file number and an index in that file.
func (r *typeReader) reference() (relative, index int) {
	const fileFollows = 0xfff
	word := r.word()
	if relative = int(word & fileFollows); relative == fileFollows {
		relative = int(int32(r.word()))
	}
	return relative, int(word >> 12)
}

func (t *sizeSearch) typeSize(file fdr, at int) (uint64, bool) {
	here := typePlace{&file[0], at}
	if slices.Contains(t.followed, here) {
		return 0, false
	}
	t.followed = append(t.followed, here)
	r := typeReader{sizeSearch: t, file: file, next: at}
	record := r.word()
	if isBitField := record&1 != 0; isBitField {
		return (uint64(r.word()) + 7) / 8, !r.failed
	}
	basic := record >> 2 & 0x3f
	refers, operands := basicOperands(basic)
	var relative, index int
	if refers {
		relative, index = r.reference()
	}
	r.next += operands

	// A pointer or array has its size whatever it is made of, even an incomplete type.
	size, known, decided := r.qualifiedSize(record)
	switch t.pastLimit = t.pastLimit || len(t.followed) > maxTypeDepth; {
	case r.failed || t.pastLimit:
		return 0, false
	case decided:
		return size, known
	case !refers:
		size = basicSize(basic)
		return size, size != 0
	}
	number, ok := t.relativeFile(file, relative)
	if !ok {
		return 0, false
	}
	switch basic {
	case btStruct, btUnion, btEnum, btClass, btTypedef:
		if symbol, ok := t.fileLocal(t.file(number), index); ok {
			return t.symbolSize(symbol)
		}
	case btIndirect, btRange, btRange64:
		return t.typeSize(t.file(number), index)
	}
	return 0, false
}

// qualifiedSize applies the qualifiers. Unless one of them decides the size, the basic type does.
func (r *typeReader) qualifiedSize(record uint32) (size uint64, known, decided bool) {
	previous, farPending := uint32(tqNil), false
	for range maxTypeRecords {
		// tq0 to tq3 fill the upper half of the word, and tq4 and tq5 the byte below.
		qualifiers := record>>16 | record&0xff00<<8
		for ; qualifiers&0xf != tqNil; qualifiers >>= 4 {
			qualifier := qualifiers & 0xf
			switch qualifier {
			case tqPtr, tqRef:
				if size, known, decided = pointerSize, true, true; farPending {
					size, farPending = farPointerSize, false
				}
			case tqFar:
				if farPending = previous != tqPtr; !farPending {
					size = farPointerSize
				}
			case tqArray, tqArray64:
				size, known = r.arraySize(qualifier == tqArray64)
				decided = true
			case tqProc:
				size, known, decided = 0, false, true
			}
			previous = qualifier
		}
		if continued := record&2 != 0; !continued {
			return size, known, decided
		}
		record = r.word()
	}
	r.pastLimit = true
	return 0, false, true
}

func (r *typeReader) arraySize(wide bool) (uint64, bool) {
	r.reference() // the index type
	low, high, stride := r.number(wide), r.number(wide), uint64(r.number(wide))
	if !wide {
		stride = uint64(uint32(stride))
	}
	if high < low {
		return 0, true
	}
	overflow, totalBits := bits.Mul64(uint64(high-low)+1, stride)
	return totalBits / 8, overflow == 0
}

// basicOperands tells whether a reference follows a basic type, and how many other words do.
func basicOperands(basic uint32) (refers bool, words int) {
	switch basic {
	case btStruct, btUnion, btEnum, btClass, btTypedef, btProc, btIndirect, btSet:
		return true, 0
	case btRange, btFixedBin, btDecimal:
		return true, 2
	case btRange64:
		return true, 4
	case btScaledBin:
		return false, 3
	case btPicture:
		return false, 4
	}
	return false, 0
}

func basicSize(basic uint32) uint64 {
	switch basic {
	case 2, 3, 38, 39, 47: // chars, 8-bit integers, bool
		return 1
	case 4, 5: // shorts
		return 2
	case 1, 6, 7, 8, 9, 10, 48: // 32-bit addresses, ints, 32-bit longs, float, wchar_t
		return 4
	case 11, 18, 30, 31, 32, 33, 34, 35, 36: // double, complex, longs, addresses, 64-bit integers
		return 8
	case 19, 37: // double complex, long double
		return 16
	case 46: // long double complex
		return 32
	}
	return 0
}
