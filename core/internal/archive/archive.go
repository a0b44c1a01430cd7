// Package archive walks the members of GNU, BSD, thin and Tru64 archives in place.
package archive

import (
	"bytes"
	"strconv"
	"strings"
	"unsafe"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/status"
)

const (
	magic      = "!<arch>\n"
	thinMagic  = "!<thin>\n"
	headerSize = 60

	ordinaryMark   = "`\n"
	compressedMark = "Z\n" // Tru64; the member's own header says so too

	maxName = 4096
)

// Member is one file of an archive. Name and Data share the archive's bytes, and Data is aligned
// to two bytes at most.
type Member struct {
	Name string
	Data []byte
	// Thin is set if the contents are elsewhere: Name is then the path of a file, absolute or
	// relative to the archive's directory.
	Thin bool
	// Origin, unless zero, says that this file is an archive too, and MemberAt(Origin) of that
	// archive is the member meant.
	Origin uint64
}

// Reader is a position in an archive.
type Reader struct {
	data      []byte
	longNames []byte
	next      uint64
	thin      bool
	started   bool // a member or some damage has been met
}

// Is reports whether data starts like an archive.
func Is(data []byte) bool {
	return bytes.HasPrefix(data, []byte(magic)) || bytes.HasPrefix(data, []byte(thinMagic))
}

// Open returns a reader that stands before the first member of data, for which Is must hold.
func Open(data []byte) *Reader {
	return &Reader{data: data, next: uint64(len(magic)), thin: bytes.HasPrefix(data, []byte(thinMagic))}
}

// Next returns the next member, passing over indexes and name tables. At the end it fails with
// status.ArchiveEnd, or status.ArchiveEmpty if there were no members, as often as it is called.
// Damage gives status.ObjectInvalid once, and the walk goes on if the next header can be found.
func (r *Reader) Next() (Member, error) {
	for !r.atEnd() {
		e, err := r.entryAt(r.next)
		r.next = e.next
		if err == nil && e.role != roleFile {
			if e.role == roleLongNames {
				r.longNames = e.Data
			}
			continue
		}
		r.started = true
		return e.Member, err
	}
	if !r.started {
		return Member{}, status.ArchiveEmpty
	}
	return Member{}, status.ArchiveEnd
}

// MemberAt returns the member whose header is at offset, without moving the reader.
func (r *Reader) MemberAt(offset uint64) (Member, error) {
	probe := Open(r.data)
	_, _ = probe.Next() // The name table comes before the first member.
	e, err := probe.entryAt(offset)
	if err == nil && e.role != roleFile {
		return Member{}, damaged(offset, "is a table, not a file")
	}
	return e.Member, err
}

// atEnd allows for one byte of padding after the last member.
func (r *Reader) atEnd() bool {
	size := uint64(len(r.data))
	return r.next >= size || r.next == size-1 && r.data[r.next] == '\n'
}

type role int

const (
	roleFile role = iota
	roleIndex
	roleLongNames
)

type entry struct {
	Member
	role role
	next uint64 // of the following header; the archive's end if that cannot be told
}

func (r *Reader) entryAt(offset uint64) (entry, error) {
	lost := entry{next: uint64(len(r.data))}
	raw, ok := cursor.Slice(r.data, offset, headerSize)
	if !ok {
		return lost, damaged(offset, "has a header that is cut short")
	}
	header := text(raw)
	size, err := strconv.ParseUint(strings.Trim(header[48:58], " "), 10, 64)
	if mark := header[58:]; err != nil || mark != ordinaryMark && mark != compressedMark {
		return lost, damaged(offset, "has a malformed header")
	}

	field := strings.TrimRight(header[:16], " ")
	e := entry{role: roleOf(field), next: offset + headerSize}
	if e.Thin = r.thin && e.role == roleFile; !e.Thin {
		if e.Data, ok = cursor.Slice(r.data, e.next, size); !ok {
			return lost, damaged(offset, "is cut short")
		}
		e.next += size + size&1
	}
	if e.role == roleFile && !e.resolveName(field, r.longNames) {
		return entry{next: e.next}, damaged(offset, "has a name that is unreadable, or past the limit of "+strconv.Itoa(maxName)+" bytes")
	}
	return e, nil
}

func roleOf(name string) role {
	switch name {
	case "//", "ARFILENAMES/":
		return roleLongNames
	case "/", "/SYM64/", "__.SYMDEF", "__.SYMDEF/", "__.SYMDEF SORTED", "__.SYMDEF_64", "__.SYMDEF_64 SORTED":
		return roleIndex
	}
	// The rest of an eCOFF index's name gives byte orders and whether it is up to date.
	if strings.HasPrefix(name, "________64E") || strings.HasPrefix(name, "__________E") {
		return roleIndex
	}
	return roleFile
}

// resolveName sets the name from the header's name field, which may only say where it is.
func (e *entry) resolveName(field string, longNames []byte) bool {
	if digits, ok := strings.CutPrefix(field, "#1/"); ok && digits != "" {
		return e.takeLeadingName(digits)
	}
	if reference, ok := strings.CutPrefix(field, "/"); ok {
		// GNU ar can leave the closing slash of a 15-character name behind the reference.
		return e.lookUpName(strings.TrimRight(reference, " /"), longNames)
	}
	e.Name = strings.TrimSuffix(field, "/")
	return true
}

// takeLeadingName reads a BSD name, which fills the first bytes of the data.
func (e *entry) takeLeadingName(digits string) bool {
	length, err := strconv.ParseUint(digits, 10, 64)
	if err != nil || length > uint64(len(e.Data)) {
		return false
	}
	e.Name, _, _ = strings.Cut(text(e.Data[:length]), "\x00")
	e.Data = e.Data[length:]
	if roleOf(e.Name) == roleIndex {
		e.role = roleIndex
	}
	return true
}

// lookUpName follows a reference to the name table: "offset", or "offset:origin" if thin.
func (e *entry) lookUpName(reference string, longNames []byte) bool {
	digits, origin, nested := strings.Cut(reference, ":")
	offset, err := strconv.ParseUint(digits, 10, 64)
	if err != nil || offset >= uint64(len(longNames)) {
		return false
	}
	if nested {
		if e.Origin, err = strconv.ParseUint(origin, 10, 64); err != nil || !e.Thin {
			return false
		}
	}
	rest := text(longNames[offset:])
	length := strings.IndexAny(rest[:min(len(rest), maxName+len("/\n"))], "\n\x00")
	if length < 0 {
		return false
	}
	e.Name = strings.TrimSuffix(rest[:length], "/")
	return e.Name != ""
}

func text(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

func damaged(offset uint64, fault string) error {
	return status.Errorf(status.ObjectInvalid, "archive member at offset %#x %s", offset, fault)
}
