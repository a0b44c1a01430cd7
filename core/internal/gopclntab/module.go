package gopclntab

import (
	"slices"
	"sort"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
)

// Positions in the module record, in words. Up to the text they have stayed put; what follows is
// known by its contents.
const (
	wordHeader      = 0
	wordIndexLength = 17 // and its capacity next
	wordText        = 22
	wordsUnsettled  = 38
	moduleWords     = 56
)

// module is what the table takes from the module record.
type module struct {
	unsettled []uint64
	// pieces is the text, which on some machines is split so that a linker can put trampolines between.
	pieces []textPiece
}

type textPiece struct{ offset, address uint64 }

// findModule searches for the length of the index of functions, which unlike a pointer is in the
// file even if it needs relocating.
func (t *Table) findModule(tries *int) bool {
	*tries++
	length := uint64(t.functions) + 1
	pattern := t.append(t.append(nil, length, t.WordSize), length, t.WordSize)
	for _, place := range t.Modules {
		for found := range t.search(place, pattern) {
			record := t.RelocatedWords(found-wordIndexLength*uint64(t.WordSize), moduleWords)
			if len(record) == moduleWords && record[wordHeader] == t.address {
				t.unsettled = record[wordsUnsettled:]
				t.pieces = t.readPieces(record[wordText])
				return true
			}
			if *tries++; *tries > maxTries {
				return false
			}
		}
	}
	return false
}

// readPieces looks for a slice of offset, end and address whose first element is the start of the text.
func (t *Table) readPieces(text uint64) []textPiece {
	const elementWords = 3
	for rest := t.unsettled; len(rest) >= 3; rest = rest[1:] {
		pointer, length, capacity := rest[0], rest[1], rest[2]
		if length != capacity || length < 2 || length > uint64(len(t.Loaded(pointer))/(elementWords*t.WordSize)) {
			continue
		}
		if c := t.at(t.Loaded(pointer), 0); c.Uint(t.WordSize) != 0 {
			continue
		}
		var pieces []textPiece
		for element := range slices.Chunk(t.RelocatedWords(pointer, int(length)*elementWords), elementWords) {
			pieces = append(pieces, textPiece{element[0], element[2]})
		}
		if pieces[0].address == text {
			return pieces
		}
	}
	return []textPiece{{0, text}}
}

// addresses returns where a function lies, padding included.
func (m *module) addresses(f *function) model.Range {
	piece := m.pieces[max(sort.Search(len(m.pieces), func(i int) bool { return m.pieces[i].offset > f.start })-1, 0)]
	start := piece.address + f.start - piece.offset
	return model.Range{Start: start, End: start + f.limit - f.start}
}

// findInlineBase returns the word of the module record at which the most inline trees make sense.
func (t *Table) findInlineBase() (base uint64, _ error) {
	const sampleSize = 16
	var sample []function
	for number := 0; number < t.functions && len(sample) < sampleSize; number++ {
		if f, err := t.function(number); err == nil && f.hasInlines() {
			sample = append(sample, f)
		}
	}
	best := len(sample) / 2
	for _, word := range t.unsettled {
		score := 0
		for i := range sample {
			tree := t.at(t.Loaded(word+uint64(sample[i].inlineTree)), 0)
			if call, ok := t.readCall(&tree, &sample[i]); ok && call.name > 0 {
				score++
			}
		}
		if score > best {
			base, best = word, score
		}
	}
	if best == len(sample)/2 {
		return 0, damaged("its inlined calls cannot be found")
	}
	return base, nil
}

// call is a node of an inline tree. The position of the call is that of the instruction at site.
type call struct {
	name uint32
	site uint64
}

func (t *Table) readCall(tree *cursor.Cursor, f *function) (c call, ok bool) {
	tree.Skip(1) // kind
	padding := tree.Uint(3)
	c.name, c.site = tree.U32(), tree.Uint(4)
	tree.Skip(4) // the first line of the function called
	startsName := c.name == 0 || uint64(c.name) < uint64(len(t.names)) && t.names[c.name-1] == 0
	return c, !tree.Failed() && padding == 0 && startsName && c.site < f.limit-f.start
}
