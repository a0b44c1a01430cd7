	.file 1 "first.c"
	.text
	.globl first
	.ent first
first:	.frame $30,16,$26
	.loc 1 10
	nop
	.loc 1 12
	nop
	nop
	.loc 1 312
	nop
	.loc 1 11
	ret
	.end first

	.ent hidden
hidden:	.frame $30,0,$26
	.loc 1 20
	nop
	nop
	.loc 1 21
	ret
	.end hidden

# The assembler records no lines outside .text, and this address as if it were there.
	.section .text.startup,"ax"
	.globl elsewhere
	.ent elsewhere
elsewhere:
	.frame $30,0,$26
	nop
	ret
	.end elsewhere

	.data
	.quad 0
	.globl table
	.type table,@object
	.size table,24
table:	.quad 1,2,3
