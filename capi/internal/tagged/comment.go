package tagged

import (
	"bytes"
	"slices"

	"libstuwx/core/status"
)

// The comment tags that have rules of their own.
const (
	tagEnd           = 0
	tagStamp         = 3
	tagCompactRelocs = 4
	// TagDescriptors holds the flags of other tags.
	TagDescriptors = 6
	// TagIdent holds identification strings.
	TagIdent = 7
	// TagToolVersions holds the name, number and text of each tool that made the object.
	TagToolVersions = 8
)

const descriptorSize = 8

var commentDialect = dialect{
	stampTag: tagStamp, endTag: tagEnd, version: 0,
	tagName: commentTagName, recordSize: commentRecordSize,
	badVersion: status.CMVer, badLength: status.CommentSection, badData: status.CMData,
	badID: status.CMRange, badOperation: status.CMOperation,
}

func commentRecordSize(tag uint32) int {
	if tag == TagDescriptors {
		return descriptorSize
	}
	return 1
}

// Comment is a comment section.
type Comment struct {
	*List
	image []byte
}

// ParseComment reads a copy of a comment section. No bytes at all make an empty one.
func ParseComment(section []byte, memory Memory) (*Comment, error) {
	if len(section) == 0 {
		list, err := newList(&commentDialect, memory)
		if err != nil {
			return nil, err
		}
		return &Comment{List: list}, nil
	}
	image, err := duplicate(memory, section)
	if err != nil {
		return nil, err
	}
	list, _, err := parseList(&commentDialect, memory, image)
	if err == nil && repeatsTag(list.entries) {
		err = status.CMData
	}
	if err != nil {
		memory.Free(image)
		return nil, err
	}
	return &Comment{list, image}, nil
}

func repeatsTag(entries []Entry) bool {
	tags := make([]uint32, len(entries))
	for i, entry := range entries {
		tags[i] = entry.Tag
	}
	slices.Sort(tags)
	return len(slices.Compact(tags)) < len(entries)
}

// Free gives back the section's memory.
func (c *Comment) Free() {
	c.free()
	if c.image != nil {
		c.memory.Free(c.image)
		c.image = nil
	}
}

// record is one item in the data of TagDescriptors, TagIdent or TagToolVersions.
type record struct {
	// key is the tag as stored, the string, or the tool's name.
	key []byte
	// number is the flags or the tool's version.
	number uint64
	text   []byte
	size   int
}

func hasRecords(tag uint32) bool {
	return tag == TagDescriptors || tag == TagIdent || tag == TagToolVersions
}

// firstRecord reads the record that data starts with, if it is whole.
func firstRecord(tag uint32, data []byte) (record, bool) {
	if tag == TagDescriptors {
		if len(data) < descriptorSize {
			return record{}, false
		}
		return record{key: data[:4], number: uint64(le.Uint32(data[4:])), size: descriptorSize}, true
	}
	key, rest, whole := bytes.Cut(data, []byte{0})
	if tag == TagIdent || !whole {
		return record{key: key, size: len(key) + 1}, whole
	}
	if len(rest) < 8 {
		return record{}, false
	}
	text, after, whole := bytes.Cut(rest[8:], []byte{0})
	return record{key, le.Uint64(rest), text, len(data) - len(after)}, whole
}

// findRecord returns the first record with a key and its offset. It fails with status.InvalidTag if
// there is none, and status.CMData if the search meets damage.
func findRecord(entry Entry, key []byte) (found record, offset int, err error) {
	for ; offset < len(entry.Data); offset += found.size {
		var whole bool
		if found, whole = firstRecord(entry.Tag, entry.Data[offset:]); !whole {
			return record{}, 0, status.CMData
		}
		if bytes.Equal(found.key, key) {
			return found, offset, nil
		}
	}
	return record{}, 0, status.InvalidTag
}

// DeleteRecord removes the first record with a key from an entry. The key is a string, a tool's name,
// or the four bytes of a tag.
func (c *Comment) DeleteRecord(id ID, key []byte) error {
	entry, err := c.Entry(id)
	if err != nil {
		return err
	}
	if !hasRecords(entry.Tag) {
		return status.CMOperation
	}
	found, offset, err := findRecord(entry, key)
	if err != nil {
		return status.CMData
	}
	return c.cut(id, offset, offset+found.size)
}

// ToolVersion returns the number and the text recorded for a tool.
func (c *Comment) ToolVersion(tool []byte) (number uint64, text []byte, err error) {
	entry, err := c.Find(TagToolVersions)
	if err != nil {
		return 0, nil, err
	}
	found, _, err := findRecord(entry, tool)
	return found.number, found.text, err
}
