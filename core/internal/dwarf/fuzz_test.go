package dwarf

import (
	"bytes"
	"debug/elf"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/model/modeltest"
)

// An input is these sections one after another, with a separator, so that each can change its size.
const (
	fuzzedSections = `info abbrev line line_str str str_offsets addr aranges ranges rnglists actual procs_info procs_abbrev
		info.dwo abbrev.dwo str.dwo str_offsets.dwo rnglists.dwo cu_index`
	separator = "\xfe<section>"
)

func seed(f *testing.F, names string) []byte {
	var parts [][]byte
	for suffix := range strings.FieldsSeq(fuzzedSections) {
		var part []byte
		for name := range strings.FieldsSeq(names) {
			file, err := elf.Open("../../../testdata/elf/built/" + name)
			require.NoError(f, err)
			if s := file.Section(".debug_" + suffix); s != nil && part == nil {
				part, err = s.Data()
				require.NoError(f, err)
			}
			require.NoError(f, file.Close())
		}
		parts = append(parts, part)
	}
	return bytes.Join(parts, []byte(separator))
}

// builtSeeds has the shapes that no fixture has.
func builtSeeds() []memoryFile {
	return []memoryFile{
		withLowPC(formAddressOffset, "\x01\x10\x00\x00\x00"), withLowPC(formExpression, "\x08\xa1\x01\x0c\x10\x00\x00\x00\x22"),
		sharingLines(4, func(i int) []attribute { return code(sharedStart+16*uint64(i), 16)[:i%2*2] }),
	}
}

func FuzzDWARF(f *testing.F) {
	for _, names := range []string{
		"gcc", "gcc-dwarf2", "gcc-dwarf4", "gcc-dwarf64-types", "clang", "lto-gcc", "dwz", "located-clang.so",
		"gcc-dwo4 gcc-dwo4-main.dwo", "gcc-dwp4 gcc-dwp4.dwp", "clang-dwp5 clang-dwp5.dwp",
	} {
		f.Add(seed(f, names), false)
	}
	f.Add(seed(f, "hp64.o"), true)
	f.Add(seed(f, "descriptors.debug"), true)
	for _, file := range builtSeeds() {
		var parts [][]byte
		for suffix := range strings.FieldsSeq(fuzzedSections) {
			parts = append(parts, file[".debug_"+suffix])
		}
		f.Add(bytes.Join(parts, []byte(separator)), false)
	}
	f.Fuzz(func(t *testing.T, data []byte, big bool) {
		file := memoryFile{}
		for suffix := range strings.FieldsSeq(fuzzedSections) {
			var part []byte
			part, data, _ = bytes.Cut(data, []byte(separator))
			file[".debug_"+suffix] = part[:len(part):len(part)]
		}
		config := file.config(t)
		config.Big, config.Live = big, func(uint64, uint64) bool { return true }
		modeltest.ReadUnits(t, New(file, config).UnitGroups())
		modeltest.ReadUnits(t, NewHPSummary(file, config).UnitGroups())
	})
}
