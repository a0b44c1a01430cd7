package model

import "sort"

// SectionAt returns the section that holds address, or nil.
func (l *Layout) SectionAt(address uint64) *Section {
	after := sort.Search(len(l.Sections), func(i int) bool { return l.Sections[i].Start > address })
	if after == 0 || !l.Sections[after-1].Contains(address) {
		return nil
	}
	return &l.Sections[after-1]
}

// TextAround returns the text segment, or the code that lies outside it, if either
// holds address.
func (l *Layout) TextAround(address uint64) (Range, bool) {
	if l.Text.Contains(address) {
		return l.Text, true
	}
	if s := l.SectionAt(address); s != nil && s.Code {
		return s.Range, true
	} else if s != nil && l.StrayCode != nil {
		return l.StrayCode(address)
	}
	return Range{}, false
}

// DataAround returns data and bss together, if either holds address.
func (l *Layout) DataAround(address uint64) (Range, bool) {
	switch {
	case !l.Data.Contains(address) && !l.BSS.Contains(address):
		return Range{}, false
	case l.Data.Size() == 0:
		return l.BSS, true
	}
	return Range{min(l.Data.Start, address), max(l.Data.End, l.BSS.End)}, true
}

// InstructionAt drops the bit of a code address that only selects the instruction set.
func (l *Layout) InstructionAt(address uint64) uint64 {
	if l.Thumb {
		return address &^ 1
	}
	return address
}
