SECTIONS {
	.text 0 : { KEEP(*(.vectors)) *(.text .text.*) }
	.bss : { *(.bss .bss.*) }
	/DISCARD/ : { *(.ARM.exidx*) }
}
