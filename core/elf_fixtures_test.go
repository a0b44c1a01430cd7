package core_test

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
)

const (
	elfSources = "../testdata/elf/"
	elfBuilt   = elfSources + "built/"
)

// elfFixture is a file as we read it, and as debug/elf does.
type elfFixture struct {
	*core.Object
	t      *testing.T
	oracle *elf.File
}

func openBuilt(t *testing.T, name string) elfFixture { return openELF(t, elfBuilt+name) }

func openELF(t *testing.T, path string, debugDirs ...string) elfFixture {
	t.Helper()
	o, err := core.Open(path, core.Options{DebugDirs: debugDirs})
	require.NoError(t, err)
	t.Cleanup(func() { _ = o.Close() })
	oracle, err := elf.NewFile(bytes.NewReader(contentsOf(t, path)))
	require.NoError(t, err)
	return elfFixture{o, t, oracle}
}

func eachBuilt(t *testing.T, names string, check func(*testing.T, elfFixture)) {
	for name := range strings.FieldsSeq(names) {
		t.Run(name, func(t *testing.T) { check(t, openBuilt(t, name)) })
	}
}

func contentsOf(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

func writeFile(t *testing.T, path string, data []byte) string {
	t.Helper()
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o755))
	require.NoError(t, os.WriteFile(path, data, 0o644))
	return path
}

// copyBuilt puts a fixture at path, away from its companions.
func copyBuilt(t *testing.T, name, path string) string {
	return writeFile(t, path, contentsOf(t, elfBuilt+name))
}

// sourceLine returns the number of the one line of a source file that holds text.
func sourceLine(t *testing.T, file, text string) int {
	t.Helper()
	source := string(contentsOf(t, elfSources+file))
	require.Equal(t, 1, strings.Count(source, text), "%q in %s", text, file)
	return 1 + strings.Count(source[:strings.Index(source, text)], "\n")
}

// marks finds the bytes that MARK(number) left in the code.
func (f elfFixture) marks(number int) (addresses []uint64) {
	magic, _ := binary.Append(nil, f.oracle.ByteOrder, uint32(0x5eed5e00+number))
	search := func(start uint64, code []byte) {
		for offset := range code {
			if bytes.HasPrefix(code[offset:], magic) {
				addresses = append(addresses, start+uint64(offset))
			}
		}
	}
	for _, s := range f.oracle.Sections {
		if s.Flags&elf.SHF_EXECINSTR != 0 && s.Size > 0 {
			code, err := s.Data()
			require.NoError(f.t, err)
			search(f.sectionStart(s), code)
		}
	}
	return addresses
}

func (f elfFixture) mark(number int) uint64 {
	f.t.Helper()
	addresses := f.marks(number)
	require.NotEmpty(f.t, addresses, "mark %d", number)
	return addresses[0]
}

func (f elfFixture) sectionStart(s *elf.Section) uint64 {
	if f.oracle.Type != elf.ET_REL {
		return s.Addr
	}
	return must(f.SectionRange(s.Name))(f.t).Start
}

// symbol returns a symbol as debug/elf reads it, with its address for a value.
func (f elfFixture) symbol(name string) elf.Symbol {
	f.t.Helper()
	for _, s := range must(f.oracle.Symbols())(f.t) {
		if s.Name == name {
			if f.oracle.Type == elf.ET_REL {
				s.Value += f.sectionStart(f.oracle.Sections[s.Section])
			}
			return s
		}
	}
	require.FailNow(f.t, "no symbol "+name)
	return elf.Symbol{}
}

func (f elfFixture) at(symbol string) uint64 { return f.symbol(symbol).Value }

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		require.NoError(t, err)
		return value
	}
}

func codeOf[T any](_ T, err error) status.Code { return status.Of(err) }

// The next methods spell an answer, or give "" for none.

func (f elfFixture) procAt(address uint64) string {
	proc, err := f.ProcAt(address)
	if err != nil {
		return ""
	}
	return must(f.ProcName(proc))(f.t)
}

func (f elfFixture) fileAt(address uint64) string {
	file, err := f.FileAt(address)
	if err != nil {
		return ""
	}
	return must(f.FileInfo(file))(f.t).Name
}

func (f elfFixture) placeAt(address uint64) string {
	line, err := f.LineAt(address)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("%s:%d", filepath.Clean(f.fileAt(address)), line)
}

func (f elfFixture) functionAt(address uint64) string {
	name, offset, err := f.FunctionAt(address)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("%s+%d", name, offset)
}

func (f elfFixture) symbolAt(address uint64) string {
	symbol, offset, err := f.SymbolAt(address, core.TextSegment|core.DataSegment)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("%s+%d", must(f.SymbolName(symbol))(f.t), offset)
}

func (f elfFixture) framesAt(address uint64) []core.Frame {
	frames, _ := f.Frames(address, 0, nil)
	return frames
}

// place spells the position of text in a source file, as placeAt does.
func (f elfFixture) place(file, text string) string {
	return fmt.Sprintf("/src/%s:%d", file, sourceLine(f.t, file, text))
}

// sourceFrame is a frame as the source has it. The name of an inlined call need only hold function.
type sourceFrame struct{ function, file, text string }

// markedChains gives the frames of each mark in app.h, main.cc and other.cc.
func markedChains() map[int][]sourceFrame {
	inOuter := sourceFrame{"_Z5outeri", "main.cc", "app::middle(value)"}
	return map[int][]sourceFrame{
		1: {{"leaf", "app.h", "MARK(1)"}, {"middle", "app.h", "leaf(next)"}, inOuter},
		2: {{"middle", "app.h", "MARK(2)"}, inOuter},
		3: {{"_ZN3app6sharedIiEET_S1_", "app.h", "MARK(3)"}},
		4: {{"_Z5outeri", "main.cc", "MARK(4)"}},
		5: {{"_Z5outeri", "main.cc", "MARK(5)"}},
		6: {{"", "main.cc", "MARK(6)"}, {"_ZL5locali", "main.cc", "twice(value)"}},
		7: {{"start", "main.cc", "MARK(7)"}},
		8: {{"_ZN3BoxC2Ei", "other.cc", "MARK(8)"}},
		9: {{"_ZN3app6acrossEi", "other.cc", "MARK(9)"}},
	}
}

// checkMarks holds every lookup to the source. An object file has the marks of main.cc alone.
func checkMarks(t *testing.T, f elfFixture) {
	for number, chain := range markedChains() {
		if number <= 7 || !strings.HasSuffix(f.Name(), ".o") {
			f.checkMark(number, chain)
		}
	}
}

func (f elfFixture) checkMark(number int, chain []sourceFrame) {
	t := f.t
	t.Helper()
	require.NotEmpty(t, f.marks(number), "mark %d", number)
	for _, address := range f.marks(number) {
		frames, err := f.Frames(address, 0, nil)
		if !assert.NoError(t, err, "mark %d", number) || !assert.Len(t, frames, len(chain), "mark %d", number) {
			continue
		}
		for i, want := range chain {
			assert.Equal(t, f.place(want.file, want.text), fmt.Sprintf("%s:%d", filepath.Clean(frames[i].File), frames[i].Line))
			assert.NotEmpty(t, frames[i].RawName)
			assert.Contains(t, frames[i].RawName, want.function)
		}
		assert.Equal(t, f.place(chain[0].file, chain[0].text), f.placeAt(address))
		assert.Equal(t, chain[len(chain)-1].function, f.procAt(address), "mark %d", number)
	}
}

// story tells all that the debugging information says of an address.
func (f elfFixture) story(address uint64) string {
	story := fmt.Sprintln(f.framesAt(address), f.placeAt(address), f.functionAt(address))
	if proc, err := f.ProcAt(address); err == nil {
		file, _ := f.ProcFile(proc)
		info, _ := f.FileInfo(file)
		story += fmt.Sprintln(f.procAt(address), address-must(f.ProcAddress(proc))(f.t), info, must(f.ProcLines(proc))(f.t))
	}
	return story
}

// twinOf returns a check that each byte of code has the same answers as in a plain build.
func twinOf(name string) func(*testing.T, elfFixture) {
	return func(t *testing.T, f elfFixture) {
		plain := openBuilt(t, name)
		ours, theirs := f.oracle.Section(".text"), plain.oracle.Section(".text")
		require.Equal(t, theirs.Size, ours.Size)
		for offset := range ours.Size {
			require.Equal(t, plain.story(theirs.Addr+offset), f.story(ours.Addr+offset), "at .text+%#x", offset)
		}
		checkMarks(t, f)
	}
}
