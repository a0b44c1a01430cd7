package elf

import (
	"math/bits"
	"strings"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/lazy"
)

// Version implements model.LinkedSymbols.
func (t *Symbols) Version(index int) (version string, old bool) {
	if index >= len(t.order) {
		return "", false
	}
	name, suffix, _ := t.splitName(index)
	if suffix != "" {
		version, isDefault := strings.CutPrefix(suffix, "@")
		return version, !isDefault
	}
	source, number := t.find(index)
	table := &source.symbolRecords
	if len(table.versions) == 0 && index >= t.locals {
		exports, _ := t.exports.Get(t.main.indexExports)
		table, number = &exports.symbolRecords, exports.find(name, source.record(number).value+source.bias)
	}
	versionNumber, old := table.version(number)
	return table.versionName(versionNumber), old
}

// exportIndex finds a dynamic symbol by value. In the full table GNU ld spells out only some
// versions, and gold and lld none.
type exportIndex struct {
	symbolRecords
	// A chain of symbols begins in heads, and goes on through next until 0.
	heads, next []uint32
	byName      lazy.Cell[map[export]int]
}

func (f *File) indexExports() (*exportIndex, error) {
	x := &exportIndex{symbolRecords: symbolRecords{file: f}}
	if _, ok := f.dynamicTable().find(tagVersionDefs); !ok {
		return x, nil
	}
	x.symbolRecords = f.dynamicSymbols()
	x.heads, x.next = arena.Make[uint32](f.arena, x.count()), arena.Make[uint32](f.arena, x.count())
	for number := x.count() - 1; number > 0; number-- {
		if r := x.record(number); r.place != indexUndefined {
			head := x.head(r.value)
			x.next[number], *head = *head, uint32(number)
		}
	}
	return x, nil
}

func (x *exportIndex) head(value uint64) *uint32 {
	const goldenRatio = 0x9e3779b97f4a7c15
	slot, _ := bits.Mul64(value*goldenRatio, uint64(len(x.heads)))
	return &x.heads[slot]
}

// find returns 0 for a symbol that is not exported, and prefers the default version.
func (x *exportIndex) find(name string, value uint64) (found int) {
	const worthAMap = 64 // symbols in one chain
	if len(x.heads) == 0 {
		return 0
	}
	for number, tried := int(*x.head(value)), 0; number != 0; number, tried = int(x.next[number]), tried+1 {
		if tried == worthAMap {
			byName, _ := x.byName.Get(x.mapNames)
			return byName[export{name, value}]
		}
		if r := x.record(number); r.value == value {
			if exported, _ := x.name(r); exported == name {
				if _, old := x.version(number); !old {
					return number
				}
				found = number
			}
		}
	}
	return found
}

type export struct {
	name  string
	value uint64
}

func (x *exportIndex) mapNames() (map[export]int, error) {
	byName := map[export]int{}
	for number := 1; number < x.count(); number++ {
		r := x.record(number)
		name, _ := x.name(r)
		if _, old := x.version(number); r.place != indexUndefined && (!old || byName[export{name, r.value}] == 0) {
			byName[export{name, r.value}] = number
		}
	}
	return byName, nil
}

// version returns the symbol's version number, and whether that is not its default version.
func (t *symbolRecords) version(index int) (number uint16, old bool) {
	const hidden = 0x8000
	if len(t.versions) == 0 {
		return 0, false
	}
	c := t.file.at(t.versions, 2*uint64(index))
	number = c.U16()
	return number &^ hidden, number&hidden != 0
}

// versionName finds a version among those that the file defines or needs.
func (t *symbolRecords) versionName(number uint16) string {
	const unversioned = 1
	if number <= unversioned {
		return ""
	}
	offset, ok := t.file.definedVersion(number)
	if !ok {
		offset = t.file.neededVersion(number)
	}
	name, _ := cursor.StringAt(t.names, offset)
	return name
}

func (f *File) definedVersion(number uint16) (nameOffset uint64, ok bool) {
	for c := f.at(f.dynamicData(tagVersionDefs), 0); ; {
		start := uint64(c.Pos)
		c.Skip(4) // format, flags
		defined := c.U16()
		c.Skip(6) // count of names, hash
		names, next := c.Uint(4), c.Uint(4)
		if defined == number {
			c.Seek(start + names)
			return c.Uint(4), true
		}
		if next == 0 {
			return 0, false
		}
		c.Seek(start + next)
	}
}

func (f *File) neededVersion(number uint16) (nameOffset uint64) {
	const recordSize = 16
	c := f.at(f.dynamicData(tagVersionNeeds), 0)
	for budget := c.Left() / recordSize; ; {
		library := uint64(c.Pos)
		c.Skip(8) // format, count of versions, library name
		step, nextLibrary := c.Uint(4), c.Uint(4)
		for at := library; step != 0 && budget > 0; budget-- {
			at += step
			c.Seek(at + 6) // hash, flags
			needed, name := c.U16(), c.Uint(4)
			if needed == number {
				return name
			}
			step = c.Uint(4)
		}
		if nextLibrary == 0 {
			return 0
		}
		c.Seek(library + nextLibrary)
	}
}
