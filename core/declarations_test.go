package core

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/status"
)

const declaring = `struct counter { static int made; };
int counter::made = 1;
static inline __attribute__((always_inline)) void note()
{
	static volatile int calls;
	asm volatile("inside: nop" : : "r"(&calls));
}
int main() { note(); }
`

func TestDeclarations(t *testing.T) {
	source := filepath.Join(t.TempDir(), "d.cc")
	require.NoError(t, os.WriteFile(source, []byte(declaring), 0o600))
	for _, version := range []string{"-gdwarf-2", "-gdwarf-5"} {
		output, err := exec.Command("g++", version, "-o", source+".out", source).CombinedOutput()
		require.NoError(t, err, "%s", output)
		object, err := Open(source+".out", Options{})
		require.NoError(t, err)
		at := map[string]uint64{}
		locals, externals, _ := object.SymbolCounts()
		for symbol := range Symbol(locals + externals) {
			name, _ := object.SymbolName(symbol)
			info, _ := object.SymbolInfo(symbol)
			at[name] = info.Value
		}
		for name, line := range map[string]uint32{"_ZN7counter4madeE": 2, "_ZZL4notevE5calls": 5} {
			declared, err := object.VariableDeclaration(at[name])
			require.NoError(t, err)
			assert.Equal(t, Declaration{source, line}, declared)
		}
		_, err = object.VariableDeclaration(at["main"])
		assert.Equal(t, status.DataAddr, status.Of(err))
		functions, err := object.FrameDeclarations(at["inside"])
		require.NoError(t, err)
		assert.Equal(t, []Declaration{{source, 3}, {source, 8}}, functions)
		_, err = object.FrameDeclarations(at["_start"])
		assert.Equal(t, status.AddrProc, status.Of(err))
		require.NoError(t, object.Close())
	}
}
