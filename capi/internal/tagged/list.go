// Package tagged reads, edits, lays out and prints the two tagged structures of Alpha eCOFF: the
// comment section, and the optimization entries of a procedure. Both are a run of 16-byte headers
// (tag, length, value) from a stamp to an end mark, followed by the data that the headers point to.
//
// Nothing here is safe for concurrent use.
package tagged

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"syscall"

	"libstuwx/core/status"
)

// ImmediateSize is the size of the data that a header holds itself, in place of an offset.
const ImmediateSize = 8

var le = binary.LittleEndian

// Memory supplies every block that an Entry's data lies in, so that the data can be lent to C.
type Memory interface {
	// Allocate returns size bytes aligned for any type, or nil. size is positive.
	Allocate(size int) []byte
	Free(block []byte)
}

// dialect is what sets the comment section and the optimization entries apart.
type dialect struct {
	stampTag, endTag uint32
	version          uint64
	tagName          func(tag uint32) string
	// recordSize gives the number that the length of a tag's data is a multiple of.
	recordSize func(tag uint32) int

	badVersion, badLength, badData, badID, badOperation status.Code
}

// ID names an entry of a List until it is deleted, and never another.
type ID uint32

// StampID is the first entry of every list.
const StampID ID = 0

// Entry is a tag and its data.
type Entry struct {
	ID  ID
	Tag uint32
	// Data stays where it is until this entry is edited or its list is freed.
	Data      []byte
	Immediate bool
	// owned is set where Data starts a block of its own, and is not a piece of a parsed image.
	owned bool
}

// Length returns the length as the entry's header states it.
func (e Entry) Length() uint32 {
	if e.Immediate {
		return 0
	}
	return uint32(len(e.Data))
}

// List is a stamp and the entries after it. The end mark is not an entry.
type List struct {
	*dialect
	memory  Memory
	entries []Entry // in order of ID
	nextID  ID
	edited  bool
}

func newList(d *dialect, memory Memory) (*List, error) {
	list := &List{dialect: d, memory: memory}
	if err := list.push(d.stampTag, le.AppendUint64(nil, d.version), true); err != nil {
		return nil, err
	}
	return list, nil
}

func (l *List) free() {
	for _, entry := range l.entries {
		l.release(entry)
	}
	l.entries = nil
}

func (l *List) release(entry Entry) {
	if entry.owned {
		l.memory.Free(entry.Data)
	}
}

func (l *List) position(id ID) (int, error) {
	at, found := slices.BinarySearchFunc(l.entries, id, func(e Entry, id ID) int { return cmp.Compare(e.ID, id) })
	if !found {
		return 0, l.badID
	}
	return at, nil
}

// Entry returns the entry with an ID.
func (l *List) Entry(id ID) (Entry, error) {
	at, err := l.position(id)
	if err != nil {
		return Entry{}, err
	}
	return l.entries[at], nil
}

// Next returns the entry after the one with an ID.
func (l *List) Next(id ID) (Entry, error) {
	at, err := l.position(id)
	if err != nil || at+1 == len(l.entries) {
		return Entry{}, l.badID
	}
	return l.entries[at+1], nil
}

// Find returns the first entry with a tag.
func (l *List) Find(tag uint32) (Entry, error) {
	for _, entry := range l.entries {
		if entry.Tag == tag {
			return entry, nil
		}
	}
	return Entry{}, status.InvalidTag
}

// Add puts a copy of data at the end, under a tag that the list does not have yet.
func (l *List) Add(tag uint32, data []byte) error { return l.add(tag, data, false) }

// AddImmediate is Add for data that the header holds itself.
func (l *List) AddImmediate(tag uint32, data [ImmediateSize]byte) error {
	return l.add(tag, data[:], true)
}

func (l *List) add(tag uint32, data []byte, immediate bool) error {
	if _, err := l.Find(tag); err == nil || tag == l.endTag {
		return l.badOperation
	}
	if !l.lengthSuits(tag, len(data)) {
		return l.badLength
	}
	if err := l.push(tag, data, immediate); err != nil {
		return err
	}
	l.edited = true
	return nil
}

func (l *List) lengthSuits(tag uint32, length int) bool {
	return length > 0 && uint64(length) <= math.MaxUint32 && length%l.recordSize(tag) == 0
}

func (l *List) push(tag uint32, data []byte, immediate bool) error {
	if l.nextID == math.MaxUint32 {
		return syscall.ENOMEM
	}
	block, err := duplicate(l.memory, data)
	if err != nil {
		return err
	}
	l.entries = append(l.entries, Entry{ID: l.nextID, Tag: tag, Data: block, Immediate: immediate, owned: true})
	l.nextID++
	return nil
}

func duplicate(memory Memory, data []byte) ([]byte, error) {
	block := memory.Allocate(len(data))
	if block == nil {
		return nil, syscall.ENOMEM
	}
	copy(block, data)
	return block, nil
}

// editable returns the position of an entry other than the stamp.
func (l *List) editable(id ID) (int, error) {
	at, err := l.position(id)
	if err == nil && id == StampID {
		err = l.badOperation
	}
	return at, err
}

// Append extends an entry with data, which may be a piece of the entry itself.
func (l *List) Append(id ID, data []byte) error {
	at, err := l.editable(id)
	if err != nil || len(data) == 0 {
		return err
	}
	entry := &l.entries[at]
	length := len(entry.Data) + len(data)
	if !l.lengthSuits(entry.Tag, length) {
		return l.badLength
	}
	if length <= cap(entry.Data) {
		entry.Data = append(entry.Data, data...)
	} else {
		// The room to spare keeps a run of small appends linear.
		block := l.memory.Allocate(length + length/2)
		if block == nil {
			return syscall.ENOMEM
		}
		block = append(append(block[:0], entry.Data...), data...)
		l.release(*entry)
		entry.Data, entry.owned = block, true
	}
	entry.Immediate, l.edited = false, true
	return nil
}

// Delete removes an entry.
func (l *List) Delete(id ID) error {
	at, err := l.editable(id)
	if err != nil {
		return err
	}
	l.release(l.entries[at])
	l.entries, l.edited = slices.Delete(l.entries, at, at+1), true
	return nil
}

// cut removes Data[start:end] from an entry. An entry left empty goes too, since a header of
// length zero would claim immediate data.
func (l *List) cut(id ID, start, end int) error {
	at, err := l.editable(id)
	if err != nil {
		return err
	}
	entry := &l.entries[at]
	if end-start == len(entry.Data) {
		return l.Delete(id)
	}
	entry.Data, entry.Immediate, l.edited = slices.Delete(entry.Data, start, end), false, true
	return nil
}
