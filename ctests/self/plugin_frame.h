/* For assembly: plugin_call, which calls back from a 32-byte frame. Its rules go between the two macros. */
#ifdef __x86_64__
#define SP 7
#define RA 16
#else
#define SP 31
#define RA 30
#endif

	.macro begin_plugin_call
	.text
	.globl plugin_call
	.type plugin_call, %function
plugin_call:
	.cfi_startproc
#ifdef __x86_64__
	sub $24, %rsp
#else
	sub sp, sp, #32
	str x30, [sp, #24]
#endif
	.endm

	.macro end_plugin_call
#ifdef __x86_64__
	call *%rdi
	add $24, %rsp
	.cfi_def_cfa SP, 8
#else
	blr x0
	ldr x30, [sp, #24]
	add sp, sp, #32
	.cfi_def_cfa SP, 0
#endif
	.cfi_restore RA
	ret
	.cfi_endproc
	.size plugin_call, . - plugin_call
	.section .note.GNU-stack, "", %progbits
	.endm
