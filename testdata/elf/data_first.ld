PHDRS { all PT_LOAD; }
SECTIONS {
	.data 0x1000 : { *(.data) } :all
	.bss : { *(.bss) }
	.text : { *(.text) }
	.rodata : { *(.rodata) }
}
