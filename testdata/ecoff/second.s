	.file 1 "second.c"
	.text
	.globl second
	.ent second
second:	.frame $30,0,$26
	.loc 1 5
	nop
	.loc 1 7
	ret
	.end second
