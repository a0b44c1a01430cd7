package ecoff

import (
	"cmp"
	"slices"
	"sort"
	"sync"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

const (
	symbolicHeaderSize = 144
	symbolicMagic      = 0x1992
)

// The symbolic tables.
const (
	lineTable = iota
	procedureTable
	localTable
	optimizationTable
	auxTable
	localStringTable
	externalStringTable
	fileTable
	relativeFileTable
	externalTable
	tableCount
)

// Tables are an object's symbolic tables. They implement model.SymbolTable.
type Tables struct {
	tables [tableCount][]byte
	lost   [tableCount]bool // the header's claim for it reaches outside the file
	stamp  uint16
	layout *model.Layout
	arena  *arena.Arena
	host   *host // nil except in ELF

	localOwners, procedureOwners func() owners
	scopes                       func() []scope
	procedures                   func() *procedureIndex
	stabs                        func() *stabs
}

func symbolicHeader(data []byte, offset uint64) ([]byte, error) {
	header, ok := cursor.Slice(data, offset, symbolicHeaderSize)
	if !ok {
		return nil, damaged("symbolic header at %#x is cut short", offset)
	}
	if u16(header, 0) != symbolicMagic {
		return nil, status.SymMagic
	}
	return header, nil
}

func tablePlaces(header []byte) [tableCount]place {
	counted := func(countAt, offsetAt int, size uint64) place {
		return place{u64(header, offsetAt), uint64(u32(header, countAt)) * size}
	}
	return [tableCount]place{
		lineTable:           {u64(header, 56), u64(header, 48)},
		procedureTable:      counted(12, 72, pdrSize),
		localTable:          counted(16, 80, symrSize),
		optimizationTable:   counted(20, 88, 1),
		auxTable:            counted(24, 96, auxSize),
		localStringTable:    counted(28, 104, 1),
		externalStringTable: counted(32, 112, 1),
		fileTable:           counted(36, 120, fdrSize),
		relativeFileTable:   counted(40, 128, rfdSize),
		externalTable:       counted(44, 136, extrSize),
	}
}

func newTables(data, header []byte, layout *model.Layout, a *arena.Arena) *Tables {
	t := &Tables{stamp: stamp(header), layout: layout, arena: a}
	places := tablePlaces(header)
	for kind, p := range places {
		if t.lost[kind] = p.size != 0 && !p.within(data); t.lost[kind] {
			// Keep what lies between its start and whatever comes next.
			end := uint64(len(data))
			for _, other := range places {
				if other.size != 0 && other.offset > p.offset {
					end = min(end, other.offset)
				}
			}
			p.size = end - min(end, p.offset)
		}
		t.tables[kind], _ = p.in(data)
	}
	t.localOwners = sync.OnceValue(func() owners { return t.findOwners(fdr.locals) })
	t.procedureOwners = sync.OnceValue(func() owners { return t.findOwners(fdr.procedures) })
	t.scopes = sync.OnceValue(t.matchScopes)
	t.procedures = sync.OnceValue(t.indexProcedures)
	t.stabs = sync.OnceValue(t.readStabs)
	return t
}

// Stamp returns the version of the tables.
func (t *Tables) Stamp() uint16 { return t.stamp }

// Optimization returns the raw file descriptors, procedure descriptors and optimization symbols.
func (t *Tables) Optimization() (files, procedures, symbols []byte, err error) {
	if t.lost[fileTable] || t.lost[procedureTable] || t.lost[optimizationTable] {
		return nil, nil, nil, damaged("descriptors or optimization symbols lie outside the file")
	}
	return t.tables[fileTable], t.tables[procedureTable], t.tables[optimizationTable], nil
}

// record returns one record of a table, or nil if there is no such.
func (t *Tables) record(table, size, index int) []byte {
	if index < 0 || index >= len(t.tables[table])/size {
		return nil
	}
	return t.tables[table][index*size:][:size]
}

func (t *Tables) fileCount() int      { return len(t.tables[fileTable]) / fdrSize }
func (t *Tables) procedureCount() int { return len(t.tables[procedureTable]) / pdrSize }
func (t *Tables) localCount() int     { return len(t.tables[localTable]) / symrSize }

func (t *Tables) file(index int) fdr      { return t.record(fileTable, fdrSize, index) }
func (t *Tables) procedure(index int) pdr { return t.record(procedureTable, pdrSize, index) }
func (t *Tables) local(index int) symr    { return t.record(localTable, symrSize, index) }

// fileLocal turns an index within file into one in the local table.
func (t *Tables) fileLocal(file fdr, relative int) (int, bool) {
	index, ok := file.locals().at(relative)
	return index, ok && index < t.localCount()
}

// aux returns one of a file's auxiliary words.
func (t *Tables) aux(file fdr, relative int) (uint32, bool) {
	index, ok := file.auxiliaries().at(relative)
	if word := t.record(auxTable, auxSize, index); ok && word != nil {
		return u32(word, 0), true
	}
	return 0, false
}

// relativeFile returns the number of the file that from knows as relative.
func (t *Tables) relativeFile(from fdr, relative int) (int, bool) {
	if files := from.relativeFiles(); files.count != 0 && (len(t.tables[relativeFileTable]) != 0 || t.lost[relativeFileTable]) {
		index, ok := files.at(relative)
		word := t.record(relativeFileTable, rfdSize, index)
		if !ok || word == nil {
			return 0, false
		}
		relative = i32(word, 0)
	}
	return relative, t.file(relative) != nil
}

// owner is the part of a table that belongs to one file.
type owner struct{ first, limit, file int }

// owners are in table order and do not overlap.
type owners []owner

// findOwners cuts each file's claim short at the next one's, so that a bad count harms no other.
func (t *Tables) findOwners(claim func(fdr) run) owners {
	list := arena.Make[owner](t.arena, t.fileCount())[:0]
	for i := range t.fileCount() {
		if r := claim(t.file(i)); r.first >= 0 && r.count > 0 {
			list = append(list, owner{r.first, r.first + r.count, i})
		}
	}
	slices.SortStableFunc(list, func(a, b owner) int { return cmp.Compare(a.first, b.first) })
	list = slices.CompactFunc(list, func(a, b owner) bool { return a.first == b.first })
	for i := 1; i < len(list); i++ {
		list[i-1].limit = min(list[i-1].limit, list[i].first)
	}
	return list
}

// of returns the owner of a record. Its file is -1 if there is none.
func (o owners) of(index int) owner {
	i := sort.Search(len(o), func(i int) bool { return o[i].limit > index })
	if i == len(o) || o[i].first > index {
		return owner{file: -1}
	}
	return o[i]
}
