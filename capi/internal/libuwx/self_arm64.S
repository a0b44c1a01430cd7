/* Capturing the registers on AArch64. */
	.text
	.balign 4

/* int uwx_self_init_context(env): calls self_begin(env, preserved registers, the caller's SP). */
	.globl uwx_self_init_context
	.type uwx_self_init_context, %function
uwx_self_init_context:
	.cfi_startproc
	hint #34 /* bti c */
	mov x2, sp
	stp x19, x20, [sp, #-96]!
	.cfi_def_cfa_offset 96
	stp x21, x22, [sp, #16]
	stp x23, x24, [sp, #32]
	stp x25, x26, [sp, #48]
	stp x27, x28, [sp, #64]
	stp x29, x30, [sp, #80]
	.cfi_offset x30, -8
	mov x1, sp
	bl self_begin
	ldr x30, [sp, #88]
	.cfi_restore x30
	add sp, sp, #96
	.cfi_def_cfa_offset 0
	ret
	.cfi_endproc
	.size uwx_self_init_context, . - uwx_self_init_context

	.section .note.GNU-stack, "", %progbits
