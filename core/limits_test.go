package core_test

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
)

func TestLimitOnDecompressedSize(t *testing.T) {
	for _, method := range []elf.CompressionType{elf.COMPRESS_ZLIB, elf.COMPRESS_ZSTD} {
		claim := append(compressionHeader(method, 1<<33), make([]byte, 100)...)
		image := withSection(t, contentsOf(t, elfBuilt+"gcc"), ".debug_info", elf.SHF_COMPRESSED, claim)
		f := openELF(t, writeFile(t, t.TempDir()+"/bomb", image))
		_, err := f.Frames(f.mark(7), 0, nil)
		assert.Equal(t, status.Decompress, status.Of(err))
		assert.ErrorContains(t, err, "limit on decompressed size")
		assert.Equal(t, "start", f.procAt(f.mark(7)))
		assert.Equal(t, f.place("main.cc", "MARK(7)"), f.placeAt(f.mark(7)))
	}
}

func TestLimitOnNameLength(t *testing.T) {
	plain := openBuilt(t, "gcc")
	endless := append(bytes.Repeat([]byte{'x'}, 2<<20), 0)
	f := openELF(t, writeFile(t, t.TempDir()+"/long", withSection(t, contentsOf(t, elfBuilt+"gcc"), ".strtab", 0, endless)))
	symbol, _, err := f.SymbolAt(plain.at("start"), core.TextSegment)
	require.NoError(t, err)
	_, err = f.SymbolName(symbol)
	assert.ErrorContains(t, err, "limit of 1048576 bytes")
	assert.Equal(t, plain.placeAt(plain.mark(7)), f.placeAt(plain.mark(7)))
}

func TestLimitOnArchiveIndirection(t *testing.T) {
	header := func(name string, size int) string { return fmt.Sprintf("%-48s%-10d`\n", name, size) }
	// The one member lies at offset 76 of the archive "loop.a", and so is itself.
	loop := "!<thin>\n" + header("//", 8) + "loop.a/\n" + header("/0:76", 100)
	archive := must(core.Open(writeFile(t, t.TempDir()+"/loop.a", []byte(loop)), core.Options{}))(t)
	defer func() { _ = archive.Close() }()
	_, err := must(archive.Members())(t).Next()
	assert.ErrorContains(t, err, "limit of 8 archives of indirection")
}

func TestClaimedCountOfSectionsIsRefused(t *testing.T) {
	const countAt = 60
	image := slices.Clone(contentsOf(t, elfBuilt+"gcc"))
	binary.LittleEndian.PutUint16(image[countAt:], 0)
	binary.LittleEndian.PutUint64(image[binary.LittleEndian.Uint64(image[40:])+32:], 1<<40)
	_, err := core.OpenImage("claim", image, core.Options{})
	assert.Equal(t, status.ObjectInvalid, status.Of(err))
}

func TestDamagedUnitFailsAlone(t *testing.T) {
	plain := openBuilt(t, "gcc")
	lines := must(plain.oracle.Section(".debug_line").Data())(t)
	lines[4] = 99 // the version of main.cc's table
	f := openELF(t, writeFile(t, t.TempDir()+"/damaged", withSection(t, contentsOf(t, elfBuilt+"gcc"), ".debug_line", 0, lines)))
	assert.Equal(t, status.ObjectInvalid, codeOf(f.LineAt(f.mark(7))))
	assert.Equal(t, "start", f.procAt(f.mark(7)))
	assert.True(t, strings.HasPrefix(f.placeAt(f.mark(9)), "/src/other.cc:"))
}

func TestAnyNumberOfAliasesHaveTheirVersions(t *testing.T) {
	const count = 200
	source := ".text; f: nop\n"
	for i := range count {
		source += fmt.Sprintf(".globl a%d; .set a%[1]d, f\n", i)
	}
	script := writeFile(t, t.TempDir()+"/versions", []byte("V1 { *; };"))
	f := compileLibrary(t, "a.s", source, "-Wl,--version-script="+script)
	for i := range count {
		assert.Equal(t, status.OK, codeOf(f.ExternalSymbol(fmt.Sprintf("a%d@@V1", i), 0)), i)
	}
}
