package dwarf

import (
	"debug/dwarf"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/model"
)

const builtFiles = 200

func lineTable(instructionSize, lineBase, lineRange int, program []byte) []byte {
	header := []byte{byte(instructionSize), 1, 1, byte(lineBase), byte(lineRange), 13, 0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1, 0}
	for number := 1; number <= builtFiles; number++ {
		header = append(strconv.AppendInt(header, int64(number), 10), 0, 0, 0, 0)
	}
	return withLength([]byte{4, 0}, withLength(header, []byte{0}), program)
}

func setAddress(address uint64) []byte { return append([]byte{0, 9, opSetAddress}, u64(address)...) }

// randomProgram has opcodes in any order, and operands of every length.
func randomProgram(r *rand.Rand) (program []byte) {
	number := func() int { return r.IntN(1 << r.IntN(18)) }
	for sequence := range 1 + r.IntN(3) {
		program = append(program, setAddress(uint64(sequence+1)<<32)...)
		program = append(append(program, opAdvanceLine), sleb(1<<28)...)
		for range r.IntN(300) {
			discriminator := uleb(number())
			special := []byte{byte(13 + r.IntN(243))}
			choices := [][]byte{
				special, special, special, {opCopy}, {opNegateStmt}, {opSetBlock}, {opConstantAdd}, {10}, {11}, {12, 1},
				append([]byte{opSetColumn}, uleb(number())...), append([]byte{opSetFile}, uleb(1+r.IntN(builtFiles))...),
				append([]byte{opAdvanceLine}, sleb(number()*(1-2*r.IntN(2)))...), append([]byte{opAdvanceAddress}, uleb(number())...),
				append([]byte{0, byte(1 + len(discriminator)), opSetDiscriminator}, discriminator...),
				{opFixedAdvance, byte(number()), 1}, {0, 2, 0x80, 7},
			}
			program = append(program, choices[r.IntN(len(choices))]...)
		}
		program = append(program, opCopy, opAdvanceAddress, 1, 0, 1, opEndSequence)
	}
	return program
}

func standardRows(t *testing.T, f memoryFile) (rows []model.Row) {
	data, err := dwarf.New(f[".debug_abbrev"], nil, nil, f[".debug_info"], f[".debug_line"], nil, nil, nil)
	require.NoError(t, err)
	root, err := data.Reader().Next()
	require.NoError(t, err)
	reader, err := data.LineReader(root)
	require.NoError(t, err)
	for e := new(dwarf.LineEntry); reader.Next(e) == nil; {
		if file, _ := strconv.Atoi(e.File.Name); !e.EndSequence {
			rows = append(rows, model.Row{
				Address: e.Address, File: uint32(file), Line: uint32(e.Line), Column: uint32(e.Column), Discriminator: uint32(e.Discriminator),
			})
		}
	}
	return rows
}

func lastAtEachAddress(rows []model.Row) []model.Row {
	rows = slices.Clone(rows)
	slices.Reverse(rows)
	return slices.CompactFunc(rows, func(a, b model.Row) bool { return a.Address == b.Address })
}

func TestRandomLineProgramsAgreeWithTheStandardLibrary(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 1))
		file := builtFile()
		file[".debug_line"] = lineTable(1<<r.IntN(3), -r.IntN(12), 1+r.IntN(40), randomProgram(r))
		want := standardRows(t, file)
		all, answering := model.Lines{KeepShadowed: true}, model.Lines{}
		require.NoError(t, file.firstUnit(t).ReadLines(&all))
		require.NoError(t, file.firstUnit(t).ReadLines(&answering))
		require.Equal(t, want, all.Rows, "seed %d", seed)
		require.Equal(t, lastAtEachAddress(want), lastAtEachAddress(answering.Rows), "seed %d", seed)
	}
}

func TestSequenceThatGoesBackwardsIsSplit(t *testing.T) {
	file := builtFile()
	file[".debug_line"] = lineTable(1, 0, 1, slices.Concat(
		setAddress(0x2000), []byte{opCopy, opAdvanceAddress, 7}, setAddress(0x1000), []byte{opCopy, opAdvanceAddress, 4, 0, 1, opEndSequence}))
	var lines model.Lines
	require.NoError(t, file.firstUnit(t).ReadLines(&lines))
	assert.Equal(t, []model.Sequence{{First: 0, Limit: 1, End: 0x2008}, {First: 1, Limit: 2, End: 0x1004}}, lines.Sequences)
}

func pathOf(t *testing.T, u model.Unit, index uint32) [3]string {
	file, err := u.File(index)
	require.NoError(t, err)
	return file.Path
}

func TestFilesThatTheProgramDefines(t *testing.T) {
	file := builtFile()
	file[".debug_line"] = lineTable(1, 0, 1, []byte("\x00\x08\x03b.c\x00\x00\x00\x00\x00\x08\x03c.c\x00\x00\x00\x00"))
	for _, rowsFirst := range []bool{false, true} {
		u := file.firstUnit(t)
		if rowsFirst {
			require.NoError(t, u.ReadLines(new(model.Lines)))
		}
		assert.Equal(t, "c.c", pathOf(t, u, builtFiles+2)[2])
		assert.Equal(t, "1", pathOf(t, u, 1)[2])
		count, err := u.FileCount()
		require.NoError(t, err)
		assert.EqualValues(t, builtFiles+3, count)
	}
}

func TestNumberTooWideForARowCostsItsSequence(t *testing.T) {
	end := []byte{opCopy, opAdvanceAddress, 4, 0, 1, opEndSequence}
	for _, opcode := range [][]byte{{opSetFile}, {opSetColumn}, {opAdvanceLine}, {0, 6, opSetDiscriminator}} {
		file := builtFile()
		file[".debug_line"] = lineTable(1, 0, 1, slices.Concat(setAddress(0x1000), opcode, uleb(1<<32+1), end, setAddress(0x2000), end))
		var lines model.Lines
		assert.ErrorContains(t, file.firstUnit(t).ReadLines(&lines), "limit of 32 bits")
		assert.Equal(t, []model.Row{{Address: 0x2000, File: 1, Line: 1}}, lines.Rows)
	}
}
