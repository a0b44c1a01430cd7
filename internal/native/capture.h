/* For assembly files: a public function that needs its caller's registers.
 *
 * `capturing name, target` defines name, which returns target(first, second, preserved, sp). first and
 * second are name's own arguments, and preserved and sp are what native_begin takes. */

#if defined(__x86_64__)

.macro capturing name, target
	.text
	.globl \name
	.type \name, @function
\name:
	.cfi_startproc
	endbr64
	lea 8(%rsp), %rcx
	sub $56, %rsp
	.cfi_adjust_cfa_offset 56
	mov %rbx, 8(%rsp)
	mov %rbp, 16(%rsp)
	mov %r12, 24(%rsp)
	mov %r13, 32(%rsp)
	mov %r14, 40(%rsp)
	mov %r15, 48(%rsp)
	lea 8(%rsp), %rdx /* the return address follows them */
	call \target
	add $56, %rsp
	.cfi_adjust_cfa_offset -56
	ret
	.cfi_endproc
	.size \name, . - \name
.endm

#elif defined(__aarch64__)

.macro capturing name, target
	.text
	.balign 4
	.globl \name
	.type \name, %function
\name:
	.cfi_startproc
	hint #34 /* bti c */
	mov x3, sp
	stp x19, x20, [sp, #-96]!
	.cfi_def_cfa_offset 96
	stp x21, x22, [sp, #16]
	stp x23, x24, [sp, #32]
	stp x25, x26, [sp, #48]
	stp x27, x28, [sp, #64]
	stp x29, x30, [sp, #80]
	.cfi_offset x30, -8
	mov x2, sp
	bl \target
	ldr x30, [sp, #88]
	.cfi_restore x30
	add sp, sp, #96
	.cfi_def_cfa_offset 0
	ret
	.cfi_endproc
	.size \name, . - \name
.endm

#endif

	.section .note.GNU-stack, "", %progbits
