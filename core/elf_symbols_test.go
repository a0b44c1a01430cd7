package core_test

import (
	"debug/elf"
	"encoding/binary"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
)

func (f elfFixture) valueOf(name string) uint64 {
	f.t.Helper()
	return must(f.SymbolInfo(must(f.ExternalSymbol(name, 0))(f.t)))(f.t).Value
}

func TestInstructionSetBitIsNoPartOfAnAddress(t *testing.T) {
	eachBuilt(t, "thumb micromips", func(t *testing.T, f elfFixture) {
		checkMarks(t, f)
		entry := f.at("start") &^ 1
		assert.Equal(t, entry, f.valueOf("start"))
		for _, address := range []uint64{entry, entry | 1} {
			assert.Equal(t, "start+0", f.symbolAt(address))
			assert.Equal(t, "start+0", f.functionAt(address))
			assert.Equal(t, fmt.Sprint("/src/main.cc:", sourceLine(t, "main.cc", "void start()")+1), f.placeAt(address))
			assert.Equal(t, entry, must(f.ProcAddress(must(f.ProcAt(address))(t)))(t))
		}
		assert.Equal(t, "sink+1", f.symbolAt(f.at("sink")+1))
	})
}

func TestMappingSymbolsAndPrivateLabelsAreNoNames(t *testing.T) {
	eachBuilt(t, "thumb aarch64-dwarf2 riscv64-relaxed riscv64.o armv7a.o", func(t *testing.T, f elfFixture) {
		start := f.symbol("start")
		for offset := uint64(0); offset < start.Size; offset += 2 {
			assert.Equal(t, fmt.Sprint("start+", offset), f.symbolAt(start.Value&^1+offset))
		}
	})
}

func TestFunctionDescriptors(t *testing.T) {
	eachBuilt(t, "descriptors powerpc64.o", func(t *testing.T, f elfFixture) {
		checkMarks(t, f)
		entry := must(f.ProcAddress(must(f.ProcAt(f.mark(7)))(t)))(t)
		assert.Equal(t, entry, f.valueOf("start"))
		assert.Equal(t, fmt.Sprint("start+", f.mark(7)-entry), f.functionAt(f.mark(7)))
	})
}

func TestSymbolsWithoutSizeOrType(t *testing.T) {
	f := openBuilt(t, "labels.so")
	assert.Equal(t, "sized+3", f.functionAt(f.at("inner")+1))
	assert.Equal(t, "inner+1", f.symbolAt(f.at("inner")+1))
	assert.Empty(t, f.functionAt(f.at("bare")-1))
	assert.Equal(t, "bare+2", f.functionAt(f.at("bare")+2))
	assert.Equal(t, "unsized", f.procAt(f.at("unsized")+1))
	assert.Empty(t, f.procAt(f.at("table")))
	assert.Equal(t, "tail+0", f.functionAt(f.at("tail")))
	assert.Empty(t, f.functionAt(f.oracle.Section(".other").Addr))
}

func TestEmptyFunctionLosesToTheOneAtItsAddress(t *testing.T) {
	f := openBuilt(t, "gaps.so")
	require.Equal(t, f.at("hidden"), f.at("empty"))
	assert.Equal(t, "hidden", f.procAt(f.at("hidden")))
	assert.Equal(t, "hidden+1", f.functionAt(f.at("hidden")+1))
	assert.Equal(t, "hidden+1", f.symbolAt(f.at("hidden")+1))
}

func TestPaddingAndStrippedFunctionsBorrowNoName(t *testing.T) {
	full, stripped := openBuilt(t, "gaps.so"), openELF(t, copyBuilt(t, "gaps-stripped.so", t.TempDir()+"/lib.so"))
	exported := full.symbol("exported")
	for _, f := range []elfFixture{full, stripped} {
		assert.Equal(t, "exported+1", f.functionAt(exported.Value+1))
		assert.Empty(t, f.functionAt(exported.Value+exported.Size))
		assert.Equal(t, status.AddrProc, codeOf(f.ProcAt(exported.Value+exported.Size)))
		assert.Equal(t, fmt.Sprint("exported+", exported.Size), f.symbolAt(exported.Value+exported.Size))
	}
	assert.Empty(t, openBuilt(t, "no-sections.so").functionAt(openBuilt(t, "base0.so").at("_ZL5locali")+1))
}

func TestAliases(t *testing.T) {
	eachBuilt(t, "names-bfd.so names-gold.so names-lld.so", func(t *testing.T, f elfFixture) {
		original, behind := f.at("original"), f.at("behind")
		assert.Equal(t, "original", f.procAt(original))
		assert.Equal(t, "original+0", f.symbolAt(original))
		assert.Equal(t, "behind", f.procAt(behind))
		assert.Equal(t, "facade+0", f.symbolAt(behind))
		for name, want := range map[string]uint64{"weak_alias": original, "__reserved_alias": original, "facade": behind} {
			assert.Equal(t, want, f.valueOf(name))
		}
	})
}

func TestVersionsAndIndirectFunctions(t *testing.T) {
	for name, full := range map[string]string{
		"names-bfd.so": "names-bfd.so", "names-gold.so": "names-gold.so", "names-lld.so": "names-lld.so", "names-stripped.so": "names-bfd.so",
	} {
		eachBuilt(t, name, func(t *testing.T, f elfFixture) {
			for asked, defined := range map[string]string{
				"api": "api_new", "api@@V2": "api_new", "api@V2": "api_new", "api@V1": "api_old", "chosen": "resolver", "original@V1": "original",
			} {
				symbol, err := f.ExternalSymbol(asked, 0)
				if assert.NoError(t, err, asked) {
					assert.Equal(t, openBuilt(t, full).at(defined), must(f.SymbolInfo(symbol))(t).Value, asked)
				}
			}
			for _, absent := range []string{"V1", "V2", "api@V3", "api@@V1"} {
				assert.Equal(t, status.NameSym, codeOf(f.ExternalSymbol(absent, 0)), absent)
			}
			assert.Equal(t, "api+0", f.symbolAt(f.valueOf("api@V1")))
		})
	}
}

// jumpTarget decodes the jump that ends a function.
func (f elfFixture) jumpTarget(function string) uint64 {
	s, text := f.symbol(function), f.oracle.Section(".text")
	end := s.Value + s.Size
	last := binary.LittleEndian.Uint32(must(text.Data())(f.t)[end-4-text.Addr:])
	if f.oracle.Machine == elf.EM_AARCH64 {
		return end - 4 + uint64(int32(last<<6)>>4)
	}
	return end + uint64(int32(last))
}

func TestCallStubsAreNamedForTheirTargets(t *testing.T) {
	eachBuilt(t, "stubs-bfd.so stubs-ibt.so stubs-now.so stubs-gold.so stubs-lld.so stubs-lld-ibt.so stubs-aarch64.so "+
		"stubs-retpoline.so stubs-retpoline-now.so stubs-mold.so stubs-mold-aarch64.so", func(t *testing.T, f elfFixture) {
		for _, name := range []string{"first", "second", "taken"} {
			stub := f.jumpTarget("call_" + name)
			assert.Equal(t, name+"@plt+0", f.functionAt(stub))
			assert.Equal(t, name+"@plt+4", f.symbolAt(stub+4))
			assert.Equal(t, name+"@plt", f.procAt(stub))
		}
	})
}

func TestCallStubsWhereMoldNamesThem(t *testing.T) {
	eachBuilt(t, "stubs-mold.so stubs-mold-i386.so stubs-mold-aarch64.so", func(t *testing.T, f elfFixture) {
		for symbol, name := range map[string]string{"first$plt": "first", "second$plt": "second", "taken$pltgot": "taken"} {
			assert.Equal(t, name+"@plt+0", f.functionAt(f.at(symbol)))
			assert.Equal(t, name+"@plt+11", f.functionAt(f.at(symbol)+11))
		}
	})
}

func TestCallStubsNeverPassForInit(t *testing.T) {
	for names, want := range map[string]string{"stubs-bfd.so stubs-ibt.so stubs-i386.so": "first@plt+0", "stubs-arm.so": ""} {
		eachBuilt(t, names, func(t *testing.T, f elfFixture) {
			var functions []string
			for _, s := range f.oracle.Sections {
				for offset := uint64(0); strings.HasPrefix(s.Name, ".plt") && offset < s.Size; offset++ {
					assert.Regexp(t, `^$|@plt\+`, f.functionAt(s.Addr+offset))
					assert.Regexp(t, `^\.plt|@plt\+`, f.symbolAt(s.Addr+offset))
					functions = append(functions, f.functionAt(s.Addr+offset))
				}
			}
			assert.Contains(t, functions, want)
		})
	}
}

func TestNoSectionHeaders(t *testing.T) {
	eachBuilt(t, "no-sections.so no-sections-sysv.so", func(t *testing.T, f elfFixture) {
		require.Empty(t, f.oracle.Sections)
		_, externals, err := f.SymbolCounts()
		require.NoError(t, err)
		assert.Len(t, must(openBuilt(t, "base0.so").oracle.DynamicSymbols())(t), externals)
		assert.Equal(t, "start+1", f.functionAt(f.valueOf("start")+1))
		assert.Equal(t, "sink+0", f.symbolAt(f.valueOf("sink")))
	})
	assert.Equal(t, openBuilt(t, "base0.so").at("start"), openBuilt(t, "no-sections.so").valueOf("start"))
}

func TestMoreSectionsThanTheHeaderCanCount(t *testing.T) {
	const functions = 70000
	var source strings.Builder
	source.WriteString(".file 1 \"/src/many.c\"\n")
	for i := range functions {
		fmt.Fprintf(&source, ".section .text.f%d,\"ax\"\n.globl f%[1]d\nf%[1]d:\n", i)
		if i%1000 == 999 {
			fmt.Fprintf(&source, ".loc 1 %d\n", i)
		}
		source.WriteString("nop\n")
	}
	path := t.TempDir() + "/many.o"
	assemble := exec.Command("gcc", "-x", "assembler", "-c", "-o", path, "-")
	assemble.Stdin = strings.NewReader(source.String())
	output, err := assemble.CombinedOutput()
	require.NoError(t, err, "%s", output)
	f := elfFixture{Object: must(core.Open(path, core.Options{}))(t), t: t}
	defer func() { _ = f.Close() }()
	for _, i := range []int{999, 65999, functions - 1} {
		name := fmt.Sprint("f", i)
		address := must(f.SectionRange(".text." + name))(t).Start
		assert.Equal(t, address, f.valueOf(name))
		assert.Equal(t, name, f.procAt(address))
		assert.Equal(t, fmt.Sprint("/src/many.c:", i), f.placeAt(address))
	}
}
