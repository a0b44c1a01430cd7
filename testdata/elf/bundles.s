// Each instruction of function f is on line 10 * f + its number, counted from 0 across bundles.
	.file	1 "/src/bundles.c"
	.explicit
	.macro	function name, base
	.section .text.\name, "ax"
	.globl	\name
	.proc	\name
\name:
	.irp	bundle, 0, 3
	.mii
	.loc	1 \base + \bundle
	mov	r8 = r9
	.loc	1 \base + \bundle + 1
	mov	r10 = r11
	.loc	1 \base + \bundle + 2
	mov	r14 = r15 ;;
	.endr
	.endp	\name
	.endm

	function one, 10
	function two, 20
