/* A library that calls back, and describes its 32-byte frame in the rarer ways. */
#include "plugin_frame.h"

	begin_plugin_call
	.cfi_escape 0x0f, 44                   /* the CFA is an expression of this many bytes */
	.cfi_escape 0x92, SP, 0x7f             /* bregx: SP - 1 */
	.cfi_escape 0x09, 0xfa, 0x19           /* const1s -6, abs: 6 */
	.cfi_escape 0x0a, 0x07, 0x00, 0x1e     /* const2u 7, mul: 42 */
	.cfi_escape 0x11, 0x7e, 0x1b, 0x1f     /* consts -2, div, neg: 21 */
	.cfi_escape 0x38, 0x1d                 /* lit8, mod: 5 */
	.cfi_escape 0x33, 0x24, 0x31, 0x25     /* lit3, shl, lit1, shr: 20 */
	.cfi_escape 0x37, 0x27                 /* lit7, xor: 19 */
	.cfi_escape 0x31, 0x32, 0x17           /* lit1, lit2, rot: 2 19 1 */
	.cfi_escape 0x1c, 0x16, 0x1c           /* minus, swap, minus: 16 */
	.cfi_escape 0x12, 0x3f, 0x2b           /* dup, lit15, gt: 16 1 */
	.cfi_escape 0x28, 0x01, 0x00, 0x20     /* bra over a not: 16 */
	.cfi_escape 0x14, 0x13, 0x15, 0x00     /* over, drop, pick 0: 16 16 */
	.cfi_escape 0x22, 0x31, 0x21, 0x22     /* plus, lit1, or: 33; plus: SP + 32 */
	.cfi_escape 0x96                       /* nop */
	.cfi_escape 0x10, RA, 2, 0x38, 0x1c    /* the return address is at an expression: CFA - 8 */
	.cfi_escape 0x14, SP, 0                /* val_offset: the SP is the CFA */
	.cfi_remember_state
	.cfi_def_cfa SP, 800
	.cfi_undefined RA
	.cfi_restore_state
	end_plugin_call
