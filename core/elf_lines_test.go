package core_test

import (
	"bytes"
	"debug/dwarf"
	"debug/elf"
	"encoding/binary"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
)

// The ways in which producers write the same lines and calls.

func TestOlderDWARFVersions(t *testing.T) {
	eachBuilt(t, "gcc-dwarf2 gcc-dwarf3 gcc-dwarf4", twinOf("gcc"))
}

func TestWideOffsetsAndTypeUnits(t *testing.T) {
	eachBuilt(t, "gcc-dwarf64-types gcc-dwarf4-types", twinOf("gcc"))
	eachBuilt(t, "clang-dwarf64", twinOf("clang"))
}

func TestInstructionsWiderThanAByte(t *testing.T) { eachBuilt(t, "aarch64-dwarf2", checkMarks) }

func TestIndexedFormsAndFileZero(t *testing.T) { eachBuilt(t, "clang", twinOf("clang-dwarf4")) }

func TestLineTablesOnly(t *testing.T) {
	eachBuilt(t, "clang-lines-only clang-O0-lines-only", func(t *testing.T, f elfFixture) {
		for number, chain := range markedChains() {
			f.checkMark(number, chain)
		}
	})
}

func TestCompressedSections(t *testing.T) {
	eachBuilt(t, "gcc-zlib gcc-zstd gcc-zlib-gnu", twinOf("gcc"))
}

// withSection returns a copy of a 64-bit, little-endian file with new contents for a section,
// which it puts at an odd offset.
func withSection(t *testing.T, image []byte, name string, flags elf.SectionFlag, contents []byte) []byte {
	const tableAt, headerSize, flagsAt, offsetAt, sizeAt = 40, 64, 8, 24, 32
	file := must(elf.NewFile(bytes.NewReader(image)))(t)
	index := slices.Index(file.Sections, file.Section(name))
	require.Positive(t, index, name)
	offset := len(image) | 1
	image = slices.Concat(image, make([]byte, offset-len(image)), contents)
	header := image[int(binary.LittleEndian.Uint64(image[tableAt:]))+index*headerSize:]
	binary.LittleEndian.PutUint64(header[flagsAt:], uint64(flags))
	binary.LittleEndian.PutUint64(header[offsetAt:], uint64(offset))
	binary.LittleEndian.PutUint64(header[sizeAt:], uint64(len(contents)))
	return image
}

func compressionHeader(method elf.CompressionType, size uint64) []byte {
	header, _ := binary.Append(nil, binary.LittleEndian, elf.Chdr64{Type: uint32(method), Size: size, Addralign: 1})
	return header
}

func TestUnalignedSectionOfSeveralZstdFrames(t *testing.T) {
	info := must(openBuilt(t, "gcc").oracle.Section(".debug_info").Data())(t)
	encoder := must(zstd.NewWriter(nil))(t)
	packed := compressionHeader(elf.COMPRESS_ZSTD, uint64(len(info)))
	for part := range slices.Chunk(info, 200) {
		packed = encoder.EncodeAll(part, packed)
	}
	image := withSection(t, contentsOf(t, elfBuilt+"gcc"), ".debug_info", elf.SHF_COMPRESSED, packed)
	twinOf("gcc")(t, openELF(t, writeFile(t, t.TempDir()+"/frames", image)))
}

func TestRelativeCompilationDirectory(t *testing.T) {
	for names, directory := range map[string]string{"relative-dwarf4 relative-dwarf5": ".", "remapped-dwarf4 remapped-dwarf5": "./lib"} {
		eachBuilt(t, names, func(t *testing.T, f elfFixture) {
			assert.Equal(t, directory+"/main.cc", f.fileAt(f.mark(5)))
			assert.Equal(t, directory+"/app.h", f.fileAt(f.mark(1)))
		})
	}
}

func TestLineRowsWithoutFunctionEntries(t *testing.T) {
	eachBuilt(t, "located-gas.so located-clang.so located-mixed.so", func(t *testing.T, f elfFixture) {
		parse := f.at("parse")
		assert.Equal(t, []core.Frame{{Function: "parse", RawName: "parse", File: "/src/grammar.y", Line: 100}}, f.framesAt(parse))
		assert.Equal(t, "/src/grammar.y:50", f.placeAt(parse+2))
		assert.Empty(t, f.placeAt(parse+3))
	})
}

func TestLineTablesWithoutUnits(t *testing.T) {
	f := openBuilt(t, "gcc-no-units")
	for number, chain := range markedChains() {
		assert.Equal(t, f.place(chain[0].file, chain[0].text), f.placeAt(f.mark(number)))
	}
	assert.Equal(t, "_Z5outeri", f.procAt(f.mark(1)))
}

func TestLastRowAtAnAddressAnswers(t *testing.T) {
	f := openBuilt(t, "located-gas.so")
	shared := f.at("parse") + 1
	assert.Equal(t, "/src/grammar.y:300", f.placeAt(shared))
	assert.Equal(t, []uint64{shared}, must(f.LineAddresses("grammar.y", 200))(t))
	assert.Equal(t, []uint64{shared}, must(f.LineAddresses("grammar.y", 300))(t))
}

func TestLineZeroBorrowsNothing(t *testing.T) {
	f := openBuilt(t, "merged.so")
	data := must(f.oracle.DWARF())(t)
	rows := must(data.LineReader(must(data.Reader().Next())(t)))(t)
	var row dwarf.LineEntry
	for row.Line = 1; row.Line != 0; {
		require.NoError(t, rows.Next(&row))
	}
	assert.Equal(t, status.AddrLine, codeOf(f.LineAt(row.Address)))
	assert.Equal(t, []core.Frame{{Function: "merged", RawName: "merged", File: "/src/merged.c"}}, f.framesAt(row.Address))
}

func TestGapsBetweenSequencesHaveNoLine(t *testing.T) {
	f := openBuilt(t, "gaps.so")
	for _, name := range []string{"exported", "hidden", "last"} {
		s := f.symbol(name)
		assert.Equal(t, f.place("gaps.c", " "+name+"("), f.placeAt(s.Value))
		assert.Equal(t, f.place("gaps.c", " "+name+"("), f.placeAt(s.Value+s.Size-1))
		assert.Empty(t, f.placeAt(s.Value+s.Size))
	}
}

func TestLineAddresses(t *testing.T) {
	eachBuilt(t, "gcc clang gcc-dwo5 dwz stripped amd64.o", func(t *testing.T, f elfFixture) {
		const nop = 1
		line := sourceLine(t, "app.h", "MARK(1)")
		for _, file := range []string{"app.h", "src/app.h", "/src/app.h"} {
			assert.Contains(t, must(f.LineAddresses(file, line))(t), f.mark(1)-nop)
		}
		assert.Equal(t, status.FileRange, codeOf(f.LineAddresses("pp.h", line)))
		assert.Equal(t, status.LineAddr, codeOf(f.LineAddresses("app.h", sourceLine(t, "app.h", "// Both files"))))
	})
}

func TestAssemblerSource(t *testing.T) {
	eachBuilt(t, "labels-gas.so labels-clang.so", func(t *testing.T, f elfFixture) {
		assert.Equal(t, f.place("labels.s", "inner:"), f.placeAt(f.at("inner")))
		assert.Equal(t, "sized", f.procAt(f.at("inner")))
		assert.Equal(t, f.place("labels.s", "bare:"), f.placeAt(f.at("bare")))
		assert.Equal(t, "unsized", f.procAt(f.at("unsized")+1))
	})
}

func TestFortran(t *testing.T) {
	const langFortran90 = 13
	f := openBuilt(t, "fortran.so")
	for i, name := range []string{"__solver_MOD_solve", "refine", "legacy_"} {
		f.checkMark(i+1, []sourceFrame{{name, "solver.f90", strconv.Itoa(0x5eed5e01 + i)}})
	}
	assert.EqualValues(t, langFortran90, must(f.FileInfo(must(f.FileAt(f.mark(1)))(t)))(t).Language)
}

func TestRust(t *testing.T) {
	f := openBuilt(t, "rust.o")
	var got []string
	for _, frame := range must(f.Frames(f.mark(1), core.ShowDemangled, nil))(t) {
		got = append(got, frame.Function, fmt.Sprintf("%s:%d", frame.File, frame.Line))
	}
	assert.Equal(t, []string{"crate::leaf", f.place("crate.rs", "0x5eed"), "crate::outer", f.place("crate.rs", "leaf(sink);")}, got)
}

func TestGoProgramAgreesWithItsRuntime(t *testing.T) {
	program := buildGoProgram(t)
	address, want, _ := strings.Cut(string(must(exec.Command(program).CombinedOutput())(t)), "\n")
	var got string
	for _, frame := range openELF(t, program).framesAt(must(strconv.ParseUint(address, 10, 64))(t)) {
		got += fmt.Sprintln(frame.Function, strings.TrimPrefix(frame.File, "./"), frame.Line)
	}
	assert.Contains(t, want, "main.leaf")
	assert.Equal(t, want, got)
}
