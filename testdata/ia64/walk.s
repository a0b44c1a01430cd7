// A program for walks: _start calls main, which calls descend, which calls itself and then leaf.
// A signal arrives in leaf, and its handler runs. walk.stack is the stack at that moment.

	.file 1 "walk.c"
	.text
	.global _start, main, descend, leaf, trampoline, handler

	.proc _start
_start:	.prologue
	.save rp, r0
	.loc 1 40 0
{ .mii;	alloc r32 = ar.pfs, 0, 1, 1, 0; nop.i 0; nop.i 0; }
	.body
	.loc 1 41 0
{ .mib;	nop.m 0; nop.i 0; br.call.sptk.many b0 = main; }
	.loc 1 42 0
{ .mii;	break.m 0; nop.i 0; nop.i 0; }
	.endp _start

// Keeps its links in memory.
	.proc main
main:	.prologue
	.loc 1 30 0
{ .mii;	alloc r14 = ar.pfs, 0, 2, 1, 0
	.fframe 32
	adds r12 = -32, r12
	mov r15 = b0
}
{ .mmi;	.savesp ar.pfs, 16
	st8 [r2] = r14, 8
	.savesp rp, 24
	st8 [r2] = r15
	nop.i 0
}
	.body
	.loc 1 31 0
{ .mib;	nop.m 0; nop.i 0; br.call.sptk.many b0 = descend; }
	.loc 1 32 0
{ .mib;	nop.m 0; nop.i 0; br.ret.sptk.many b0; }
	.endp main

// Has 40 locals, so that every other frame holds a NaT collection.
	.proc descend
descend:
	.prologue
	.loc 1 20 0
{ .mii;	.save ar.pfs, r71
	alloc r71 = ar.pfs, 1, 39, 1, 0
	.save rp, r33
	mov r33 = b0
	.fframe 16
	adds r12 = -16, r12
}
	.body
	.loc 1 22 0
{ .mib;	nop.m 0; nop.i 0; (p6) br.call.sptk.many b0 = descend; }
	.loc 1 24 0
{ .mib;	nop.m 0; nop.i 0; br.call.sptk.many b0 = leaf; }
	.loc 1 25 0
{ .mib;	nop.m 0; nop.i 0; br.ret.sptk.many b0; }
	.endp descend

// Has no table entry.
	.proc leaf
leaf:	.loc 1 10 0
{ .mib;	mov r8 = r32
	.loc 1 11 0
	add r8 = r8, r8
	.loc 1 12 0
	br.ret.sptk.many b0
}
	.endp leaf

	.proc trampoline
trampoline:
	.prologue
	.unwabi 3, 's'
	.body
{ .mib;	nop.m 0; nop.i 0; br.call.sptk.many b0 = handler; }
{ .mii;	break.m 0; nop.i 0; nop.i 0; }
	.endp trampoline

	.proc handler
handler:
	.prologue
	.loc 1 3 0
{ .mii;	.save ar.pfs, r35
	alloc r35 = ar.pfs, 3, 2, 0, 0
	.save rp, r36
	mov r36 = b0
	nop.i 0
}
	.body
	.loc 1 4 0
{ .mib;	nop.m 0; nop.i 0; br.ret.sptk.many b0; }
	.endp handler
