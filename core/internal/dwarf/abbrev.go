package dwarf

import (
	"cmp"
	"math"
	"slices"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
)

// role is what a walk over the entries does with one.
type role uint8

const (
	roleUndefined role = iota // the table has no such code
	roleOther
	roleBarren // neither the entry nor any below it describes code
	roleVariable
	roleNamespace
	roleContainer // a class, or a function without code
	roleProcedure
	roleInline
)

// abbrev is the shape of an entry, with what is needed to pass over it quickly.
type abbrev struct {
	firstStep uint32 // in abbrevTable.steps
	steps     uint16
	// tail is the fixed bytes after the last step. Without steps it is the whole entry's size.
	tail      uint16
	firstRead uint32 // in abbrevTable.reads
	reads     uint8
	role      role
	children  bool
	// endsInSibling is set if the last four bytes are the offset of the next sibling.
	endsInSibling bool
}

// step passes over gap bytes of fixed size, and then one attribute.
type step struct {
	gap  uint16
	form form
}

// read is a step that may also keep the attribute. A constant in the table has width 0.
type read struct {
	step
	slot     slot
	constant uint32
}

type sparseAbbrev struct {
	code uint64
	abbrev
}

type abbrevTable struct {
	dense  []abbrev // indexed by code
	sparse []sparseAbbrev
	steps  []step
	reads  []read
	// unknownForm is the code of a form in the table whose size is not known, or 0.
	unknownForm uint64
}

// abbrevDraft is the buffers for a table that is being read, in which every abbreviation is sparse.
type abbrevDraft struct {
	abbrevTable
	encoding encoding
	// forms and slots stand in for two switches, whose branches could not be predicted.
	forms [oneByteCodes]form
	slots [oneByteCodes]slot
}

const oneByteCodes = 0x80

type abbrevKey struct {
	offset   uint64
	encoding encoding
}

// maxAttributes limits the attributes of one entry, so that the counts above suffice.
const maxAttributes = 255

func (t *abbrevTable) find(code uint64) *abbrev {
	if code < uint64(len(t.dense)) {
		if a := &t.dense[code]; a.role != roleUndefined {
			return a
		}
	}
	return t.findSparse(code)
}

func (t *abbrevTable) findSparse(code uint64) *abbrev {
	at, ok := slices.BinarySearchFunc(t.sparse, code, func(a sparseAbbrev, code uint64) int { return cmp.Compare(a.code, code) })
	if !ok {
		return nil
	}
	return &t.sparse[at].abbrev
}

// abbrevTable returns the table at offset, which several units may share.
func (d *Data) abbrevTable(offset uint64, e encoding) (*abbrevTable, error) {
	d.abbrevMu.Lock()
	defer d.abbrevMu.Unlock()
	key := abbrevKey{offset, e}
	if table := d.abbrevs[key]; table != nil {
		return table, nil
	}
	if d.draft == nil {
		d.draft = new(abbrevDraft)
	}
	// The table's end is not known beforehand, so a compressed section is expanded by guesses.
	for guess := uint64(16 << 10); ; guess *= 8 {
		c := d.at(d.abbrev, offset, guess)
		err := d.draft.parse(&c, e)
		switch {
		case c.Failed() && d.abbrev.Pending(d.abbrev.Size()) > 0 && d.abbrev.Err() == nil && offset < d.abbrev.Size():
			continue
		case err != nil:
			return nil, err
		case len(d.draft.sparse) == 0:
			return nil, damaged(d.abbrev, ".debug_abbrev", offset)
		}
		if err := d.charge(c.Pos - int(offset)); err != nil {
			return nil, err
		}
		if d.abbrevs == nil {
			d.abbrevs = map[abbrevKey]*abbrevTable{}
		}
		d.abbrevs[key] = d.draft.finish(d.Arena)
		return d.abbrevs[key], nil
	}
}

// parse refills the draft. It keeps the abbreviations before a cut.
func (t *abbrevDraft) parse(c *cursor.Cursor, e encoding) error {
	if t.encoding != e {
		t.encoding = e
		for code := range uint64(oneByteCodes) {
			t.forms[code], t.slots[code] = e.form(code), slotOf(code)
		}
	}
	t.abbrevTable = abbrevTable{sparse: t.sparse[:0], steps: t.steps[:0], reads: t.reads[:0]}
	for code := c.ULEB(); code != 0; code = c.ULEB() {
		a, ok := t.parseOne(c)
		if !ok {
			return pastLimit("a DWARF entry is", maxAttributes, "attributes")
		}
		if !c.Failed() {
			t.sparse = append(t.sparse, sparseAbbrev{code, a})
		}
	}
	return nil
}

func (t *abbrevDraft) parseOne(c *cursor.Cursor) (a abbrev, ok bool) {
	const attributeSibling = 0x01
	tag := c.ULEB()
	a = abbrev{children: c.U8() != 0, firstStep: uint32(len(t.steps)), firstRead: uint32(len(t.reads))}
	readable := isReadable(tag)
	var present slotSet
	var unread uint16
	for count := 0; ; count++ {
		var name, code uint64
		var f form
		var slot slot
		if rest := c.Data[c.Pos:]; len(rest) >= 2 && rest[0]|rest[1] < oneByteCodes {
			name, code, f, slot = uint64(rest[0]), uint64(rest[1]), t.forms[rest[1]%oneByteCodes], t.slots[rest[0]%oneByteCodes]
			c.Pos += 2
		} else {
			name, code = c.ULEB(), c.ULEB()
			f, slot = t.encoding.form(code), slotOf(name)
		}
		if name == 0 && code == 0 {
			break
		}
		if count == maxAttributes {
			return a, false
		}
		constant := uint32(0)
		if code == formImplicitConstant {
			number := c.SLEB()
			if constant = uint32(number); number < math.MinInt32 || number > math.MaxUint32 {
				f.class = classWideConstant
			}
		}
		a.endsInSibling = name == attributeSibling && f == form{classUnitReference, 4}
		if f.width.fixed() {
			a.tail += uint16(f.width)
		} else {
			t.steps = append(t.steps, step{a.tail, f})
			if a.tail = 0; f.width == widthUnknown {
				t.unknownForm = code
			}
		}
		if !readable {
			continue
		}
		if slot == slotNone && f.width.fixed() {
			unread += uint16(f.width)
		} else {
			t.reads = append(t.reads, read{step{unread, f}, slot, constant})
			present, unread = present|1<<slot, 0
		}
	}
	if unread > 0 {
		t.reads = append(t.reads, read{step: step{gap: unread}})
	}
	a.steps, a.reads = uint16(len(t.steps))-uint16(a.firstStep), uint8(len(t.reads)-int(a.firstRead))
	a.role = roleOf(tag, present)
	return a, true
}

// finish copies a draft to the arena, and indexes the codes that are not far apart.
func (t *abbrevDraft) finish(a *arena.Arena) *abbrevTable {
	limit, highest := 2*uint64(len(t.sparse))+64, uint64(0)
	for i := range t.sparse {
		if code := t.sparse[i].code; code < limit {
			highest = max(highest, code)
		}
	}
	table := arena.New[abbrevTable](a)
	table.dense, table.unknownForm = arena.Make[abbrev](a, int(highest)+1), t.unknownForm
	rest := t.sparse[:0]
	for _, s := range t.sparse {
		if s.code < limit {
			table.dense[s.code] = s.abbrev
		} else {
			rest = append(rest, s)
		}
	}
	slices.SortFunc(rest, func(a, b sparseAbbrev) int { return cmp.Compare(a.code, b.code) })
	table.sparse, table.steps, table.reads = arena.Clone(a, rest), arena.Clone(a, t.steps), arena.Clone(a, t.reads)
	return table
}
