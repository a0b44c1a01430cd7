package elf

import (
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

type dynamicTable []model.DynamicEntry

func (t dynamicTable) find(tag uint32) (uint64, bool) {
	for _, entry := range t {
		if entry.Tag == tag {
			return entry.Value, true
		}
	}
	return 0, false
}

// holdsAddress reports whether the value under a dynamic tag is an address.
func holdsAddress(tag uint32) bool {
	const (
		init, fini, debug, initArray, finiArray = 12, 13, 21, 25, 26
		firstByParity, systemSpecific           = 32, 0x60000000
		firstGNUAddress, lastGNUAddress         = 0x6ffffe00, 0x6ffffeff
		config, audit                           = 0x6ffffefa, 0x6ffffefc // strings among the addresses
	)
	switch tag {
	case tagPLTGOT, tagHash, tagStrings, tagSymbols, tagRela, tagRel, tagPLTRelocs, init, fini, debug,
		initArray, finiArray, tagSymbolVersions, tagVersionDefs, tagVersionNeeds:
		return true
	}
	return tag >= firstByParity && tag < systemSpecific && tag%2 == 0 ||
		tag >= firstGNUAddress && tag <= lastGNUAddress && (tag < config || tag > audit)
}

func (f *File) dynamicTable() dynamicTable {
	table, _ := f.dynamic.Get(f.readDynamic)
	return table
}

func (f *File) readDynamic() (dynamicTable, error) {
	place := f.segmentOfKind(segmentDynamic)
	// In a separate debug file the segment outlives its contents.
	if named := f.sectionNumbered(f.sectionNamed(".dynamic")); place == nil || named != nil && named.kind != sectionDynamic {
		return nil, status.NonShared
	}
	c := f.at(f.segmentBytes(place), 0)
	if c.Left() == 0 {
		return nil, status.DynInfo
	}
	table := arena.Make[model.DynamicEntry](f.arena, c.Left()/(2*f.wordSize))
	for i := range table {
		tag, value := uint32(f.word(&c)), f.word(&c)
		if tag == 0 {
			return table[:i], nil
		}
		table[i] = model.DynamicEntry{Tag: tag, IsAddress: holdsAddress(tag), Value: value}
	}
	return table, nil
}

// dynamicData returns the bytes from where a dynamic entry points to the end of that segment.
func (f *File) dynamicData(tag uint32) []byte {
	if address, ok := f.dynamicTable().find(tag); ok {
		return f.Loaded(address)
	}
	return nil
}

// sizedDynamicData is dynamicData cut to the size under another tag.
func (f *File) sizedDynamicData(tag, sizeTag uint32) []byte {
	data := f.dynamicData(tag)
	if size, ok := f.dynamicTable().find(sizeTag); ok && size < uint64(len(data)) {
		return data[:size]
	}
	return data
}

// Dynamic reads the dynamic section.
func (f *File) Dynamic() (*model.Dynamic, error) {
	table, err := f.dynamic.Get(f.readDynamic)
	if err != nil {
		return nil, err
	}
	dynamic := &model.Dynamic{Entries: table}
	names := f.sizedDynamicData(tagStrings, tagStringsSize)
	for _, entry := range table {
		switch entry.Tag {
		case tagNeeded:
			name, ok := cursor.StringAt(names, entry.Value)
			if !ok {
				dynamic.NeededErr = status.LibNames
			}
			dynamic.Needed = append(dynamic.Needed, name)
		case tagSoname:
			dynamic.Soname, _ = cursor.StringAt(names, entry.Value)
		case tagRunPath, tagRPath:
			// The loader ignores the older tag where both are present.
			if entry.Tag == tagRunPath || dynamic.RunPath == "" {
				dynamic.RunPath, _ = cursor.StringAt(names, entry.Value)
			}
		}
	}
	return dynamic, nil
}

// dynamicSymbolCount works out the length of the dynamic symbol table, which only the hash
// tables tell where there are no section headers.
func (f *File) dynamicSymbolCount() uint64 {
	if hash := f.dynamicData(tagHash); hash != nil {
		entrySize := 4
		if f.wordSize == 8 && (f.machine == machineAlpha || f.machine == machineS390) {
			entrySize = 8
		}
		c := f.at(hash, uint64(entrySize))
		return c.Uint(entrySize)
	}
	c := f.at(f.dynamicData(tagGNUHash), 0)
	buckets, firstHashed, filterWords := c.Uint(4), c.Uint(4), c.Uint(4)
	c.Skip(4 + filterWords*uint64(f.wordSize))
	last := uint64(0)
	for i := uint64(0); i < buckets && !c.Failed(); i++ {
		last = max(last, c.Uint(4))
	}
	if last < firstHashed {
		return firstHashed
	}
	const endOfChain = 1
	for c.Skip(4 * (last - firstHashed)); c.U32()&endOfChain == 0 && !c.Failed(); {
		last++
	}
	return last + 1
}
