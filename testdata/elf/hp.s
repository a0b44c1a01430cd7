// HP's two-level line tables, as its Itanium compilers write them. WORD is 4 or 8.
//
// The slots of first's two bundles are on lines 10, 12, 11 of hp.c, then 500, 500 of hp.h and 12 of
// hp.c. Those of second are on line 30, and those of third on line 40.
	.macro	address value
	.if WORD == 8
	data8.ua \value
	.else
	data4.ua \value
	.endif
	.endm

	.macro	function name, bundles
	.globl	\name
	.proc	\name
\name:	.skip	16 * \bundles
	.endp	\name
	.endm

	// Each opcode is said to have one operand, which is untrue.
	.macro	header end, program
	data4.ua \end - . - 4
	data2.ua 2
	data4.ua \program - . - 4
	data1	4, 1, 0, 5, 10, 1, 1, 1, 1, 1, 1, 1, 1, 1
	.endm

	// The length counts one byte for each number, although these are longer.
	.macro	define_file name
	data1	0, 1 + 5 + 3, 3
	stringz	"\name"
	.uleb128 0, 1400000000, 5000
	.endm

	.macro	logical file, lines
	data1	4, \file, 3
	.sleb128 \lines
	data1	6, 1
	.endm

	.macro	move_to place
	data1	0, 1 + WORD, 2
	address	\place
	.endm

	// An address counts 4 for each slot, and so a bundle has four steps.
	.macro	actual steps, rows
	data1	2, \steps, 3
	.sleb128 \rows
	data1	0, 1, 0x11, 1
	.endm

	.text
	function first, 2
	function second, 1
	function third, 3

	.section .debug_procs_abbrev, ""
	.uleb128 1, 0x11, 1, 0x03, 0x08, 0x1b, 0x08, 0x10, 0x06, 0x2010, 0x06, 0, 0
	.uleb128 2, 0x2e, 0, 0x11, 0x01, 0x12, 0x01, 0, 0
	data1	0

	.section .debug_procs_info, ""
	data4.ua .Lunit_end - . - 4
	data2.ua 2
	data4.ua 0
	data1	WORD, 1
	stringz	"hp.c"
	stringz	"/src"
	data4.ua 0, 0
	data1	2
	address	first
	address	first + 16
	data1	0
.Lunit_end:

	.section .debug_line, ""
	header	.Llogical_end, .Llogical
	data1	0, 0
.Llogical:
	define_file hp.c
	define_file hp.h
	logical	1, 9	// row 2: line 10
	logical	1, 1	// row 3: line 11
	logical	1, 1	// row 4: line 12
	data1	0, 1, 1	// row 5 ends a sequence
	logical	2, 499	// row 6: line 500 of hp.h
	logical	1, -470	// row 7: line 30
	logical	1, 10	// row 8: line 40
	data1	0, 1, 1
.Llogical_end:

	.section .debug_actual, ""
	header	.Lactual_end, .Lactual
.Lactual:
	move_to	third
	actual	0, 7
	actual	10, 0
	move_to	first	// backwards, within one sequence
	actual	0, -6
	actual	1, 5	// the next row has the same address, and wins
	actual	0, -3
	actual	1, -1
	actual	2, 3
	actual	2, -2
	data1	2, 2, 0, 1, 1
	move_to	second
	actual	1, 6	// the first slot has no row
	actual	1, 0
	data1	2, 4, 0, 1, 1	// a bundle past the last row, and so inside third
.Lactual_end:
