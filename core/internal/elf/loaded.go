package elf

import "libstuwx/core/internal/model"

// WordSize returns the size of an address.
func (f *File) WordSize() int { return f.wordSize }

// LoadedPlaces returns the addresses of the sections of these names, in that order. In a file that
// has no section headers, they may be in any segment.
func (f *File) LoadedPlaces(names ...string) (places []model.Range) {
	for _, name := range names {
		if place, ok := f.SectionRange(name); ok {
			places = append(places, place)
		}
	}
	for _, s := range f.segments {
		if s.kind == segmentLoad && len(f.sections) == 0 {
			places = append(places, s.addresses())
		}
	}
	return places
}

// RelocatedWords returns count words from an address, or as many as the file has, as they would be
// if it were loaded where it was linked. Some linkers leave each pointer in its relocation alone,
// so those are searched if the first word is 0.
func (f *File) RelocatedWords(address uint64, count int) []uint64 {
	c := f.at(f.Loaded(address), 0)
	words := make([]uint64, min(count, c.Left()/f.wordSize))
	for i := range words {
		words[i] = f.word(&c)
	}
	if len(words) == 0 || words[0] != 0 {
		return words
	}
	symbols := f.dynamicSymbols()
	for r := range f.relocationTable(f.sizedDynamicData(tagRela, tagRelaSize), sectionRela).all() {
		if i := (r.offset - address) / uint64(f.wordSize); i < uint64(len(words)) {
			if words[i] = r.addend; r.symbol != 0 && int(r.symbol) < symbols.count() {
				words[i] += symbols.record(int(r.symbol)).value
			}
		}
	}
	return words
}
