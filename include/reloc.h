/* The relocation record of an Alpha eCOFF object. No libst call takes or returns one. */
#ifndef LIBST_RELOC_H
#define LIBST_RELOC_H

struct reloc {
	unsigned long r_vaddr;
	unsigned int r_symndx; /* an external symbol if r_extern is set, else a section */
	unsigned int r_type : 8;
	unsigned int r_extern : 1;
	unsigned int r_offset : 6;
	unsigned int r_reserved : 11;
	unsigned int r_size : 6;
};
typedef struct reloc RELOC;
#define RELSZ sizeof(RELOC)

#endif
