package dwarf

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/model"
)

const formBlock1, formIndirect, formExpression, formAddressOffset, formUnheardOf = 0x0a, 0x16, 0x18, 0x2001, 0x2fff

// withLowPC has a procedure of 4 bytes, and the addresses 0, 0x1000 and -1 to choose from.
func withLowPC(form int, value string) memoryFile {
	procedure := die{tag: tagSubprogram, attributes: []attribute{{0x11, form, []byte(value)}, {0x12, 0x0b, []byte{4}}, named("f")}}
	file := memoryFile{".debug_addr": withLength([]byte{5, 0, 8, 0}, u64(0), u64(0x1000), u64(noAddress))}
	return file.add("", root([]attribute{{0x73, 0x17, u32(8)}}, procedure), unitCompile)
}

func TestFormsOfAnAddress(t *testing.T) {
	for _, c := range []struct {
		form  int
		value string
	}{
		{formAddressOffset, "\x01\x10\x00\x00\x00"},
		{formIndirect, "\x16\x81\x40\x01\x10\x00\x00\x00"},
		{formExpression, "\x08\xa1\x01\x0c\x10\x00\x00\x00\x22"},
		{formExpression, "\x04\xfb\x01\x23\x10"},
		{formBlock1, "\x0b\x03\x00\x10\x00\x00\x00\x00\x00\x00\x40\x22"},
	} {
		name, r, err := firstProcedure(withLowPC(c.form, c.value).firstUnit(t))
		require.NoError(t, err)
		assert.Equal(t, "f", name)
		assert.Equal(t, model.Range{Start: 0x1010, End: 0x1014}, r, "%x", c.value)
	}
}

func TestOffsetFromDiscardedCodeIsDead(t *testing.T) {
	for _, value := range []string{"\x00\x10\x00\x00\x00", "\x02\x10\x00\x00\x00"} {
		name, _, err := firstProcedure(withLowPC(formAddressOffset, value).firstUnit(t))
		assert.NoError(t, err)
		assert.Empty(t, name)
	}
}

func TestWhatIsUnknownIsNamed(t *testing.T) {
	strange := attribute{0x3fff, formUnheardOf, nil}
	holding := func(attributes []attribute, children ...die) memoryFile {
		file := memoryFile{".debug_rnglists": {0x77, 0}}
		return file.add("", root(nil, die{tagSubprogram, attributes, children}), unitCompile)
	}
	with := func(a attribute) memoryFile { return holding(append(code(0x1000, 4), a)) }
	for _, c := range []struct {
		want string
		file memoryFile
	}{
		{"unknown DWARF form 0x2fff", memoryFile{}.add("", root([]attribute{strange}))},
		{"unknown DWARF form 0x2fff", with(strange)},
		{"unknown DWARF form 0x2fff", holding(code(0x1000, 4), die{tag: 0x34, attributes: []attribute{strange}})},
		{"unknown DWARF form 0x2fff", splitPair(nil, strange)},
		{"unknown DWARF operation 0x6", withLowPC(formExpression, "\x03\xa1\x01\x06")},
		{"unknown DWARF range list entry 0x77", with(attribute{0x55, 0x17, u32(0)})},
		{"an address in a form that is unknown", withLowPC(0x13, "\x00\x00\x00\x00")},
		{"a name in a form that is unknown", with(attribute{0x03, 0x0b, []byte{1}})},
		{"a reference in a form that is unknown", with(attribute{0x47, 0x20, u64(1)})},
		{".debug_addr is damaged", withLowPC(0x1b, "\x03")},
		{".debug_str is damaged", with(attribute{0x03, 0x0e, u32(9)})},
	} {
		_, _, err := firstProcedure(c.file.firstUnit(t))
		assert.ErrorContains(t, err, c.want)
	}
}

func TestProcedureThatBreaksOffMayHaveCalls(t *testing.T) {
	variable := die{tag: 0x34, attributes: []attribute{{0x3fff, formUnheardOf, nil}}}
	var procedures model.Scopes
	file := memoryFile{}.add("", root(nil, die{tagSubprogram, code(0x1000, 4), []die{variable}}))
	require.Error(t, file.firstUnit(t).ReadProcedures(&procedures))
	assert.True(t, procedures.Scopes[0].HasInlines)
}

func TestUnknownFormInALineTable(t *testing.T) {
	file := builtFile()
	file[".debug_line"] = withLength([]byte{5, 0, 8, 0}, withLength([]byte{1, 1, 1, 0, 10, 1, 1, 1}, uleb(formUnheardOf), []byte{0, 0, 0}))
	assert.ErrorContains(t, file.firstUnit(t).ReadLines(new(model.Lines)), "unknown DWARF form 0x2fff")
}

func withLongLength(parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(u32(escapeTo64Bits), u64(uint64(len(body))), body)
}

// splitPair has a skeleton, and a split unit with one procedure that follows a type unit.
func splitPair(skeleton []attribute, procedure ...attribute) memoryFile {
	const id = 77
	file := memoryFile{}.add("", root(append(skeleton, attribute{0x76, 0x08, []byte("a.dwo\x00")})), append([]byte{unitSkeleton}, u64(id)...)...)
	file.add(".dwo", root(nil), slices.Concat([]byte{unitSplitType}, u64(id), u32(0))...)
	return file.add(".dwo", root(nil, die{tag: tagSubprogram, attributes: append(code(0x1000, 4), procedure...)}), append([]byte{unitSplit}, u64(id)...)...)
}

func TestOffsetsAreAsWideAsTheirTableSays(t *testing.T) {
	second := attribute{0x03, 0x25, []byte{1}}
	for base, table := range map[int][]byte{8: withLength(u32(5), u32(0), u32(2)), 16: withLongLength(u32(5), u64(0), u64(2))} {
		split := splitPair(nil, second)
		split[".debug_str.dwo"], split[".debug_str_offsets.dwo"] = []byte("a\x00b\x00"), table
		whole := memoryFile{".debug_str": []byte("a\x00b\x00"), ".debug_str_offsets": slices.Concat(table, table)}
		whole.add("", root([]attribute{{0x72, 0x17, u32(len(table) + base)}}, die{tag: tagSubprogram, attributes: append(code(0x1000, 4), second)}), unitCompile)
		for _, file := range []memoryFile{split, whole} {
			name, _, err := firstProcedure(file.firstUnit(t))
			require.NoError(t, err)
			assert.Equal(t, "b", name)
		}
	}
}

func TestRangeListsOfASplitUnit(t *testing.T) {
	list := func(start uint64) []byte { return slices.Concat([]byte{7}, u64(start), []byte{2, 0}) }
	file := splitPair([]attribute{{0x74, 0x17, u32(4 + 12)}}, attribute{0x55, 0x23, []byte{0}})
	file[".debug_rnglists"] = append(u32(0), withLength([]byte{5, 0, 8, 0}, u32(1), u32(4), list(0x2000))...)
	_, r, err := firstProcedure(file.firstUnit(t))
	require.NoError(t, err)
	assert.Equal(t, model.Range{Start: 0x2000, End: 0x2002}, r, "with the skeleton")

	file[".debug_rnglists.dwo"] = withLongLength([]byte{5, 0, 8, 0}, u32(1), u64(8), list(0x3000))
	_, r, err = firstProcedure(file.firstUnit(t))
	require.NoError(t, err)
	assert.Equal(t, model.Range{Start: 0x3000, End: 0x3002}, r, "its own")
}
