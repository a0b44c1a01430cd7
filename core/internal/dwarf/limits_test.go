package dwarf

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/model"
)

func TestLimitOnNesting(t *testing.T) {
	nested := func(depth int) error {
		file := builtFile(bytes.Repeat([]byte{builtBlock}, depth), procedureEntry(0), make([]byte, depth))
		return file.firstUnit(t).ReadProcedures(new(model.Scopes))
	}
	assert.NoError(t, nested(1000))
	assert.ErrorContains(t, nested(100_000), "limit of 1024 levels of nesting")
}

func TestLimitOnReferences(t *testing.T) {
	loop := builtFile(procedureEntry(builtRootSize))
	_, err := loop.firstUnit(t).Name(builtRootSize)
	assert.ErrorContains(t, err, "limit of 32 references")

	// Each entry refers to the one before, and the first to the root.
	entries, last := [][]byte{append([]byte{builtAbstract}, u32(11)...)}, builtRootSize
	for ; len(entries) < 30; last += 5 {
		entries = append(entries, append([]byte{builtAbstract}, u32(last)...))
	}
	name, err := builtFile(entries...).firstUnit(t).Name(model.ScopeRef(last))
	assert.NoError(t, err)
	assert.Equal(t, "a", name.Text)
}

func TestLimitOnAttributes(t *testing.T) {
	file := builtFile()
	file[".debug_abbrev"] = slices.Concat([]byte{builtRoot, tagCompileUnit, 0}, bytes.Repeat([]byte{0x3f, 0x19}, 256), []byte{0, 0, 0})
	assert.ErrorContains(t, file.firstUnit(t).ReadProcedures(new(model.Scopes)), "limit of 255 attributes")
}

func TestLimitOnSharedRangeLists(t *testing.T) {
	const count = 5000
	file := builtFile(bytes.Repeat([]byte{builtListed, 0, 0, 0, 0}, count))
	file[".debug_ranges"] = append(bytes.Repeat(append(u64(0x1000), u64(0x1010)...), count), make([]byte, 16)...)
	var scopes model.Scopes
	require.ErrorContains(t, file.firstUnit(t).ReadProcedures(&scopes), "limit on decoding the same bytes again")
	assert.Less(t, len(scopes.Ranges), 100*count)
}

func TestCountOfFilesIsBoundedByTheBytes(t *testing.T) {
	file := builtFile()
	lists := slices.Concat([]byte{1, 1, 1, 0, 10, 1, 1, 1, 0x08}, uleb(1<<40))
	file[".debug_line"] = withLength([]byte{5, 0, 8, 0}, withLength(lists))
	_, err := file.firstUnit(t).FileCount()
	assert.ErrorContains(t, err, ".debug_line is damaged")
}

func TestLimitOnNames(t *testing.T) {
	long := strings.Repeat("a", 1<<20+1)
	for _, name := range []attribute{named(long), {0x03, 0x0e, u32(0)}} {
		file := memoryFile{".debug_str": []byte(long + "\x00")}.add("", root(nil, die{tag: tagSubprogram, attributes: append(code(0x1000, 4), name)}))
		_, r, err := firstProcedure(file.firstUnit(t))
		assert.ErrorContains(t, err, "limit of 1 MB")
		assert.EqualValues(t, 0x1000, r.Start)
	}
}

func TestLimitOnCallSites(t *testing.T) {
	call := die{tag: tagInline, attributes: append(code(0x1000, 2), attribute{0x59, 0x07, u64(1<<32 + 7)})}
	_, _, err := firstProcedure(memoryFile{}.add("", root(nil, die{tagSubprogram, code(0x1000, 4), []die{call}})).firstUnit(t))
	assert.ErrorContains(t, err, "limit of 32 bits")
}
