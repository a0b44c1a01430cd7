// Functions that between them need every format of unwind descriptor.
//
// The tests read this file too. Each line of a bundle is one slot, and a comment that begins with
// "=>" says where the caller's registers are from then on:
//
//	rp=r33  psp=sp+32  r4=[psp-24]  lc=[sp+16]    in a register, computed, in memory
//	r4=home                                       back in its own register
//	p7?r5=r40                                     only if p7 is true
//	abi=257                                       the frame is an ABI frame

	.text
	.macro idle bundles
	.rept \bundles
	{ .mii; nop.m 0; nop.i 0; nop.i 0; }
	.endr
	.endm

// R1, P3, P7, B2, and the end of the stack.
	.global _start
	.proc _start
_start:	.prologue
{ .mii
	.save ar.pfs, r34
	alloc r34 = ar.pfs, 1, 3, 1, 0		// => pfs=r34
	.fframe 32
	adds r12 = -32, r12			// => psp=sp+32
	.save rp, r33
	mov r33 = b0				// => rp=r33
}
	.body
	idle 1
{ .mii
	.restore sp
	adds r12 = 32, r12			// => psp=home
	mov ar.pfs = r34
	mov b0 = r33
}
	.endp _start

// R2, R3 and a frame of variable size.
	.proc header_saves
header_saves:
	.prologue 0xf, r40
{ .mii
	.save ar.pfs, r41
	alloc r41 = ar.pfs, 0, 16, 0, 0		// => pfs=r41
	.save rp, r40
	mov r40 = b0				// => rp=r40
	.save pr, r43
	mov r43 = pr				// => pr=r43
}
	idle 11
{ .mii
	.vframe r42
	mov r42 = r12				// => psp=r42
	sub r12 = r12, r14
	nop.i 0
}
	.body
	idle 50
{ .mii
	nop.m 0
	.restore sp
	mov r12 = r42				// => psp=home
	nop.i 0
}
	.endp header_saves

// R2 without times: the saves count from the end of the prologue.
	.proc untimed
untimed:
	.prologue 0xc, r35
{ .mii
	alloc r36 = ar.pfs, 0, 8, 0, 0
	mov r35 = b0
	nop.i 0
}
	.body					// => rp=r35 pfs=r36
	idle 1
	.endp untimed

// The rest of P3, with P2 and P9.
	.proc into_registers
into_registers:
	.prologue
	.altrp b6				// => rp=b6
{ .mmi
	.save ar.unat, r40
	mov r40 = ar.unat			// => unat=r40
	.save ar.fpsr, r41
	mov r41 = ar.fpsr			// => fpsr=r41
	.save ar.lc, r42
	mov r42 = ar.lc				// => lc=r42
}
{ .mmi
	.save ar.rnat, r43
	mov r43 = ar.rnat			// => rnat=r43
	.save ar.bsp, r44
	mov r44 = ar.bsp			// => bsp=r44
	.save.g 0x5, r50
	mov r50 = r4				// => r4=r50
}
{ .mii
	mov r51 = r6				// => r6=r51
	.save.b 0x12, r100
	mov r100 = b2				// => b2=r100
	mov r101 = b5				// => b5=r101
}
{ .mmi
	.save ar.bspstore, r45
	mov r45 = ar.bspstore			// => bspstore=r45
	nop.m 0
	nop.i 0
}
	.body
	idle 1
	.endp into_registers

// P1, P4 and P6 in the default spill area, which ends at psp+16.
	.proc spill_area
spill_area:
	.prologue
{ .mmi
	.fframe 64
	adds r12 = -64, r12			// => psp=sp+64
	.save.g 0x1
	st8.spill [r2] = r4, 8			// => r4=[psp-24]
	mov r14 = b1
}
{ .mmi
	.save.f 0x1
	stf.spill [r3] = f2			// => f2=[psp+0]
	.save.g 0x2
	st8.spill [r2] = r5, 8			// => r5=[psp-16]
	nop.i 0
}
{ .mmi
	.save.b 0x1
	st8 [r2] = r14				// => b1=[psp-8]
	nop.m 0
	nop.i 0
}
	.body
	idle 1
{ .mii
	nop.m 0
	.restore sp
	adds r12 = 64, r12			// => psp=home r4=home r5=home b1=home f2=home
	nop.i 0
}
	.endp spill_area

// P5, a moved spill area, and a primary UNaT that is first in a register and then in memory.
	.proc moved_area
moved_area:
	.prologue
	.spill 32
{ .mmi
	.fframe 4096
	adds r12 = -4096, r12			// => psp=sp+4096
	.save.gf 0x8, 0
	st8.spill [r2] = r7			// => r7=[psp-88]
	nop.i 0
}
{ .mmi
	.save @priunat, r39
	mov r39 = ar.unat			// => priunat=r39
	.save.gf 0, 0x8
	stf.spill [r3] = f5, 16			// => f5=[psp-80]
	nop.i 0
}
{ .mmi
	.save.gf 0, 0x10
	stf.spill [r3] = f16, 16		// => f16=[psp-64]
	.save.gf 0, 0x80000
	stf.spill [r3] = f31			// => f31=[psp-48]
	nop.i 0
}
{ .mmi
	.savesp @priunat, 40
	st8 [r8] = r39				// => priunat=[sp+40]
	nop.m 0
	nop.i 0
}
	.body
	idle 1
	.endp moved_area

// P8 and P7 with offsets from sp.
	.proc from_sp
from_sp:
	.prologue
{ .mmi
	.vframesp 16
	st8 [r2] = r14, 8			// => psp=[sp+16]
	.savesp rp, 24
	st8 [r2] = r15, 8			// => rp=[sp+24]
	nop.i 0
}
{ .mmi
	.savesp ar.pfs, 32
	st8 [r2] = r16, 8			// => pfs=[sp+32]
	.savesp pr, 40
	st8 [r2] = r17, 8			// => pr=[sp+40]
	nop.i 0
}
{ .mmi
	.savesp ar.lc, 48
	st8 [r2] = r18, 8			// => lc=[sp+48]
	.savesp ar.unat, 56
	st8 [r2] = r19, 8			// => unat=[sp+56]
	nop.i 0
}
{ .mmi
	.savesp ar.fpsr, 64
	st8 [r2] = r20, 8			// => fpsr=[sp+64]
	.savesp ar.bsp, 72
	st8 [r2] = r21, 8			// => bsp=[sp+72]
	nop.i 0
}
{ .mmi
	.savesp ar.bspstore, 80
	st8 [r2] = r22				// => bspstore=[sp+80]
	.savesp ar.rnat, 1024
	st8 [r3] = r23				// => rnat=[sp+1024]
	nop.i 0
}
	.body
	idle 1
	.endp from_sp

// P7 and P8 with offsets from psp. After the epilogue, rp is back in its other home.
	.proc from_psp
from_psp:
	.prologue
	.altrp b7				// => rp=b7
{ .mmi
	.fframe 128
	adds r12 = -128, r12			// => psp=sp+128
	.savepsp rp, 0
	st8 [r2] = r15, -8			// => rp=[psp+0]
	nop.i 0
}
{ .mmi
	.savepsp ar.pfs, 8
	st8 [r2] = r16, -8			// => pfs=[psp-8]
	.savepsp pr, 16
	st8 [r2] = r17, -8			// => pr=[psp-16]
	nop.i 0
}
{ .mmi
	.savepsp ar.lc, 24
	st8 [r2] = r18, -8			// => lc=[psp-24]
	.savepsp ar.unat, 32
	st8 [r2] = r19, -8			// => unat=[psp-32]
	nop.i 0
}
{ .mmi
	.savepsp ar.fpsr, 40
	st8 [r2] = r20, -8			// => fpsr=[psp-40]
	.savepsp ar.bsp, 48
	st8 [r2] = r21, -8			// => bsp=[psp-48]
	nop.i 0
}
{ .mmi
	.savepsp ar.bspstore, 56
	st8 [r2] = r22, -8			// => bspstore=[psp-56]
	.savepsp ar.rnat, 64
	st8 [r2] = r23, -8			// => rnat=[psp-64]
	nop.i 0
}
{ .mmi
	.spillpsp r6, 80
	st8.spill [r3] = r6			// => r6=[psp-80]
	.savepsp @priunat, 72
	st8 [r2] = r24				// => priunat=[psp-72]
	nop.i 0
}
	.body
{ .mii
	nop.m 0
	.restore sp
	adds r12 = 128, r12			// => psp=home rp=b7 pfs=home pr=home lc=home unat=home fpsr=home
						// => bsp=home bspstore=home rnat=home r6=home priunat=home
	nop.i 0
}
	.endp from_psp

// B1 and B4, and a prologue inside another.
	.proc two_exits
two_exits:
	.prologue
{ .mii
	.save ar.pfs, r33
	alloc r33 = ar.pfs, 0, 8, 0, 0		// => pfs=r33
	.fframe 16
	adds r12 = -16, r12			// => psp=sp+16
	nop.i 0
}
	.body
	.label_state 1
	idle 1
	.prologue
{ .mii
	nop.m 0
	.save rp, r32
	mov r32 = b0				// => rp=r32
	nop.i 0
}
	.body
	.label_state 200
{ .mii
	.restore sp, 1
	adds r12 = 16, r12			// => psp=home
	mov b0 = r32
	mov ar.pfs = r33
}
	.body					// => rp=home pfs=home
	idle 1
	.body
	.copy_state 200				// => rp=r32 pfs=r33 psp=sp+16
{ .mii
	nop.m 0
	nop.i 0
	.restore sp, 0
	mov b0 = r32
}
	.body					// => rp=home
	idle 1
	.body
	.copy_state 200				// => rp=r32
	idle 1
	.body
	.copy_state 1				// => rp=home
	idle 1
	.endp two_exits

// B3: one epilogue closes 120 prologues and leaves the first open.
	.proc deep
deep:	.prologue
{ .mii
	.save ar.pfs, r33
	alloc r33 = ar.pfs, 0, 8, 0, 0		// => pfs=r33
	nop.i 0
	nop.i 0
}
	.body
	.prologue
{ .mii
	.fframe 48
	adds r12 = -48, r12			// => psp=sp+48
	.save rp, r32
	mov r32 = b0				// => rp=r32
	nop.i 0
}
	.rept 119
	.body
	.prologue
	.endr
	.body
{ .mii
	.restore sp, 119
	adds r12 = 48, r12			// => psp=home
	mov b0 = r32
	nop.i 0
}
	.body					// => rp=home
	idle 1
	.endp deep

// X1 and X2, in a prologue and in a body.
	.proc general
general:
	.prologue
{ .mmi
	.fframe 96
	adds r12 = -96, r12			// => psp=sp+96
	.spillsp r5, 48
	st8.spill [r2] = r5			// => r5=[sp+48]
	.spillreg b2, r50
	mov r50 = b2				// => b2=r50
}
	.body
{ .mfi
	.spillpsp f17, 32
	stf.spill [r3] = f17			// => f17=[psp-32]
	.spillreg f3, f40
	mov f40 = f3				// => f3=f40
	.spillreg r4, r9
	mov r9 = r4				// => r4=r9
}
{ .mii
	.restorereg r5
	ld8.fill r5 = [r2]			// => r5=home
	.spillreg rp, r4
	mov r4 = b0				// => rp=r4
	.spillreg b3, b7
	mov b7 = r14				// => b3=b7
}
{ .mii
	nop.m 0
	.restorereg rp
	mov b0 = r4				// => rp=home
	nop.i 0
}
	.body
	idle 1
	.endp general

// X3 and X4.
	.proc predicated
predicated:
	.prologue
{ .mmi
	.spillsp.p p7, ar.lc, 8
(p7)	st8 [r2] = r14				// => p7?lc=[sp+8]
	.spillpsp.p p20, r7, 16
(p20)	st8.spill [r3] = r7			// => p20?r7=[psp-16]
	.spillreg.p p9, ar.pfs, r33
(p9)	mov r33 = ar.pfs			// => p9?pfs=r33
}
	.body
{ .mii
	nop.m 0
	.restorereg.p p63, ar.lc
(p63)	mov ar.lc = r14				// => p63?lc=home
	nop.i 0
}
	.endp predicated

// P10.
	.proc trampoline
trampoline:
	.prologue
	.unwabi @hpux, 1			// => abi=257
	idle 1
	.body
	idle 1
	.endp trampoline
