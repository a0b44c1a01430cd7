package tagged

import (
	"fmt"
	"slices"
	"strconv"
)

const bytesPerLine = 16

var commentTagNames = [...]string{
	0: "CM_END", 3: "CM_CMSTAMP", 4: "CM_COMPACT_RLC", 5: "CM_STRSPACE", 6: "CM_TAGDESC", 7: "CM_IDENT",
	8: "CM_TOOLVER", 9: "CM_II_CHECKSUMS", 10: "CM_II_ATOMARGS", 11: "CM_II_TOOLARGS", 12: "CM_II_ANALADDRS",
	14: "CM_II_OBJID", 15: "CM_LINKERDEF", 16: "CM_BP_ENABLED", 17: "CM_BP_ANON", 18: "CM_BP_SEG",
	19: "CM_BP_SHM", 20: "CM_BP_SSM", 21: "CM_BP_STACK", 22: "CM_BP_FACTOR", 23: "CM_L3_ANON",
	24: "CM_L3_SHM", 25: "CM_L3_SSM",
}

var optimizationTagNames = [...]string{
	1: "PPODE_STAMP", 2: "PPODE_END", 3: "PPODE_EXT_SRC", 4: "PPODE_SEM_EVENT", 5: "PPODE_SPLIT",
	6: "PPODE_DISCONTIG_SCOPE", 7: "PPODE_INLINED_CALL", 8: "PPODE_PROFILE_INFO", 9: "PPODE_WHERE_INLINED",
}

func commentTagName(tag uint32) string { return nameOf(tag, commentTagNames[:]) }

func optimizationTagName(tag uint32) string { return nameOf(tag, optimizationTagNames[:]) }

func nameOf(value uint32, names []string) string {
	if uint64(value) < uint64(len(names)) && names[value] != "" {
		return names[value]
	}
	return "0x" + strconv.FormatUint(uint64(value), 16)
}

// String names the three fields.
func (f Flags) String() string {
	strip, combine, modify := f.fields()
	return "strip " + nameOf(strip, stripNames[:]) + ", combine " + nameOf(combine, combineNames[:]) +
		", modify " + nameOf(modify, modifyNames[:])
}

// Entries returns the entries in order. The slice lasts until the next edit.
func (l *List) Entries() []Entry { return l.entries }

// AppendText appends a heading for an entry and a dump of its data.
func (l *List) AppendText(text []byte, entry Entry) []byte {
	return appendDump(l.appendHeading(text, entry), entry.Data[:entry.Length()])
}

func (l *List) appendHeading(text []byte, entry Entry) []byte {
	text = fmt.Appendf(text, "%s: length %d", l.tagName(entry.Tag), entry.Length())
	if entry.Immediate {
		text = fmt.Appendf(text, ", value %#x", le.Uint64(entry.Data))
	}
	return append(text, '\n')
}

func appendDump(text, data []byte) []byte {
	for line := range slices.Chunk(data, bytesPerLine) {
		text = fmt.Appendf(text, "    % x\n", line)
	}
	return text
}

// AppendSubsection appends a heading for an entry, and if verbose its flags and contents.
func (c *Comment) AppendSubsection(text []byte, entry Entry, verbose bool) []byte {
	text = c.appendHeading(text, entry)
	if !verbose {
		return text
	}
	text = fmt.Appendf(text, "    flags: %v\n", c.Flags(entry.Tag))
	if !hasRecords(entry.Tag) {
		return appendDump(text, entry.Data[:entry.Length()])
	}
	for rest := entry.Data; ; {
		item, whole := firstRecord(entry.Tag, rest)
		switch {
		case !whole:
			return appendDump(text, rest)
		case entry.Tag == TagDescriptors:
			text = fmt.Appendf(text, "    %s: %v\n", commentTagName(le.Uint32(item.key)), Flags(item.number))
		case entry.Tag == TagIdent:
			text = fmt.Appendf(text, "    %+q\n", item.key)
		default:
			text = fmt.Appendf(text, "    %+q: version %#x, %+q\n", item.key, item.number, item.text)
		}
		rest = rest[item.size:]
	}
}
