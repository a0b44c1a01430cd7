package tagged

import (
	"cmp"
	"slices"
)

const (
	headerSize = 16
	valueAt    = headerSize - ImmediateSize
	alignment  = 16
)

// parseList reads the list at the start of image. The entries share its bytes. It also returns the
// number of bytes that it read or that the entries hold.
func parseList(d *dialect, memory Memory, image []byte) (list *List, used int, err error) {
	if len(image) < headerSize {
		return nil, 0, d.badData
	}
	if le.Uint32(image) != d.stampTag {
		return nil, 0, d.badVersion
	}
	if le.Uint32(image[4:]) != 0 {
		return nil, 0, d.badLength
	}
	if le.Uint64(image[valueAt:]) != d.version {
		return nil, 0, d.badVersion
	}
	headers, err := d.headers(image)
	used = len(headers) + headerSize
	if err != nil {
		return nil, used, err
	}

	list = &List{dialect: d, memory: memory, entries: make([]Entry, 0, len(headers)/headerSize)}
	taken := []span{{0, uint64(used)}}
	for header := range slices.Chunk(headers, headerSize) {
		entry := Entry{ID: list.nextID, Tag: le.Uint32(header), Data: header[valueAt:], Immediate: true}
		if length := uint64(le.Uint32(header[4:])); length != 0 {
			start := le.Uint64(entry.Data)
			if start >= uint64(len(image)) {
				return nil, used, d.badData
			}
			end := start + length
			if end > uint64(len(image)) || !list.lengthSuits(entry.Tag, int(length)) {
				return nil, used, d.badLength
			}
			entry.Data, entry.Immediate = image[start:end:end], false
			taken = append(taken, span{start, end})
		}
		list.entries = append(list.entries, entry)
		list.nextID++
	}
	if !disjoint(taken) {
		return nil, used, d.badData
	}
	for _, entry := range list.entries {
		used += int(entry.Length())
	}
	return list, used, nil
}

// headers returns the headers before the end mark, or beside an error those that it looked at.
func (d *dialect) headers(image []byte) ([]byte, error) {
	for at := headerSize; at+headerSize <= len(image); at += headerSize {
		switch le.Uint32(image[at:]) {
		case d.endTag:
			return image[:at], nil
		case d.stampTag:
			return image[:at], d.badData
		}
	}
	return image, d.badData
}

type span struct{ start, end uint64 }

// disjoint keeps an edit of one entry from showing in another, and a layout from outgrowing its image.
func disjoint(spans []span) bool {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.start, b.start) })
	for i := 1; i < len(spans); i++ {
		if spans[i].start < spans[i-1].end {
			return false
		}
	}
	return true
}

// AppendImage appends the list as a file stores it.
func (l *List) AppendImage(image []byte) []byte {
	offset := (len(l.entries) + 1) * headerSize
	for _, entry := range l.entries {
		value := uint64(offset)
		if entry.Immediate {
			value = le.Uint64(entry.Data)
		}
		image = appendHeader(image, entry.Tag, entry.Length(), value)
		offset += int(entry.Length()) + padding(entry.Length())
	}
	image = appendHeader(image, l.endTag, 0, 0)
	for _, entry := range l.entries {
		image = append(image, entry.Data[:entry.Length()]...)
		image = append(image, make([]byte, padding(entry.Length()))...)
	}
	return image
}

func appendHeader(image []byte, tag, length uint32, value uint64) []byte {
	return le.AppendUint64(le.AppendUint32(le.AppendUint32(image, tag), length), value)
}

func padding(length uint32) int { return int(-length % alignment) }
