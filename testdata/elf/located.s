	.file	1 "/src/grammar.y"
	.text
	.globl	parse
	.type	parse, @function
parse:
	.loc	1 100
	nop
	.loc	1 200
	.loc	1 300
	nop
	.loc	1 50
	ret
	.size	parse, . - parse
