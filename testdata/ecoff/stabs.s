	.file 1 "stabs.c"
	.text
start:	.stabs "/src/",100,0,0,start
	.stabs "stabs.c",100,0,0,start
	.globl first
	.ent first
first:	.frame $30,0,$26
$LM1:	.stabn 68,0,10,$LM1
	nop
$LM2:	.stabs "stabs.h",132,0,0,$LM2
	.stabn 68,0,3,$LM2
	ret
	.end first
