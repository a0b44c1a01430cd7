package tagged

import (
	"bytes"
	"math"
	"slices"

	"libstuwx/core/status"
)

// The sizes of the file and procedure descriptors, and the offsets of the fields used here.
const (
	fileSize      = 96
	fileOptBase   = 56
	fileOptSize   = 60
	fileFirstProc = 64
	fileProcCount = 68

	procSize = 64
	procOpt  = 32

	noPart = -1
)

var optimizationDialect = dialect{
	stampTag: 1, endTag: 2, version: 1,
	tagName: optimizationTagName, recordSize: func(uint32) int { return 1 },
	badVersion: status.PPODEData, badLength: status.PPODEData, badData: status.PPODEData,
	badID: status.PPODERange, badOperation: status.PPODEOperation,
}

// Table is the optimization symbols of an object: a List, called a part, for each procedure
// descriptor. Parts are parsed on first use.
type Table struct {
	memory             Memory
	files, procs, opts []byte
	procedures         []procedure
	// unread is how much more of opts the parts may take up. It runs out only if they overlap.
	unread int
}

type procedure struct {
	// file is the index of the file descriptor that lists the procedure, or -1.
	file int
	// part is nil until there is one. Procedures of one file that state the same offset share it.
	part *part
}

type part struct {
	// stored is set if the file has the part. image then reaches from it to the end of its file's share.
	stored bool
	image  []byte
	list   *List
	err    error
}

func (p *part) hasEntries() bool {
	if p == nil {
		return false
	}
	if p.list != nil && p.list.edited {
		return len(p.list.entries) > 1
	}
	return p.stored
}

// ParseTable reads copies of an object's file descriptors, procedure descriptors and optimization symbols.
func ParseTable(files, procs, opts []byte, memory Memory) (*Table, error) {
	if len(files)%fileSize != 0 || len(procs)%procSize != 0 {
		return nil, status.PPODEData
	}
	t := &Table{memory: memory, files: bytes.Clone(files), procs: bytes.Clone(procs), unread: len(opts)}
	if len(opts) > 0 {
		var err error
		if t.opts, err = duplicate(memory, opts); err != nil {
			return nil, err
		}
	}
	t.procedures = slices.Repeat([]procedure{{file: -1}}, len(procs)/procSize)
	for file := range len(files) / fileSize {
		t.claimProcedures(file)
	}
	return t, nil
}

func field(record []byte, offset int) int { return int(int32(le.Uint32(record[offset:]))) }

func setField(record []byte, offset, value int) { le.PutUint32(record[offset:], uint32(value)) }

// claimProcedures gives a file its procedures, up to the first that an earlier file has.
func (t *Table) claimProcedures(file int) {
	descriptor := t.files[file*fileSize:]
	base, size := field(descriptor, fileOptBase), field(descriptor, fileOptSize)
	var share []byte
	if base >= 0 && size > 0 && base < len(t.opts) {
		share = t.opts[base:min(base+size, len(t.opts))]
	}
	parts := map[int]*part{}
	first := field(descriptor, fileFirstProc)
	limit := min(first+field(descriptor, fileProcCount), len(t.procedures))
	for index := first; index >= 0 && index < limit && t.procedures[index].file < 0; index++ {
		t.procedures[index].file = file
		// GNU as writes an offset of 0 for no part, so the file's size must tell.
		offset := field(t.procs[index*procSize:], procOpt)
		if size == 0 || offset == noPart {
			continue
		}
		if parts[offset] == nil {
			parts[offset] = &part{stored: true}
			if offset >= 0 && offset < len(share) {
				parts[offset].image = share[offset:]
			}
		}
		t.procedures[index].part = parts[offset]
	}
}

// Free gives back the table's memory.
func (t *Table) Free() {
	for _, procedure := range t.procedures {
		if procedure.part != nil && procedure.part.list != nil {
			procedure.part.list.free()
		}
	}
	if t.opts != nil {
		t.memory.Free(t.opts)
	}
	*t = Table{}
}

// HasEntries reports whether the procedure descriptor at index has a part that a layout would keep.
func (t *Table) HasEntries(index int) (bool, error) {
	if index < 0 || index >= len(t.procedures) {
		return false, status.ProcRange
	}
	return t.procedures[index].part.hasEntries(), nil
}

// NextWithEntries returns the first procedure after index that has entries. Start from -1.
func (t *Table) NextWithEntries(index int) (int, error) {
	for index++; index < len(t.procedures); index++ {
		if t.procedures[index].part.hasEntries() {
			return index, nil
		}
	}
	return 0, status.PPODERange
}

// Part returns the entries of the procedure descriptor at index: only a stamp if it has none.
func (t *Table) Part(index int) (*List, error) {
	if index < 0 || index >= len(t.procedures) {
		return nil, status.ProcRange
	}
	procedure := &t.procedures[index]
	switch p := procedure.part; {
	case procedure.file < 0:
		return nil, status.PPODEData
	case p == nil:
		list, err := newList(&optimizationDialect, t.memory)
		if err != nil {
			return nil, err
		}
		procedure.part = &part{list: list}
	case p.list == nil && p.err == nil:
		p.list, p.err = t.parsePart(p.image)
	}
	return procedure.part.list, procedure.part.err
}

func (t *Table) parsePart(image []byte) (*List, error) {
	// A damaged part is scanned up to the next stamp, so one header is counted twice.
	if t.unread+headerSize*len(t.procedures) < 0 {
		return nil, status.PPODEData
	}
	list, used, err := parseList(&optimizationDialect, t.memory, image)
	t.unread -= used
	return list, err
}

// Layout builds the three tables as a file stores them, with the descriptors brought up to date.
func (t *Table) Layout() (files, procs, opts []byte, err error) {
	files, procs = bytes.Clone(t.files), bytes.Clone(t.procs)
	for file := range len(files) / fileSize {
		if opts, err = t.layOutFile(file, files[file*fileSize:], procs, opts); err != nil {
			return nil, nil, nil, err
		}
	}
	if len(opts) > math.MaxInt32 {
		return nil, nil, nil, status.PPODEData
	}
	return files, procs, opts, nil
}

// layOutFile appends the parts of one file to opts.
func (t *Table) layOutFile(file int, descriptor, procs, opts []byte) ([]byte, error) {
	first, base := field(descriptor, fileFirstProc), len(opts)
	limit := first
	offsets := map[*part]int{}
	for ; limit >= 0 && limit < len(t.procedures) && t.procedures[limit].file == file; limit++ {
		p := t.procedures[limit].part
		if _, placed := offsets[p]; placed || !p.hasEntries() {
			continue
		}
		list, err := t.Part(limit)
		if err != nil {
			return nil, err
		}
		offsets[p] = len(opts) - base
		opts = list.AppendImage(opts)
	}
	if len(offsets) == 0 && field(descriptor, fileOptSize) == 0 {
		return opts, nil
	}
	for index := first; index < limit; index++ {
		offset, placed := offsets[t.procedures[index].part]
		if !placed {
			offset = noPart
		}
		setField(procs[index*procSize:], procOpt, offset)
	}
	setField(descriptor, fileOptBase, base)
	setField(descriptor, fileOptSize, len(opts)-base)
	return opts, nil
}
