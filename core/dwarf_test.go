package core_test

import (
	"bytes"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
)

// compileLibrary opens what GCC makes of one source file, which it is given by its absolute path.
// In flags, DIR stands for the directory of both.
func compileLibrary(t *testing.T, name, source string, flags ...string) elfFixture {
	directory := t.TempDir()
	build := exec.Command("gcc", "-shared", "-fPIC", "-nostdlib", "-o", "built", writeFile(t, directory+"/"+name, []byte(source)))
	for _, flag := range flags {
		build.Args = append(build.Args, strings.ReplaceAll(flag, "DIR", directory))
	}
	build.Dir = directory
	output, err := build.CombinedOutput()
	require.NoError(t, err, "%s", output)
	return openELF(t, directory+"/built")
}

func (f elfFixture) functionsAt(address uint64, flags core.NameFlags) (functions []string) {
	for _, frame := range must(f.Frames(address, flags, nil))(f.t) {
		functions = append(functions, frame.Function)
	}
	return functions
}

func TestInlinedNamesGetTheirScopesWhenDemangled(t *testing.T) {
	const source = `
		#define INLINE __attribute__((always_inline))
		volatile int sink;
		namespace net {
		namespace {
		template <class T> struct Box { struct Lid; };
		template <class T> struct Box<T>::Lid { void shut(); };
		template <class T> INLINE inline void Box<T>::Lid::shut() { sink = 1; }
		}
		INLINE static inline void pack() {
			struct Local { INLINE static void tape() { Box<int>::Lid().shut(); } };
			[]() INLINE { Local::tape(); }();
		}
		}
		INLINE static inline void plain() { net::pack(); }
		extern "C" void run() { plain(); }`
	for _, shape := range []string{"-gdwarf-4", "-fdebug-types-section", "-flto", "-gsplit-dwarf"} {
		t.Run(shape, func(t *testing.T) {
			f := compileLibrary(t, "a.cc", source, "-g", "-O2", shape)
			qualified := []string{
				"net::(anonymous namespace)::Box<int>::Lid::shut", "net::pack::Local::tape", "net::pack::{lambda}::operator()",
				"net::pack", "plain", "run",
			}
			// The first instructions may be run's own.
			address := f.at("run")
			for len(f.functionsAt(address, 0)) == 1 {
				address++
			}
			assert.Equal(t, []string{"shut", "tape", "operator()", "pack", "plain", "run"}, f.functionsAt(address, 0))
			assert.Equal(t, qualified, f.functionsAt(address, core.ShowDemangled))
			assert.Equal(t, "net::(anonymous namespace)::Box::Lid::shut", f.functionsAt(address, core.ShowDemangled|core.NoTemplateDetails)[0])
		})
	}
}

func TestNameFromASymbolLosesOnlyItsSuffix(t *testing.T) {
	const coroutine = "_Z4taskPZ4taskvE14_Z4taskv.Frame"
	f := compileLibrary(t, "a.s", handWritten(`.byte 4; .quad f; .byte 1`)+`.text; .type `+coroutine+`.actor, %function
		.set `+coroutine+`.actor, f`)
	assert.Equal(t, []string{coroutine}, f.functionsAt(f.at("f"), 0))
	assert.Equal(t, []string{"task"}, f.functionsAt(f.at("f"), core.ShowDemangled))
}

func TestPathsFromWindows(t *testing.T) {
	for _, version := range []string{"-gdwarf-4", "-gdwarf-5"} {
		f := compileLibrary(t, "src/a.c", "void f(void) {}", version, `-fdebug-prefix-map=DIR=C:\build`, `-fdebug-prefix-map=DIR/src=\\host\src`)
		assert.Equal(t, `\\host\src/a.c`, must(f.Frames(f.at("f"), 0, nil))(t)[0].File)
		assert.Contains(t, must(f.LineAddresses(`src\a.c`, 1))(t), f.at("f"))
	}
}

// handWritten returns assembly for the code at f, and a unit with entries of these abbreviations.
func handWritten(entries string) string {
	return `.text; .file 1 "a.c"
		f: .loc 1 7; nop
		.section .debug_line
		.section .debug_abbrev
		.byte 1,0x11,1, 0x10,0x17, 0x11,1, 0x12,0xb, 0,0 /* the root */
		.byte 2,0x2e,1, 3,8, 0x11,1, 0x12,0xb, 0,0       /* a procedure */
		.byte 3,0x1d,1, 0x31,0x13, 0x11,1, 0x12,0xb, 0,0 /* an inlined call with an origin */
		.byte 4,0x2e,0, 0x11,1, 0x12,0xb, 0,0            /* a nameless procedure */
		.byte 5,0x2e,0, 3,8, 0,0                         /* a name */
		.byte 6,0x34,0, 3,0x7f, 0,0                      /* a variable with an unknown form */
		.byte 0
		.section .debug_info
		unit: .long end - unit - 4; .short 4; .long .debug_abbrev; .byte 8
		.byte 1; .long .debug_line; .quad f; .byte 1
		` + entries + `
		.byte 0; end:
		`
}

func TestWhatHidesAFrameIsNamed(t *testing.T) {
	const procedure, call = `.byte 2; .asciz "f"; .quad f; .byte 1;`, `.byte 3; .long origin - unit; .quad f; .byte 1;`
	named := func(name string) string { return `origin: .byte 5;` + name + `; .byte 0;` + procedure }
	for want, entries := range map[string]string{
		"limit of 1024 levels of nesting": named(`.ascii "g"`) + strings.Repeat(call, 1100),
		"limit of 32 references":          procedure + "origin:" + call,
		"limit of 1 MB":                   named(`.fill 0x100001, 1, 'g'`) + call,
		"limit of 8 KB for demangling":    named(`.ascii "_Z9000"; .fill 9001, 1, 'v'`) + call,
		"unknown DWARF form 0x7f":         named(`.ascii "g"`) + ".byte 6;" + call,
	} {
		f := compileLibrary(t, "a.s", handWritten(entries))
		for range 2 { // once as the tables are decoded, and once from them
			frames, err := f.Frames(f.at("f"), core.ShowDemangled, nil)
			assert.ErrorContains(t, err, want)
			assert.EqualValues(t, 7, frames[0].Line)
			assert.Equal(t, "f", frames[len(frames)-1].Function)
			require.NoError(t, f.Batch([]uint64{f.at("f")}, core.ShowDemangled, 1, func(_, _ int, _ []core.Frame, miss error) {
				assert.ErrorContains(t, miss, want)
			}))
		}
	}
}

func TestUnitsThatShareALineTable(t *testing.T) {
	const count = 2000 // more than the limit on decoding again would allow for, if each unit read it all
	var source strings.Builder
	source.WriteString(".section .debug_line\n.section .debug_abbrev\n.byte 1,0x11,0, 3,8, 0x1b,8, 0x10,0x17, 0x11,1, 0x12,0xb, 0,0, 0\n")
	for i := 1; i <= count; i++ {
		fmt.Fprintf(&source, `.text; .file %d "/s/u%[1]d.c"
			f%[1]d: .loc %[1]d %[1]d; nop
			.section .debug_info; .long 2f - 1f; 1: .short 4; .long .debug_abbrev; .byte 8
			.byte 1; .asciz "u", "/d%[1]d"; .long .debug_line; .quad f%[1]d; .byte 1; 2:
			`, i)
	}
	f := compileLibrary(t, "a.s", source.String())
	first, size := f.at("f1"), f.at("f2")-f.at("f1")
	for i := range uint64(count) {
		frame := must(f.Frames(first+i*size, 0, nil))(t)[0]
		require.Equal(t, fmt.Sprintf("/s/u%d.c:%[1]d", i+1), fmt.Sprint(frame.File, ":", frame.Line))
	}
	assert.Equal(t, []uint64{f.at("f700")}, must(f.LineAddresses("u700.c", 700))(t))
	_, err := f.LineAddresses("u700.c", 701)
	assert.Equal(t, status.LineAddr, status.Of(err))
}

func TestSplitFileWithAPathFromWindowsIsFoundBesideItsOwner(t *testing.T) {
	const recorded, windows = "gcc-dwo4-main.dwo", `C:\object\abc.dwo`
	directory, image := t.TempDir(), contentsOf(t, elfBuilt+"gcc-dwo4")
	require.Contains(t, string(image), recorded)
	copyBuilt(t, recorded, directory+"/abc.dwo")
	f := openELF(t, writeFile(t, directory+"/program", bytes.ReplaceAll(image, []byte(recorded), []byte(windows))))
	plain := openBuilt(t, "gcc-dwo4")
	require.Greater(t, len(plain.functionsAt(plain.mark(1), 0)), 1)
	assert.Equal(t, plain.functionsAt(plain.mark(1), 0), f.functionsAt(f.mark(1), 0))
}
