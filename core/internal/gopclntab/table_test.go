package gopclntab

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/model"
	"libstuwx/core/internal/model/modeltest"
)

// flatImage is loaded at 0, and has words of 4 bytes.
type flatImage []byte

func (image flatImage) Loaded(address uint64) []byte { return image[min(address, uint64(len(image))):] }

func (image flatImage) RelocatedWords(address uint64, count int) (words []uint64) {
	for data := image.Loaded(address); len(data) >= 4 && len(words) < count; data = data[4:] {
		words = append(words, uint64(binary.LittleEndian.Uint32(data)))
	}
	return words
}

func (image flatImage) open() (*Table, error) {
	all := []model.Range{{End: uint64(len(image))}}
	return Open(Config{Image: image, WordSize: 4, FileSize: uint64(len(image)), Tables: all, Modules: all})
}

func words(values ...int) (data []byte) {
	for _, value := range values {
		data = binary.LittleEndian.AppendUint32(data, uint32(value))
	}
	return data
}

const firstText, secondText = 0x1000, 0x9000

// sample has f, into whose middle g is inlined, and then h in a second piece of text. The base of the
// inline trees stands at that word of the module record.
func sample(inlineBaseAt int) flatImage {
	const headerSize, none = 40, -1
	names, packageFiles, fileNames := []byte("\x00f\x00g\x00h\x00\x00"), words(0, 5), []byte("f.go\x00g.go\x00\x00\x00")
	// At 1, 8 and 15, f's files (0 1 0), lines (10 20 11) and calls (none 0 none); at 22 and 25, h's.
	steps := []byte{0, 2, 4, 2, 4, 1, 4, 0, 22, 4, 20, 4, 17, 4, 0, 0, 4, 2, 4, 1, 4, 0, 2, 8, 0, 62, 8, 0}
	f := words(0, 1, 0, 0, 0, 1, 8, 3, 0, 9, 4<<24, 0, 0, 15, none, none, none, 0)
	h := words(16, 5, 0, 0, 0, 22, 25, 0, 0, 29, 0)
	records := slices.Concat(words(0, 20, 16, 20+len(f), 32), f, h)
	image := words(magic-1<<32, 4<<24|1<<16, 2, 2, 0)
	offset := headerSize
	for _, part := range [][]byte{names, packageFiles, fileNames, steps, records} {
		image, offset = append(image, words(offset)...), offset+len(part)
	}
	tree := words(0, 3, 8, 19)
	record := make([]int, moduleWords)
	record[wordIndexLength], record[wordIndexLength+1], record[wordText] = 3, 3, firstText
	copy(record[inlineBaseAt:], []int{offset, offset + len(tree), 2, 2})
	return slices.Concat(image, names, packageFiles, fileNames, steps, records, tree, words(0, 16, firstText, 16, 32, secondText), words(record...))
}

func TestSplitTextAndAModuleRecordThatGrows(t *testing.T) {
	for _, inlineBaseAt := range []int{40, 43, 50} {
		table, err := sample(inlineBaseAt).open()
		require.NoError(t, err)
		entries, err := table.Units()
		require.NoError(t, err)
		require.Len(t, entries, 2)

		var lines model.Lines
		for _, entry := range entries {
			require.NoError(t, entry.Unit.ReadLines(&lines))
		}
		assert.Equal(t, []model.Row{
			{Address: firstText, Line: 10}, {Address: firstText + 4, File: 1, Line: 20}, {Address: firstText + 8, Line: 11},
			{Address: secondText, Line: 30},
		}, lines.Rows)
		assert.Equal(t, uint64(firstText+12), lines.Sequences[0].End, "without the padding")

		var calls model.Scopes
		u := entries[0].Unit
		require.NoError(t, u.ReadInlines(0, &calls))
		assert.Equal(t, []model.ScopeRange{{Range: model.Range{Start: firstText + 4, End: firstText + 8}}}, calls.Ranges)
		assert.Equal(t, uint32(11), calls.Scopes[0].CallLine)
		name, err := u.Name(calls.Scopes[0].Ref)
		require.NoError(t, err)
		assert.Equal(t, "g", name.Text)
	}
}

func TestLimitOnTries(t *testing.T) {
	headerAlone := sample(40)[:240]
	_, err := slices.Repeat(headerAlone, maxTries+1).open()
	assert.ErrorContains(t, err, "limit of 64 tries")
}

func FuzzGoTable(f *testing.F) {
	f.Add([]byte(sample(40)))
	f.Fuzz(func(t *testing.T, data []byte) {
		if table, _ := flatImage(data).open(); table != nil {
			modeltest.ReadUnits(t, []model.UnitGroup{table.Units})
		}
	})
}
