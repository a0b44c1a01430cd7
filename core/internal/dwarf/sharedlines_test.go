package dwarf

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/model"
)

const sharedStart = 0x1000

// sharingLines has units with a procedure of 16 bytes each, and one sequence with a line for every 8.
func sharingLines(units int, attributes func(unit int) []attribute) memoryFile {
	rows := bytes.Repeat([]byte{opCopy, opAdvanceAddress, 8, opAdvanceLine, 1}, 2*units)
	file := memoryFile{".debug_line": lineTable(1, 0, 1, slices.Concat(setAddress(sharedStart), rows, []byte{0, 1, opEndSequence}))}
	for i := range units {
		procedure := die{tag: tagSubprogram, attributes: code(sharedStart+16*uint64(i), 16)}
		file.add("", root(append(attributes(i), named("u"), attribute{0x10, 0x17, u32(0)}), procedure))
	}
	return file
}

func TestUnitsThatShareATableGetTheirOwnRows(t *testing.T) {
	const count = 500
	// Every other unit does not say where its code is.
	units := sharingLines(count, func(i int) []attribute { return code(sharedStart+16*uint64(i), 16)[:i%2*2] }).units(t)
	require.Len(t, units, count+1)
	require.NoError(t, units[0].Unit.ReadLines(new(model.Lines)))
	for i := 1; i < count; i++ {
		var lines model.Lines
		start, line := sharedStart+16*uint64(i), uint32(2*i+1)
		require.NoError(t, units[i].Unit.ReadLines(&lines))
		require.Equal(t, []model.Range{{Start: start, End: start + 16}}, units[i].Ranges)
		require.Equal(t, []model.Row{{Address: start, File: 1, Line: line}, {Address: start + 8, File: 1, Line: line + 1}}, lines.Rows)
	}
	assert.Equal(t, []model.Range{{Start: sharedStart, End: sharedStart + 16*count}}, units[count].Ranges, "the table itself comes last")
}

func TestUnitsShareFilesOnlyIfThePathsAreTheSame(t *testing.T) {
	var lists []any
	inDirectory := func(i int) []attribute { return []attribute{{0x1b, 0x08, []byte{'/', "aaab"[i], 0}}} }
	for _, entry := range sharingLines(4, inDirectory).units(t) {
		lists = append(lists, entry.Unit.(model.FileSharer).FileList())
	}
	assert.NotNil(t, lists[1])
	assert.True(t, lists[1] == lists[2])
	assert.False(t, lists[2] == lists[3])
}

// linesAt returns the line that each sequence around address gives it.
func linesAt(lines *model.Lines, address uint64) (found []uint32) {
	for _, s := range lines.Sequences {
		rows := lines.Rows[s.First:s.Limit]
		for i := len(rows) - 1; i >= 0 && address < s.End; i-- {
			if rows[i].Address <= address {
				found = append(found, rows[i].Line)
				break
			}
		}
	}
	return found
}

func TestRowsWithinRangesAnswerAsAllRowsDo(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 2))
		var all sharedRows
		for range r.IntN(20) {
			address := r.Uint64N(200)
			for range 1 + r.IntN(8) {
				address += r.Uint64N(6)
				all.Rows = append(all.Rows, model.Row{Address: address, Line: uint32(len(all.Rows))})
			}
			all.EndSequence(address + 1 + r.Uint64N(6))
		}
		all.index()
		ranges := make([]model.Range, 4)
		for i := range ranges {
			ranges[i].Start = r.Uint64N(200)
			ranges[i].End = ranges[i].Start + 1 + r.Uint64N(30)
		}
		var own model.Lines
		all.copyWithin(ranges, &own)
		for _, within := range ranges {
			for address := within.Start; address < within.End; address++ {
				require.ElementsMatch(t, linesAt(&all.Lines, address), linesAt(&own, address), "seed %d", seed)
			}
		}
	}
}
