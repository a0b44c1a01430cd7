# Assembled without .mdebug.
	.text
	.type foreign,@function
foreign:
	nop
	ret
	.size foreign,8
