package core_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheSurvivorOfManyFoldedProceduresAnswers(t *testing.T) {
	for _, count := range []int{3, 100} {
		var entries strings.Builder
		for i := range count {
			fmt.Fprintf(&entries, ".byte 2\n.asciz \"f%d\"\n.quad code\n.long 4\n", i)
		}
		survivor := fmt.Sprintf("f%d", count-1)
		f := compileLibrary(t, "a.s", fmt.Sprintf(`
			.text
			.type %[1]s.part.0, @function
			code: %[1]s.part.0: .skip 4
			.size %[1]s.part.0, 4
			.section .debug_abbrev
			.byte 1,0x11,1, 0x11,1, 0x12,6, 0,0,  2,0x2e,0, 3,8, 0x11,1, 0x12,6, 0,0,  0
			.section .debug_info
			.long 2f - 1f
			1: .short 4
			.long 0
			.byte 8, 1
			.quad code
			.long 4
			%[2]s .byte 0
			2:
			`, survivor, &entries))
		assert.Equal(t, survivor, f.procAt(f.symbol(survivor+".part.0").Value))
	}
}
