/* The a.out header of an Alpha eCOFF object, which follows the file header. */
#ifndef LIBST_AOUTHDR_H
#define LIBST_AOUTHDR_H

typedef struct aouthdr {
	unsigned short magic;
	unsigned short vstamp; /* version of the object format: major << 8 | minor */
	unsigned short bldrev;
	unsigned short padcell;
	long tsize, dsize, bsize; /* bytes of text, data and bss */
	unsigned long entry;
	unsigned long text_start, data_start, bss_start;
	unsigned int gprmask, fprmask; /* the integer and floating registers in use */
	long gp_value;
} AOUTHDR;
#define AOUTHSZ sizeof(AOUTHDR)

/* magic, spelled as in <a.out.h> so that both headers may define it */
#define OMAGIC 0407 /* relocatable object or kernel */
#define NMAGIC 0410 /* read-only text */
#define ZMAGIC 0413 /* paged executable or shared library */

#endif
