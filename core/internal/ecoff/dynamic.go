package ecoff

import (
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

const (
	dynamicEntrySize = 16
	librarySize      = 20
	libraryIndirect  = 8 // LL_NO_LOAD

	tagNull         = 0
	tagNeeded       = 1
	tagGOT          = 3
	tagHash         = 4
	tagStrings      = 5
	tagSymbols      = 6
	tagInit         = 12
	tagFini         = 13
	tagSoname       = 14
	tagRunPath      = 15
	tagRelocations  = 17
	tagBaseAddress  = 0x70000006
	tagMsym         = 0x70000007
	tagConflicts    = 0x70000008
	tagLibraries    = 0x70000009
	tagLibraryCount = 0x70000010
	tagSymbolCount  = 0x70000011
)

// Dynamic implements model.Reader.
func (f *File) Dynamic() (*model.Dynamic, error) {
	s := findSection(f.sections, sectionDynamic)
	if s == nil {
		return nil, status.NonShared
	}
	table, ok := s.stored.in(f.data)
	if !ok {
		return nil, status.Errorf(status.DynInfo, "eCOFF .dynamic lies outside the file")
	}
	d := &model.Dynamic{}
	for ; len(table) >= dynamicEntrySize && u32(table, 0) != tagNull; table = table[dynamicEntrySize:] {
		// Linkers leave rubbish in the four bytes above a number.
		entry := model.DynamicEntry{Tag: u32(table, 0), Value: uint64(u32(table, 8))}
		if entry.IsAddress = holdsAddress(entry.Tag); entry.IsAddress {
			entry.Value = u64(table, 8)
		}
		d.Entries = append(d.Entries, entry)
	}
	strings := f.dynamicTable(d, tagStrings, sectionDynStrings)
	var sonameOK, runPathOK bool
	d.Soname, sonameOK = dynamicString(d, tagSoname, strings)
	d.RunPath, runPathOK = dynamicString(d, tagRunPath, strings)
	if !sonameOK || !runPathOK {
		return nil, status.Errorf(status.DynInfo, "eCOFF soname or run path lies outside .dynstr")
	}
	d.Needed, d.NeededErr = f.neededLibraries(d, strings)
	return d, nil
}

func holdsAddress(tag uint32) bool {
	switch tag {
	case tagGOT, tagHash, tagStrings, tagSymbols, tagInit, tagFini, tagRelocations,
		tagBaseAddress, tagMsym, tagConflicts, tagLibraries:
		return true
	}
	return false
}

func dynamicValue(d *model.Dynamic, tag uint32) (uint64, bool) {
	for _, entry := range d.Entries {
		if entry.Tag == tag {
			return entry.Value, true
		}
	}
	return 0, false
}

func dynamicString(d *model.Dynamic, tag uint32, strings []byte) (string, bool) {
	if offset, ok := dynamicValue(d, tag); ok {
		return cursor.StringAt(strings, offset)
	}
	return "", true
}

// dynamicTable returns the bytes from where tag points to the end of that section. Without the
// tag, it goes by the kind of section.
func (f *File) dynamicTable(d *model.Dynamic, tag, kind uint32) []byte {
	address, tagged := dynamicValue(d, tag)
	for _, s := range f.sections {
		contents, _ := s.stored.in(f.data)
		if !tagged && s.kind == kind {
			return contents
		}
		if tagged && len(contents) > 0 && s.hasAddresses() && s.Contains(address) {
			return contents[address-s.Start:]
		}
	}
	return nil
}

func (f *File) neededLibraries(d *model.Dynamic, strings []byte) ([]string, error) {
	var offsets []uint64
	if count, listed := dynamicValue(d, tagLibraryCount); listed {
		list, ok := cursor.Slice(f.dynamicTable(d, tagLibraries, sectionLibraries), 0, count*librarySize)
		if !ok {
			return nil, status.Errorf(status.LibNames, "eCOFF .liblist does not hold %d libraries", count)
		}
		for ; len(list) > 0; list = list[librarySize:] {
			if u32(list, 16)&libraryIndirect == 0 {
				offsets = append(offsets, uint64(u32(list, 0)))
			}
		}
	} else {
		for _, entry := range d.Entries {
			if entry.Tag == tagNeeded {
				offsets = append(offsets, entry.Value)
			}
		}
	}
	names := make([]string, len(offsets))
	for i, offset := range offsets {
		var ok bool
		if names[i], ok = cursor.StringAt(strings, offset); !ok {
			return nil, status.Errorf(status.LibNames, "eCOFF library name at %#x lies outside .dynstr", offset)
		}
	}
	return names, nil
}
