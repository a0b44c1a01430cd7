#include "textflag.h"

// func hasAVX2AndBMI2() bool
TEXT ·hasAVX2AndBMI2(SB), NOSPLIT, $0-1
	MOVB $0, ret+0(FP)
	MOVL $1, AX
	CPUID
	NOTL CX
	TESTL $(1<<27|1<<28), CX // OSXSAVE and AVX, with which leaf 7 can be asked for
	JNZ no
	XORL CX, CX
	XGETBV
	NOTL AX
	TESTL $6, AX // the system saves both halves of the vectors
	JNZ no
	MOVL $7, AX
	CPUID
	NOTL BX
	TESTL $(1<<5|1<<8), BX
	SETEQ ret+0(FP)
no:
	RET
