	.text
	.globl	sized, bare, tail
	.type	sized, @function
sized:	nop
	nop
inner:	nop
	ret
	.size	sized, . - sized
	nop

bare:	nop
	nop
	ret

	.type	unsized, @function
unsized:
	nop
	ret

	.type	table, @object
table:	.long	0
	.size	table, 4

tail:	ret	# the last of its section

	.section .other, "ax"
	nop
