// Package gopclntab reads the table that Go's linker leaves for the runtime's own stack traces, from
// Go 1.20 on. It outlasts stripping, and has functions, files, lines and inlined calls.
//
// The table holds offsets alone. What they count from stands in the runtime's module record, whose
// layout changes between releases without notice; see module.go.
package gopclntab

import (
	"bytes"
	"encoding/binary"
	"iter"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// Image is a linked program.
type Image interface {
	// Loaded returns the bytes from an address to the end of its segment.
	Loaded(address uint64) []byte
	// RelocatedWords returns the words at an address as the loader leaves them, or fewer.
	RelocatedWords(address uint64, count int) []uint64
}

// Config describes a program.
type Config struct {
	Image
	Big      bool
	WordSize int
	FileSize uint64
	// Tables and Modules are where to look for the table and for the module record.
	Tables, Modules []model.Range
}

// Table is a program's table.
type Table struct {
	Config
	module
	address   uint64
	functions int
	// quantum is the size of the shortest instruction, in which steps are counted.
	quantum uint64
	// The parts, in their order. A package's files are a run of the offsets in packageFiles.
	names, packageFiles, fileNames, steps, records []byte

	inlineBase lazy.Cell[uint64]
}

const magic = 0xfffffff1

func damaged(what string) error {
	return status.Errorf(status.ObjectInvalid, "Go's .gopclntab is damaged: %s", what)
}

// maxTries limits the headers and module records that are tried, since each takes a search.
const maxTries = 64

// Open returns nil if there is no table. A header without a module record may be mere data, such as
// an embedded program, and so is an error only at the very start of a place for tables.
func Open(config Config) (_ *Table, err error) {
	tries := 0
	for _, place := range config.Tables {
		for address := range config.search(place, config.append(nil, magic, 4)) {
			t := &Table{Config: config, address: address}
			if t.readHeader() && t.findModule(&tries) {
				return t, nil
			}
			if tries > maxTries {
				return nil, status.Errorf(status.ObjectInvalid, "the search for Go's .gopclntab is past the limit of %d tries", maxTries)
			}
			if address == place.Start {
				err = damaged("its header matches no module record")
			}
		}
	}
	return nil, err
}

func (c *Config) append(to []byte, number uint64, size int) []byte {
	if c.Big {
		return append(to, binary.BigEndian.AppendUint64(nil, number)[8-size:]...)
	}
	return append(to, binary.LittleEndian.AppendUint64(nil, number)[:size]...)
}

// search yields the aligned addresses in place at which pattern stands.
func (c *Config) search(place model.Range, pattern []byte) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		data := c.Loaded(place.Start)
		data = data[:min(uint64(len(data)), place.Size())]
		for at := 0; ; at++ {
			found := bytes.Index(data[at:], pattern)
			if at += found; found < 0 {
				return
			}
			if address := place.Start + uint64(at); address%uint64(c.WordSize) == 0 && !yield(address) {
				return
			}
		}
	}
}

func (c *Config) at(data []byte, offset uint64) cursor.Cursor { return cursor.At(data, offset, c.Big) }

func (t *Table) readHeader() bool {
	const pairSize = 8
	data := t.Loaded(t.address)
	c := t.at(data, 4)
	padding, quantum, wordSize, functions := c.U16(), c.U8(), c.U8(), c.Uint(t.WordSize)
	c.Skip(2 * uint64(t.WordSize)) // the number of files, and until Go 1.26 the start of the text
	start := c.Uint(t.WordSize)
	for _, part := range [...]*[]byte{&t.names, &t.packageFiles, &t.fileNames, &t.steps} {
		end, ok := c.Uint(t.WordSize), false
		if *part, ok = cursor.Slice(data, start, end-start); !ok {
			return false
		}
		start = end
	}
	t.records, t.functions, t.quantum = data[start:], int(functions), uint64(quantum)
	return !c.Failed() && padding == 0 && quantum > 0 && int(wordSize) == t.WordSize && functions < uint64(len(t.records)/pairSize)
}

// function is a function's record. Its tables are offsets in Table.steps, or 0 for none.
type function struct {
	// start and limit count from the start of the text; the limit includes padding.
	start, limit               uint64
	name, firstFile, firstLine uint32
	files, lines, inlinedCalls uint32
	// inlineTree counts from Table.inlineBase.
	inlineTree uint32
}

const noInlineTree = ^uint32(0)

// function reads through the index at the start of the records: a start and an offset for each, and
// a last start.
func (t *Table) function(number int) (f function, err error) {
	const inlinedCallsTable, inlineTreeData = 2, 3
	index := t.at(t.records, 8*uint64(number))
	f.start = index.Uint(4)
	c := t.at(t.records, index.Uint(4))
	f.limit = index.Uint(4)
	ownStart := c.Uint(4)
	f.name = c.U32()
	c.Skip(12) // the size of the arguments, the return from deferred calls, the table of frame sizes
	f.files, f.lines = c.U32(), c.U32()
	tables := c.Uint(4)
	f.firstFile, f.firstLine = c.U32(), c.U32()
	c.Skip(3) // kind, flags, padding
	data, lists := c.U8(), uint64(c.Pos)
	if f.inlineTree = noInlineTree; tables > inlinedCallsTable && data > inlineTreeData {
		c.Seek(lists + 4*inlinedCallsTable)
		f.inlinedCalls = c.U32()
		c.Seek(lists + 4*(tables+inlineTreeData))
		f.inlineTree = c.U32()
	}
	// Code cannot be longer than the file, which bounds the work of all the functions together.
	if c.Failed() || index.Failed() || ownStart != f.start || f.limit < f.start || f.limit > t.FileSize {
		return f, damaged("a function's record")
	}
	return f, nil
}

func (f *function) hasInlines() bool { return f.inlinedCalls != 0 && f.inlineTree != noInlineTree }

func text(table []byte, offset uint32) (string, error) {
	name, ok := cursor.StringAt(table, uint64(offset))
	if !ok {
		return "", status.Errorf(status.ObjectInvalid,
			"a name is outside Go's .gopclntab, or past the limit of %d bytes", cursor.MaxString)
	}
	return name, nil
}
