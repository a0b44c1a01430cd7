/* The comment section of an Alpha eCOFF object: a list of headers, then the data they point to. */
#ifndef LIBST_SCNCOMMENT_H
#define LIBST_SCNCOMMENT_H

typedef struct cmhdr {
	unsigned int cm_tag;
	unsigned int cm_len;  /* bytes of data; 0 if cm_val is the data */
	unsigned long cm_val; /* otherwise the data's offset in the section */
} CMHDR;
#define CMHDRSZ 16

/* The value of the CM_CMSTAMP subsection */
#define CM_VERSION 0

/* Tags. A section starts with CM_CMSTAMP, ends with CM_END, and has each tag at most once. */
#define CM_END          0
#define CM_NULL         0
#define CM_CMSTAMP      3
#define CM_COMPACT_RLC  4
#define CM_STRSPACE     5
#define CM_TAGDESC      6
#define CM_IDENT        7
#define CM_TOOLVER      8
#define CM_II_CHECKSUMS 9
#define CM_II_ATOMARGS  10
#define CM_II_TOOLARGS  11
#define CM_II_ANALADDRS 12
#define CM_II_OBJID     14
#define CM_LINKERDEF    15
#define CM_BP_ENABLED   16
#define CM_BP_ANON      17
#define CM_BP_SEG       18
#define CM_BP_SHM       19
#define CM_BP_SSM       20
#define CM_BP_STACK     21
#define CM_BP_FACTOR    22
#define CM_L3_ANON      23
#define CM_L3_SHM       24
#define CM_L3_SSM       25
#define CM_LOUSER       0x80000000
#define CM_HIUSER       0xffffffff

/* The version number of a tool that CM_TOOLVER does not list */
#define NULL_TOOLVER ((unsigned long)-1)

/* What stripping an object does to a subsection */
typedef enum { CMFS_KEEP = 0, CMFS_STRIP = 1, CMFS_LSTRIP = 2 } cmfs_t;

/* What the linker does with the subsections of one tag from several objects */
typedef enum { CMFC_APPEND = 0, CMFC_CHOOSE = 1, CMFC_DELETE = 2, CMFC_ERRMULT = 3, CMFC_ERROR = 4 } cmfc_t;

/* What a tool that rewrites an object does to a subsection */
typedef enum { CMFM_COPY = 0, CMFM_DELETE = 1, CMFM_ERROR = 2 } cmfm_t;

typedef struct cm_flags {
	unsigned int cmf_strip : 3;   /* a cmfs_t */
	unsigned int cmf_combine : 5; /* a cmfc_t */
	unsigned int cmf_modify : 4;  /* a cmfm_t */
	unsigned int : 20;
} cm_flags_t;

/* One record of CM_TAGDESC */
typedef struct cm_td {
	unsigned int tag;
	cm_flags_t flags;
} cm_td_t;

#define CMFS_FLAG(f) ((f).cmf_strip)
#define CMFC_FLAG(f) ((f).cmf_combine)
#define CMFM_FLAG(f) ((f).cmf_modify)
#define CMF_SET_FLAGS(f, strip, combine, modify) \
	((void)(CMFS_FLAG(f) = (strip), CMFC_FLAG(f) = (combine), CMFM_FLAG(f) = (modify)))
#define CMF_SET_DEFAULT(f) CMF_SET_FLAGS(f, CMFS_KEEP, CMFC_APPEND, CMFM_COPY)
#define CMF_SAME_FLAGS(a, b) \
	(CMFS_FLAG(a) == CMFS_FLAG(b) && CMFC_FLAG(a) == CMFC_FLAG(b) && CMFM_FLAG(a) == CMFM_FLAG(b))

#endif
