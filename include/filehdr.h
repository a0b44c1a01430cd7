/* The file header of an Alpha eCOFF object. */
#ifndef LIBST_FILEHDR_H
#define LIBST_FILEHDR_H

struct filehdr {
	unsigned short f_magic;
	unsigned short f_nscns;  /* number of section headers */
	int f_timdat;            /* when the file was made, in seconds since 1970 */
	unsigned long f_symptr;  /* offset of the symbolic header; 0 if stripped */
	int f_nsyms;             /* size of the symbolic header; 0 if stripped */
	unsigned short f_opthdr; /* size of the a.out header, which comes next */
	unsigned short f_flags;
};
typedef struct filehdr FILHDR;
#define FILHSZ sizeof(FILHDR)

/* f_magic */
#define ALPHAMAGIC  0x183
#define ALPHAMAGICZ 0x188 /* compressed */
#define ALPHAUMAGIC 0x18F /* ucode */

/* Bits of f_flags */
#define F_RELFLG         0x0001 /* relocations were removed */
#define F_EXEC           0x0002 /* nothing is left unresolved */
#define F_LNNO           0x0004 /* line numbers were removed */
#define F_LSYMS          0x0008 /* local symbols were removed */
#define F_NO_SHARED      0x0010
#define F_NO_CALL_SHARED 0x0020
#define F_LOMAP          0x0040
#define F_NO_REORG       0x4000
#define F_NO_REMOVE      0x8000

/* f_flags & F_SHARE_MASK is 0 or one of the three values below it. */
#define F_SHARE_MASK  0x3000
#define F_NON_SHARED  0x1000
#define F_SHARABLE    0x2000 /* shared library */
#define F_CALL_SHARED 0x3000 /* dynamic executable */

#endif
