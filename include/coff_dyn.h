/* The tags of an Alpha eCOFF dynamic section, for the st_dyn_ calls. */
#ifndef LIBST_COFF_DYN_H
#define LIBST_COFF_DYN_H

/* The same in ELF */
#define DT_NULL     0
#define DT_NEEDED   1
#define DT_PLTGOT   3
#define DT_HASH     4
#define DT_STRTAB   5
#define DT_SYMTAB   6
#define DT_STRSZ    10
#define DT_SYMENT   11
#define DT_INIT     12
#define DT_FINI     13
#define DT_SONAME   14
#define DT_RPATH    15
#define DT_SYMBOLIC 16
#define DT_REL      17
#define DT_RELSZ    18
#define DT_RELENT   19

/* eCOFF alone */
#define DT_RLD_VERSION  0x70000001
#define DT_TIME_STAMP   0x70000002
#define DT_ICHECKSUM    0x70000003
#define DT_IVERSION     0x70000004
#define DT_BASE_ADDRESS 0x70000006
#define DT_MSYM         0x70000007
#define DT_CONFLICT     0x70000008
#define DT_LIBLIST      0x70000009
#define DT_LOCAL_GOTNO  0x7000000A
#define DT_CONFLICTNO   0x7000000B
#define DT_LIBLISTNO    0x70000010
#define DT_SYMTABNO     0x70000011
#define DT_UNREFEXTNO   0x70000012
#define DT_GOTSYM       0x70000013
#define DT_HIPAGENO     0x70000014
#define DT_SO_SUFFIX    0x70000017

/* <elf.h> gives this name another value and prevails; it calls this one DT_MIPS_FLAGS. */
#ifndef DT_FLAGS
#define DT_FLAGS 0x70000005
#endif

/* Flags of a needed library. <elf.h> has the first two, with these values. */
#ifndef LL_EXACT_MATCH
#define LL_EXACT_MATCH    (1 << 0)
#define LL_IGNORE_INT_VER (1 << 1)
#endif
#define LL_USE_SO_SUFFIX  (1 << 2)
#define LL_NO_LOAD        (1 << 3) /* not a direct dependency */

#endif
