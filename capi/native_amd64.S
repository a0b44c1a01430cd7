/* The two things that C cannot say on x86-64. */
	.text

/* int uwx_self_init_context(env): calls native_begin(env, preserved registers, the caller's SP). */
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
	call native_begin
	add $56, %rsp
	.cfi_adjust_cfa_offset -56
	ret
	.cfi_endproc
	.size uwx_self_init_context, . - uwx_self_init_context

/* void native_call_on_stack(argument, function, top) */
	.globl native_call_on_stack
	.hidden native_call_on_stack
	.type native_call_on_stack, @function
native_call_on_stack:
	.cfi_startproc
	push %rbp
	.cfi_adjust_cfa_offset 8
	.cfi_offset %rbp, -16
	mov %rsp, %rbp
	.cfi_def_cfa_register %rbp
	mov %rdx, %rsp
	call *%rsi
	leave
	.cfi_def_cfa %rsp, 8
	.cfi_restore %rbp
	ret
	.cfi_endproc
	.size native_call_on_stack, . - native_call_on_stack

	.section .note.GNU-stack, "", @progbits
