/* A library that calls back, and describes its 32-byte frame with what only hand-written rules use. */
#include "plugin_frame.h"

	begin_plugin_call
	.cfi_offset RA, -8
	.rept 20                                    /* states that are never restored */
	.cfi_remember_state
	.endr
	.cfi_escape 0x0f, 111                       /* the CFA is an expression of this many bytes */
	.cfi_escape 0x50 + SP, 0x90, SP, 0x1c       /* reg, regx, minus: 0 */
	.cfi_escape 0x03, 16, 0, 0, 0, 0, 0, 0, 0   /* addr: 0 16 */
	.cfi_escape 0xf1, 0x02, 16, 0, 0x22, 0x22   /* GNU_encoded_addr of two bytes, plus, plus: 32 */
	.cfi_escape 0x0a, 0xd0, 0x07                /* const2u: 32 2000 */
	.cfi_escape 0x31, 0x1c, 0x12, 0x28, -6, -1  /* lit1, minus, dup, bra back: 32 0 */
	.rept 40
	.cfi_escape 0x12                            /* dup: 32 and 41 zeros */
	.endr
	.rept 41
	.cfi_escape 0x22                            /* plus: 32 */
	.endr
	.cfi_escape 0x50 + SP                       /* reg: 32 SP */
	.cfi_escape 0x22                            /* plus */
	.rept 20                                    /* and states that are */
	.cfi_remember_state
	.cfi_undefined RA
	.endr
	.rept 20
	.cfi_restore_state
	.endr
	end_plugin_call
