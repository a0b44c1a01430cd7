package core_test

import (
	"debug/elf"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
)

// What linkers leave behind.

func checkNothingDiscardedAnswers(t *testing.T, f elfFixture) {
	checkMarks(t, f)
	firstLive := sourceLine(t, "main.cc", "int outer(")
	for address := range uint64(0x4800) {
		for _, frame := range f.framesAt(address) {
			require.NotContains(t, frame.RawName, "unused", "at %#x", address)
			if strings.HasSuffix(frame.File, "main.cc") && frame.Line != 0 {
				require.GreaterOrEqual(t, int(frame.Line), firstLive, "at %#x", address)
			}
		}
	}
	for proc := range must(f.Procs())(t).All() {
		assert.NotContains(t, must(f.ProcName(proc))(t), "unused")
	}
	assert.Equal(t, status.LineAddr, codeOf(f.LineAddresses("main.cc", sourceLine(t, "main.cc", "unused_small"))))
}

func TestDiscardedFunctionsOverLiveCode(t *testing.T) {
	eachBuilt(t, "discarded-bfd-dwarf4 discarded-bfd-dwarf5 discarded-lld-dwarf4 discarded-lld-dwarf5", checkNothingDiscardedAnswers)
}

func TestTombstonesAtTheTopOfMemory(t *testing.T) {
	eachBuilt(t, "tombstone-ff-dwarf4 tombstone-ff-dwarf5 tombstone-fe-dwarf4 tombstone-fe-dwarf5", checkNothingDiscardedAnswers)
}

func TestTombstonesWithAnAddend(t *testing.T) {
	eachBuilt(t, "discarded-gold-dwarf4 discarded-gold-dwarf5 discarded-clang-gold", checkNothingDiscardedAnswers)
}

func TestRealCodeAtAddressZero(t *testing.T) {
	eachBuilt(t, "firmware-dwarf4 firmware-dwarf5", func(t *testing.T, f elfFixture) {
		checkNothingDiscardedAnswers(t, f)
		require.Zero(t, f.at("_Z5outeri.cold"))
		assert.Equal(t, "_Z5outeri", f.procAt(0))
		assert.Equal(t, fmt.Sprint("/src/main.cc:", sourceLine(t, "main.cc", "int outer(")+1), f.placeAt(0))
	})
}

func TestVectorsAtAddressZeroAreNoCode(t *testing.T) {
	f := openBuilt(t, "firmware-vectors")
	checkNothingDiscardedAnswers(t, f)
	assert.Empty(t, f.framesAt(0))
	assert.Equal(t, "vectors+4", f.symbolAt(4))
}

func TestUnitsThatArangesLeavesOut(t *testing.T) {
	eachBuilt(t, "gcc-no-aranges", twinOf("gcc"))
	eachBuilt(t, "mixed clang", checkMarks)
}

func TestUnsortedAndOverlappingRanges(t *testing.T) { eachBuilt(t, "gcc sorted", checkMarks) }

func TestColdPartBelongsToItsFunction(t *testing.T) {
	f := openBuilt(t, "gcc")
	cold, entry := f.at("_Z5outeri.cold"), f.at("_Z5outeri")
	require.Less(t, cold, entry)
	proc := must(f.ProcAt(cold))(t)
	assert.Equal(t, must(f.ProcAt(entry))(t), proc)
	assert.Equal(t, entry, must(f.ProcAddress(proc))(t))
	assert.Equal(t, "_Z5outeri", must(f.SymbolName(must(f.ProcSymbol(proc))(t)))(t))
	assert.Equal(t, "_Z5outeri.cold+1", f.symbolAt(cold+1))
	assert.Equal(t, "_Z5outeri.cold+1", f.functionAt(cold+1))
}

func TestFoldedFunctionsGiveOneCandidate(t *testing.T) {
	candidates := map[string][2]string{
		"twin_a": {"folded.c", "/* a */"}, "twin_b": {"folded.c", "/* b */"}, "twin_local": {"folded.c", "/* local */"},
		"twin_c": {"folded_too.cc", "/* c */"}, "_Z12twin_mangledi": {"folded_too.cc", "/* mangled */"},
	}
	eachBuilt(t, "folded-gold.so folded-lld.so folded-gold-reversed.so folded-lld-reversed.so", func(t *testing.T, f elfFixture) {
		address := f.at("twin_a")
		require.Equal(t, address, f.at("_Z12twin_mangledi"))
		name := f.procAt(address)
		require.Contains(t, candidates, name)
		assert.Equal(t, f.place(candidates[name][0], candidates[name][1]), f.placeAt(address))
		assert.Equal(t, name+"+0", f.functionAt(address))
		assert.Equal(t, name, must(f.SymbolName(must(f.ProcSymbol(must(f.ProcAt(address))(t)))(t)))(t))
	})
}

func TestLinkTimeOptimization(t *testing.T) {
	eachBuilt(t, "lto-gcc lto-clang", func(t *testing.T, f elfFixture) {
		chains := markedChains()
		chains[9] = append(chains[9], sourceFrame{"start", "main.cc", "app::across(sink)"})
		chains[9][0].function = "across"
		for number, chain := range chains {
			f.checkMark(number, chain)
		}
		for file := range must(f.Files())(t).All() {
			assert.NotContains(t, must(f.FileInfo(file))(t).Name, "<artificial>")
		}
	})
}

func TestKeptRelocationsAreNotAppliedAgain(t *testing.T) {
	eachBuilt(t, "kept-relocations", twinOf("gcc"))
	eachBuilt(t, "kept-relocations-i386", checkMarks)
}

func TestFileOffsetsFollowTheirOwnSegment(t *testing.T) {
	eachBuilt(t, "wide-pages two-code-segments prelinked.so", func(t *testing.T, f elfFixture) {
		checkMarks(t, f)
		for _, s := range f.oracle.Sections {
			if s.Flags&elf.SHF_ALLOC != 0 && s.Type != elf.SHT_NOBITS && s.Size > 0 {
				assert.Equal(t, s.Addr, must(f.OffsetAddress(s.Offset))(t), s.Name)
				assert.Equal(t, s.Addr+s.Size-1, must(f.OffsetAddress(s.Offset+s.Size-1))(t), s.Name)
			}
		}
		assert.Equal(t, status.InvalidAddr, codeOf(f.OffsetAddress(f.oracle.Section(".debug_info").Offset)))
		assert.Equal(t, fmt.Sprintf("_ZN3app6acrossEi+%d", f.mark(9)-f.at("_ZN3app6acrossEi")), f.symbolAt(f.mark(9)))
	})
}

func TestLibraryAtANonzeroBase(t *testing.T) {
	eachBuilt(t, "prelinked.so prelinked-stripped.so", func(t *testing.T, f elfFixture) {
		twinOf("base0.so")(t, f)
		assert.Equal(t, uint64(0x7b000000), must(f.Layout())(t).Text.Start)
		sink := must(f.SymbolInfo(must(f.ExternalSymbol("sink", 0))(t)))(t)
		assert.Equal(t, openBuilt(t, "prelinked.so").at("sink"), sink.Value)
	})
	assert.Equal(t, uint64(0x7b000000), must(openBuilt(t, "prelinked-stripped.so").Section(".debug_frame"))(t).Bias)
}

func TestObjectFilesOfEachMachine(t *testing.T) {
	eachBuilt(t, `amd64.o amd64-dwarf4-compressed.o i386.o armv7a.o armebv7a.o aarch64.o aarch64_be.o riscv32.o
		powerpc.o powerpc64.o powerpc64le.o s390x.o mips.o mipsel.o mips64.o mips64el.o micromips.o loongarch64.o
		sparcv9.o`, checkMarks)
}

func TestAlphaObjectFile(t *testing.T) {
	f := openBuilt(t, "alpha.o")
	for _, name := range []string{"exported", "hidden", "last"} {
		assert.Equal(t, name, f.procAt(f.at(name)+4))
		assert.Equal(t, f.place("gaps.c", " "+name+"("), f.placeAt(f.at(name)+4))
	}
}

func TestItaniumObjectFilesAnswerForEachSlot(t *testing.T) {
	eachBuilt(t, "ia64-le.o ia64-be.o", func(t *testing.T, f elfFixture) {
		for name, base := range map[string]uint64{"one": 10, "two": 20} {
			for number := range uint64(6) {
				address := f.at(name) + number/3*16 + number%3
				assert.Equal(t, fmt.Sprint("/src/bundles.c:", base+number), f.placeAt(address))
				assert.Equal(t, name, f.procAt(address))
			}
		}
	})
}

func TestRelaxableRISCV(t *testing.T) {
	eachBuilt(t, "riscv64.o riscv64-dwarf4.o riscv64-relaxed", checkMarks)
}

// A partial link leaves the dropped copy of a template at 0, where other code lies.
func TestKernelModules(t *testing.T) {
	eachBuilt(t, "module.ko module-lld.ko", func(t *testing.T, f elfFixture) {
		checkMarks(t, f)
		for _, name := range []string{"_Z5outeri", "_ZL5locali", "_ZN3app6acrossEi"} {
			for offset := range f.symbol(name).Size {
				frames := f.framesAt(f.at(name) + offset)
				require.Equal(t, name, frames[len(frames)-1].RawName)
				require.NotContains(t, frames[len(frames)-1].File, "app.h")
			}
		}
	})
}

func TestArchiveMembersHaveLines(t *testing.T) {
	archive := must(core.Open(elfBuilt+"members.a", core.Options{}))(t)
	defer func() { _ = archive.Close() }()
	members := must(archive.Members())(t)
	for _, want := range [][3]string{{"start", "main.cc", "MARK(7)"}, {"_ZN3app6acrossEi", "other.cc", "MARK(9)"}} {
		f := elfFixture{Object: must(members.Next())(t), t: t}
		entry := must(f.SymbolInfo(must(f.ExternalSymbol(want[0], 0))(t)))(t).Value
		assert.Equal(t, want[0], f.procAt(entry))
		addresses := must(f.LineAddresses(want[1], sourceLine(t, want[1], want[2])))(t)
		assert.Equal(t, want[0], f.procAt(addresses[0]))
		assert.NoError(t, f.Close())
	}
}
