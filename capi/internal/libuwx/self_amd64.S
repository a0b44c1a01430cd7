/* Capturing the registers on x86-64. */
	.text

/* int uwx_self_init_context(env): calls self_begin(env, preserved registers, the caller's SP). */
	.globl uwx_self_init_context
	.type uwx_self_init_context, @function
uwx_self_init_context:
	.cfi_startproc
	endbr64
	lea 8(%rsp), %rdx
	sub $56, %rsp
	.cfi_adjust_cfa_offset 56
	mov %rbx, 8(%rsp)
	mov %rbp, 16(%rsp)
	mov %r12, 24(%rsp)
	mov %r13, 32(%rsp)
	mov %r14, 40(%rsp)
	mov %r15, 48(%rsp)
	lea 8(%rsp), %rsi /* the return address follows them */
	call self_begin
	add $56, %rsp
	.cfi_adjust_cfa_offset -56
	ret
	.cfi_endproc
	.size uwx_self_init_context, . - uwx_self_init_context

	.section .note.GNU-stack, "", @progbits
