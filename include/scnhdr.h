/* The section headers of an Alpha eCOFF object, which follow the a.out header. */
#ifndef LIBST_SCNHDR_H
#define LIBST_SCNHDR_H

struct scnhdr {
	char s_name[8]; /* has no NUL when all eight are used */
	unsigned long s_paddr, s_vaddr;
	long s_size;
	unsigned long s_scnptr; /* offset of the contents; 0 if the file holds none */
	unsigned long s_relptr; /* offset of the relocations */
	unsigned long s_lnnoptr;
	unsigned short s_nreloc, s_nlnno;
	unsigned int s_flags;
};
typedef struct scnhdr SCNHDR;
#define SCNHSZ sizeof(SCNHDR)

/* Set in s_flags when the number of relocations does not fit s_nreloc. */
#define S_NRELOC_OVFL 0x20000000

/* The rest of s_flags equals one of these. Not all are single bits. */
#define STYP_TEXT     0x00000020
#define STYP_DATA     0x00000040
#define STYP_BSS      0x00000080
#define STYP_RDATA    0x00000100
#define STYP_SDATA    0x00000200
#define STYP_SBSS     0x00000400
#define STYP_GOT      0x00001000
#define STYP_DYNAMIC  0x00002000
#define STYP_DYNSYM   0x00004000
#define STYP_REL_DYN  0x00008000
#define STYP_DYNSTR   0x00010000
#define STYP_HASH     0x00020000
#define STYP_LIBLIST  0x00040000
#define STYP_CONFLICT 0x00100000
#define STYP_FINI     0x01000000
#define STYP_COMMENT  0x02100000
#define STYP_RCONST   0x02200000
#define STYP_MSYM     0x02300000
#define STYP_XDATA    0x02400000
#define STYP_TLSDATA  0x02500000
#define STYP_TLSBSS   0x02600000
#define STYP_TLSINIT  0x02700000
#define STYP_PDATA    0x02800000
#define STYP_LITA     0x04000000
#define STYP_LIT8     0x08000000
#define STYP_LIT4     0x10000000
#define STYP_INIT     0x80000000

#endif
