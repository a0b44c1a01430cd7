	.text
	.globl first
	.ent first
first:	.frame $sp,0,$31
	jr $31
	.end first
