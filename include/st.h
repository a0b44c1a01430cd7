/* libst: the symbols, procedures, source files and lines of ELF and Alpha eCOFF objects.
 * Link with -lst.
 *
 * Every function but st_free_name returns a status: 0 for success, an errno value if positive, and
 * one of the ST_ codes if negative. st_strerror gives its text.
 *
 * A NULL object, list or output gives ST_E_NULL_ARGUMENT, and no output is touched. After any other
 * failure, handles are -1, pointers NULL and all other outputs 0.
 *
 * An object or list that is closed, or was never opened, gives ST_E_INVALID_OBJ. A file, procedure
 * or symbol handle that is not the object's gives ST_E_FILE_RANGE, ST_E_PROC_RANGE or ST_E_SYM_RANGE.
 *
 * A call that reads an object's contents gives ST_E_ARCHIVE_OP on an archive with no current member,
 * ST_E_SYMBOL_TABLE if it needs symbols and there are none, and ST_E_OBJECT_INVALID if it meets damage.
 *
 * A borrowed result lasts until the object is closed or the archive moves to another member, and
 * must not be written to or freed. Handles last as long. Addresses are link-time addresses.
 *
 * Any thread may make any call at any time. A call from a signal handler that interrupted the
 * library gives EDEADLK. A call in a child that was forked during a call gives ENOTRECOVERABLE.
 * While the process has too little memory for the library to start in, calls give ENOMEM. */
#ifndef _ST_H_
#define _ST_H_

#include <sys/statvfs.h> /* declares ST_RDONLY as an enumerator, which a macro of ours would break */
#include <sys/types.h>
#include <unistd.h>

#include "aouthdr.h"
#include "filehdr.h"
#include "reloc.h"
#include "scncomment.h"
#include "scnhdr.h"
#include "stamp.h"
#include "symconst.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef int st_status_t;
typedef struct st_obj st_obj_t;         /* an open object or archive */
typedef struct st_objlist st_objlist_t; /* a list of open objects */
typedef unsigned long st_addr_t;
typedef unsigned long st_any_t; /* the data and the result of a callback */
typedef unsigned long st_file_t;
typedef unsigned long st_proc_t;
typedef unsigned long st_sym_t;
typedef int st_line_t;
typedef char st_char_t;
typedef unsigned long st_dynscn_t; /* an entry of the dynamic section */
typedef unsigned long st_cmscn_t;  /* a comment section */
typedef unsigned int st_cm_sscn_t; /* one of its subsections */
typedef unsigned long st_pt_t;     /* a table of optimization symbols */
typedef unsigned long st_pp_t;     /* one procedure's part of it */
typedef unsigned int st_ppod_t;    /* an entry in such a part */

#if defined(False) && defined(True) /* as after <X11/Xlib.h> */
typedef unsigned int st_bool_t;
#else
typedef enum { False = 0, True = 1 } st_bool_t;
#endif

typedef enum { ST_OTYPE_UNKNOWN = 0, ST_ARCHIVE = 1, ST_OMAGIC = 2, ST_NMAGIC = 3, ST_ZMAGIC = 4 } st_object_type_t;

/* Flags of st_obj_open */
#ifndef ST_RDONLY
#define ST_RDONLY       0x01 /* always in effect */
#endif
#define ST_MANGLE_NAMES 0x10 /* leave C++ names as they are stored */
#define ST_FORCE        0x80 /* accept any version of the eCOFF formats */

/* Statuses, each with the text that st_strerror gives. The last five report no failure. */
#define ST_E_NULL_ARGUMENT          (-1)   /* a required argument is NULL */
#define ST_E_FILE                   (-2)   /* not a regular file in a supported object format */
#define ST_E_SYMBOL_TABLE           (-3)   /* the object has no symbol table */
#define ST_E_DECOMPRESS             (-4)   /* cannot decompress the object */
#define ST_E_ALIGNMENT              (-5)   /* the object is not aligned in memory */
#define ST_E_SYM_MAGIC              (-6)   /* bad magic number in the symbol table header */
#define ST_E_DYN_INFO               (-7)   /* cannot read the dynamic section */
#define ST_E_LIB_NAMES              (-8)   /* cannot read the names of the needed libraries */
#define ST_E_NONSHARED              (-9)   /* the object is not dynamically linked */
#define ST_E_OBJECT_TYPE            (-10)  /* unknown object type */
#define ST_E_NULL_PTR               (-11)  /* unexpected null pointer inside the library */
#define ST_E_OBJ_NAME               (-12)  /* cannot record the name of the object */
#define ST_E_FILE_STRIPPED          (-13)  /* the source file was stripped of its local symbols */
#define ST_E_NO_STRINGS             (-14)  /* the object has no string table */
#define ST_E_SYM_FILE_INDEX         (-15)  /* the symbol has no valid file index */
#define ST_E_SYM_FILE               (-16)  /* the symbol belongs to no source file */
#define ST_E_FILE_RANGE             (-17)  /* no such source file in this object */
#define ST_E_PROC_RANGE             (-18)  /* no such procedure in this object or source file */
#define ST_E_SYM_RANGE              (-19)  /* no such symbol in this object */
#define ST_E_TYPE_RANGE             (-20)  /* no such type in this object */
#define ST_E_SECTION_RANGE          (-21)  /* no such section in this object */
#define ST_E_NO_PROCS               (-22)  /* the object describes no procedures */
#define ST_E_NO_PROC_SYM            (-23)  /* no symbol stands for the procedure */
#define ST_E_NO_FILE_PROCS          (-24)  /* the source file holds no procedures */
#define ST_E_NO_COMMENT_SECTION     (-25)  /* the object has no tagged comment section */
#define ST_E_COMMENT_SECTION        (-26)  /* a comment subsection has an impossible length */
#define ST_E_SYM_VALUE              (-27)  /* cannot read the value of the symbol */
#define ST_E_SYM_NAME               (-28)  /* cannot read the name of the symbol */
#define ST_E_INVALID_SYM            (-29)  /* the call does not take this kind of symbol */
#define ST_E_SYM_OUTER              (-30)  /* nothing encloses the symbol */
#define ST_E_SYM_ISYM               (-31)  /* the symbol points to a symbol that does not exist */
#define ST_E_SYM_TYPE               (-32)  /* the type of the symbol does not allow this */
#define ST_E_NO_END_SYM             (-33)  /* the scope is never closed */
#define ST_E_TYPE_SYM               (-34)  /* the type has no symbol */
#define ST_E_FILE_SYM               (-35)  /* the source file has no symbol */
#define ST_E_NAME_SYM               (-36)  /* no symbol by that name */
#define ST_E_ADDR_SECTION           (-37)  /* no section holds the address */
#define ST_E_SECTION_TYPE           (-38)  /* unknown section type */
#define ST_E_SECTION_SIZE           (-39)  /* the section has no contents */
#define ST_E_NO_RELOCS              (-40)  /* no relocations in the section */
#define ST_E_ADDR_OBJ               (-41)  /* no object on the list holds the address */
#define ST_E_OBJLIST_EMPTY          (-42)  /* the object list is empty */
#define ST_E_NO_OBJLIST_OBJ         (-43)  /* the list does not hold the object */
#define ST_E_ADDR_PROC              (-44)  /* no procedure holds the address */
#define ST_E_SECTIONS_DIFFER        (-45)  /* the address and the procedure before it are in different sections */
#define ST_E_TYPE_FILE              (-46)  /* the type belongs to no source file */
#define ST_E_PROC_FILE              (-47)  /* the procedure belongs to no source file */
#define ST_E_CMRLC_SIZE             (-48)  /* wrong size of compact relocations */
#define ST_E_CMRLC_VERSION          (-49)  /* unsupported version of compact relocations */
#define ST_E_SECTION_NAME           (-50)  /* no section by that name */
#define ST_E_LINE_PROC              (-51)  /* no procedure holds the line */
#define ST_E_NO_LINES               (-52)  /* no line numbers were recorded */
#define ST_E_ADDR_LINE              (-53)  /* the address has no source line */
#define ST_E_LINE_ADDR              (-54)  /* the source line has no address */
#define ST_E_PROC_ILINE             (-55)  /* the line index is not within the procedure */
#define ST_E_ORDER                  (-56)  /* another call must come first */
#define ST_E_PROC_PLINE             (-57)  /* the packed line offset is not within the procedure */
#define ST_E_ALTERNATE              (-58)  /* the procedure is an alternate entry or is nested */
#define ST_E_PROC_SORTED            (-59)  /* the procedure is not in the sorted table */
#define ST_E_INVALID_ADDR           (-60)  /* the address is not in the text or data of the object */
#define ST_E_FILE_OBJ               (-61)  /* the source file belongs to no object on the list */
#define ST_E_PROC_OBJ               (-62)  /* the procedure belongs to no object on the list */
#define ST_E_SYM_OBJ                (-63)  /* the symbol belongs to no object on the list */
#define ST_E_SECTION_OBJ            (-64)  /* the section belongs to no object on the list */
#define ST_E_FRAME_OFFSET           (-65)  /* no variable at that offset in the frame */
#define ST_E_FRAME_OFFSET_RANGE     (-66)  /* the offset is past the end of the frame */
#define ST_E_INVALID_FRAME_OFFSET   (-67)  /* the frame offset is negative */
#define ST_E_DATA_ADDR              (-68)  /* the address is not in the data or bss segment */
#define ST_E_DATA_INDEX_RANGE       (-69)  /* data index out of range */
#define ST_E_RFD_RANGE              (-70)  /* relative file index out of range */
#define ST_E_OBJ_LSTRIPPED          (-71)  /* the object was stripped of its local symbols */
#define ST_E_ARCHIVE_NAME           (-72)  /* cannot record the name of the archive */
#define ST_E_ARCHIVE_EMPTY          (-73)  /* the archive has no members */
#define ST_E_OBJECT_INVALID         (-74)  /* the file is damaged or truncated */
#define ST_E_NOT_ARCHIVE            (-75)  /* the object is not an archive */
#define ST_E_FILE_ACCESS            (-76)  /* no permission to access the file */
#define ST_E_FILE_NAME_LENGTH       (-77)  /* the path is too long */
#define ST_E_ARCHIVE_OP             (-78)  /* the call needs an object, not an archive */
#define ST_E_INVALID_WRITE          (-79)  /* the object was not opened for writing */
#define ST_E_INVALID_OBJ            (-80)  /* the handle is closed or was never opened */
#define ST_E_INVALID_REP            (-81)  /* cannot replace the section in this way */
#define ST_E_CHUNK_TYPE             (-82)  /* the file has no chunk of that type */
#define ST_E_CHUNK_OFFSET           (-83)  /* the file has no chunk at that offset */
#define ST_E_INVALID_TAG            (-84)  /* no entry with that tag */
#define ST_E_CM_RANGE               (-85)  /* no such comment section or subsection */
#define ST_E_CM_OPERATION           (-86)  /* the operation is not allowed for that tag */
#define ST_E_PPODE_OPERATION        (-86)  /* the operation is not allowed for that tag */
#define ST_E_CM_FLAGS               (-87)  /* invalid comment flags */
#define ST_E_DATA_EXISTS            (-88)  /* the section already holds data or relocations */
#define ST_E_INVALID_DELETE         (-89)  /* cannot delete the data or relocations of the section */
#define ST_E_INVALID_ADD            (-90)  /* cannot add data or relocations to the section */
#define ST_E_CHUNK_UNSORTED         (-91)  /* the chunks of the file are not in order */
#define ST_E_CHUNK_OVERLAP          (-92)  /* two chunks of the file overlap */
#define ST_E_INVALID_CHUNK          (-93)  /* invalid chunk in the file */
#define ST_E_CHUNK_INTERNAL         (-94)  /* internal error */
#define ST_E_INVALID_OBJLIST_APPEND (-95)  /* the object cannot be added to the list */
#define ST_E_OBJ_IN_USE             (-96)  /* cannot close an object that is on a list */
#define ST_E_COMPRESSED_OP          (-97)  /* the call needs an uncompressed object */
#define ST_E_MAJ_OBJ_VER            (-98)  /* the major version of the object format is too new */
#define ST_E_MIN_OBJ_VER            (-99)  /* the minor version of the object format is too new */
#define ST_E_MAJ_SYM_VER            (-100) /* the major version of the symbol table is too new */
#define ST_E_MIN_SYM_VER            (-101) /* the minor version of the symbol table is too new */
#define ST_E_CM_VER                 (-102) /* the comment section is of an unknown version */
#define ST_E_CM_DATA                (-103) /* malformed or missing data in the comment section */
#define ST_E_PPODE_DATA             (-104) /* the optimization entries are malformed or of an unknown version */
#define ST_E_PPODE_RANGE            (-105) /* no such optimization table, part or entry */
#define ST_E_MODIFY                 (-106) /* cannot modify what was opened for reading */
#define ST_E_INVALID_DYN            (-107) /* no such dynamic entry in this object */
#define ST_E_DYN_RANGE              (-108) /* no more dynamic entries */
#define ST_E_DYN_NOT_ADDRESS        (-109) /* the value of the dynamic entry is not an address */
#define ST_E_TEXT_ADDR              (-110) /* the address is not in the text segment */
#define ST_E_ARCHIVE_END            (-995) /* end of the archive */
#define ST_PROC_END                 (-996) /* end of the procedures */
#define ST_OBJ_END                  (-997) /* end of the object list */
#define ST_SECTION_END              (-998) /* end of the sections */
#define ST_FOREACH_CONTINUE         (-999) /* continue the walk */

/* == Open an object file or archive, and step through an archive's members ==
 * An st_obj_t stands for a relocatable object, an executable, a shared library or an archive. The
 * handle of an archive also stands for its current member, so that every query works on members.
 *
 * Example: st_list_archive.c */

/* Opens the file at path for reading. flags is any of ST_RDONLY, ST_MANGLE_NAMES and ST_FORCE; other
 * bits are ignored. The handle lasts until st_obj_close, and holds no file descriptor. A stripped
 * object opens like any other.
 * Fails with an errno value if the system refuses the file, ST_E_FILE if it is not a regular file or
 * not an object, ST_E_OBJECT_INVALID if it is cut short, ST_E_FILE_NAME_LENGTH, ST_E_SYM_MAGIC or
 * ST_E_DECOMPRESS. Without ST_FORCE, an eCOFF major version above 3 gives ST_E_MAJ_OBJ_VER or
 * ST_E_MAJ_SYM_VER. */
st_status_t st_obj_open(st_obj_t **obj, const char *path, unsigned int flags);

/* Closes the object and frees everything borrowed from it. Demangled names stay until st_free_name.
 * Fails with ST_E_OBJ_IN_USE while the object is on a list. */
st_status_t st_obj_close(st_obj_t *obj);

/* Tells what kind of file is at path, without making a handle. A compressed object is classed by its
 * contents. An ELF file is ST_OMAGIC if relocatable and ST_ZMAGIC otherwise.
 * Fails with an errno value, or with ST_E_OBJECT_TYPE for any other file; type is then
 * ST_OTYPE_UNKNOWN. */
st_status_t st_object_type(const char *path, st_object_type_t *type);

/* Tells whether the file at path is an archive. A file that is no object at all gives False.
 * Fails with an errno value. */
st_status_t st_file_is_archive(char *path, st_bool_t *is_archive);

/* Tells whether obj was opened on an archive, whether or not it has a current member. */
st_status_t st_is_obj_archive(st_obj_t *obj, st_bool_t *is_archive);

/* Makes the next member of an archive current; the first call reaches the first member. The handles
 * and borrowed results of the member before it are no longer valid.
 * Gives ST_E_ARCHIVE_END after the last member, ST_E_ARCHIVE_EMPTY if there are none, and
 * ST_E_NOT_ARCHIVE for a plain object. A member that cannot be opened gives the status that
 * st_obj_open would, such as ST_E_FILE, and the next call goes on past it. After any of these the
 * archive has no current member. */
st_status_t st_ar_member_next(st_obj_t *obj);

/* == Get an object file's kind, name, needed libraries and segments ==
 * These calls need no symbol table. In an ELF file the text segment is everything loaded below the
 * first writable segment, headers and read-only data included; data and bss are the stored and the
 * zero-filled parts of the writable segments.
 *
 * Example: st_list_archive.c */

/* Tells whether the object is a shared library. No executable is, even a position-independent one. */
st_status_t st_is_obj_shared(st_obj_t *obj, st_bool_t *is_shared);

/* Tells whether the object is a dynamically linked executable. */
st_status_t st_is_obj_call_shared(st_obj_t *obj, st_bool_t *is_call_shared);

/* Tells whether the symbol table was removed, and is in no separate debug file either. Losing only the
 * local symbols does not count. A stripped ELF file still answers from its dynamic symbols. */
st_status_t st_is_obj_stripped(st_obj_t *obj, st_bool_t *is_stripped);

/* Gives the name of the current member, or else the path as it was passed to st_obj_open. The
 * string is borrowed. */
st_status_t st_obj_name(st_obj_t *obj, char **name);

/* Gives the absolute path of the file; for a member, that of its archive. The string is borrowed. */
st_status_t st_obj_path(st_obj_t *obj, char **path);

/* Gives the soname, borrowed, or NULL with status 0 if the object has none.
 * Fails with ST_E_NONSHARED if there is no dynamic section. */
st_status_t st_obj_soname(st_obj_t *obj, char **soname);

/* Gives the run-time search path as one borrowed string, or NULL with status 0 if there is none.
 * Fails with ST_E_NONSHARED if there is no dynamic section. */
st_status_t st_obj_rpath(st_obj_t *obj, char **rpath);

/* Gives the names of the libraries that the object itself needs, in the order recorded, and their
 * number. The array, which also ends in NULL, and its strings are borrowed.
 * Fails with ST_E_NONSHARED if there is no dynamic section and ST_E_LIB_NAMES if the list is damaged. */
st_status_t st_obj_libnames(st_obj_t *obj, char ***names, int *count);

/* Gives the first address of the text segment. */
st_status_t st_obj_text_start(st_obj_t *obj, st_addr_t *start);

/* Gives the size of the text segment in bytes. */
st_status_t st_obj_text_size(st_obj_t *obj, unsigned long *size);

/* Gives the first address of the data segment. */
st_status_t st_obj_data_start(st_obj_t *obj, st_addr_t *start);

/* Gives the size of the data segment in bytes. */
st_status_t st_obj_data_size(st_obj_t *obj, unsigned long *size);

/* Gives the first address of bss. */
st_status_t st_obj_bss_start(st_obj_t *obj, st_addr_t *start);

/* Gives the size of bss in bytes. */
st_status_t st_obj_bss_size(st_obj_t *obj, unsigned long *size);

/* Gives the place in this process where the file's bytes for a text or data address can be read.
 * The bytes are borrowed, and in the file's byte order.
 * Fails with ST_E_INVALID_ADDR if the file holds no bytes for the address, as in bss. */
st_status_t st_obj_mem_addr(st_obj_t *obj, st_addr_t addr, st_addr_t *mem_addr);

/* Gives the eCOFF file header, borrowed; for a compressed object, the header of its contents.
 * Fails with ST_E_OBJECT_TYPE for an ELF file. */
st_status_t st_obj_filehdr(st_obj_t *obj, FILHDR **header);

/* == Walk the source files, procedures and symbols of an object file ==
 * Source files, procedures and symbols are each walked in table order: a start call gives the first
 * handle, a next call the one after the handle passed, and a count call the length of the walk. One
 * variable may serve as both the current and the next handle. Handles need no freeing, are never -1,
 * and differ between open objects.
 *
 * Example: st_walk_archive.c */

/* Gives the first source file. Headers count as files. Fails with ST_E_FILE_RANGE if there are none. */
st_status_t st_obj_file_start(st_obj_t *obj, st_file_t *file);

/* Gives the number of source files. */
st_status_t st_obj_file_count(st_obj_t *obj, unsigned int *count);

/* Gives the source file after file, or ST_E_FILE_RANGE at the end. */
st_status_t st_obj_file_next(st_obj_t *obj, st_file_t file, st_file_t *next);

/* Gives the first procedure. Nameless procedures and alternate entries count; inlined calls do not.
 * Fails with ST_E_NO_PROCS if there are none. */
st_status_t st_obj_proc_start(st_obj_t *obj, st_proc_t *proc);

/* Gives the number of procedures. */
st_status_t st_obj_proc_count(st_obj_t *obj, unsigned int *count);

/* Gives the procedure after proc, or ST_E_PROC_RANGE at the end. */
st_status_t st_obj_proc_next(st_obj_t *obj, st_proc_t proc, st_proc_t *next);

/* Gives the first symbol of a walk over the local table and then the external one.
 * Fails with ST_E_SYM_RANGE if both are empty. */
st_status_t st_obj_sym_start(st_obj_t *obj, st_sym_t *sym);

/* Gives the number of local and external symbols together. */
st_status_t st_obj_sym_count(st_obj_t *obj, unsigned int *count);

/* Gives the symbol after sym in either table, or ST_E_SYM_RANGE at the end. */
st_status_t st_obj_sym_next(st_obj_t *obj, st_sym_t sym, st_sym_t *next);

/* Gives the first local symbol. In eCOFF the records that open and close scopes count too.
 * Fails with ST_E_OBJ_LSTRIPPED if there are none. */
st_status_t st_obj_lsym_start(st_obj_t *obj, st_sym_t *sym);

/* Gives the number of local symbols, which may be 0. */
st_status_t st_obj_lsym_count(st_obj_t *obj, unsigned int *count);

/* Gives the local symbol after sym, or ST_E_SYM_RANGE at the end.
 * Fails with ST_E_INVALID_SYM if sym is external. */
st_status_t st_obj_lsym_next(st_obj_t *obj, st_sym_t sym, st_sym_t *next);

/* Gives the first external symbol. Fails with ST_E_SYM_RANGE if there are none. */
st_status_t st_obj_esym_start(st_obj_t *obj, st_sym_t *sym);

/* Gives the number of external symbols, undefined ones included. */
st_status_t st_obj_esym_count(st_obj_t *obj, unsigned int *count);

/* Gives the external symbol after sym, or ST_E_SYM_RANGE at the end.
 * Fails with ST_E_INVALID_SYM if sym is local. */
st_status_t st_obj_esym_next(st_obj_t *obj, st_sym_t sym, st_sym_t *next);

/* == Get a source file's name, language and procedures ==
 * An st_file_t is an eCOFF file descriptor, or a path that the DWARF of an ELF file names. In ELF one
 * path has one handle, however many compilations used it.
 *
 * Example: st_walk_archive.c */

/* Gives the file's language as one of the lang constants of symconst.h. */
st_status_t st_file_lang(st_obj_t *obj, st_file_t file, unsigned int *lang);

/* Gives the file's name with its recorded directories. The string is borrowed.
 * Fails with ST_E_FILE_STRIPPED if no name was kept. */
st_status_t st_file_name(st_obj_t *obj, st_file_t file, char **name);

/* Tells whether the file has lost its local symbols, and with them its name and lines. */
st_status_t st_is_file_locally_stripped(st_obj_t *obj, st_file_t file, st_bool_t *is_stripped);

/* Gives the file's first procedure. Fails with ST_E_NO_FILE_PROCS if it has none. */
st_status_t st_file_proc_start(st_obj_t *obj, st_file_t file, st_proc_t *proc);

/* Gives the number of procedures in the file, which may be 0. */
st_status_t st_file_proc_count(st_obj_t *obj, st_file_t file, unsigned int *count);

/* Gives the file's procedure after proc. Gives ST_E_PROC_RANGE at the end, or if proc is in another
 * file. */
st_status_t st_file_proc_next(st_obj_t *obj, st_file_t file, st_proc_t proc, st_proc_t *next);

/* Gives the stFile symbol that opens the file's local symbols.
 * Fails with ST_E_FILE_STRIPPED if there is none. */
st_status_t st_file_sym_start(st_obj_t *obj, st_file_t file, st_sym_t *sym);

/* == Get a procedure's name, address and lines, and visit procedures in order ==
 * An st_proc_t is a function as the compiler laid it out, never an inlined call.
 *
 * The st_foreach calls pass each procedure to a callback, along with data and result as they were
 * given; result may be NULL. The callback returns ST_FOREACH_CONTINUE to go on. Any other value, 0
 * included, ends the walk and is returned. A walk that runs out returns ST_PROC_END. A callback may
 * call the library, and may leave by longjmp or a C++ exception.
 *
 * Example: st_walk_archive.c */

/* Gives the procedure's entry address, or addressNil if it has no code. */
st_status_t st_proc_addr(st_obj_t *obj, st_proc_t proc, st_addr_t *addr);

/* Gives the procedure's symbol. Fails with ST_E_NO_PROC_SYM if it has none. */
st_status_t st_proc_sym(st_obj_t *obj, st_proc_t proc, st_sym_t *sym);

/* Gives the procedure's name, which is demangled and owned as for st_sym_name.
 * Fails with ST_E_NO_PROC_SYM if the procedure is nameless. */
st_status_t st_proc_name(st_obj_t *obj, st_proc_t proc, char **name);

/* Gives the source file that defines the procedure. Fails with ST_E_PROC_FILE if none is recorded. */
st_status_t st_proc_to_file(st_obj_t *obj, st_proc_t proc, st_file_t *file);

/* Tells whether proc is an alternate entry of another procedure, or is nested in one. On ELF the walks
 * have such an entry, with the function's name, for each further range of its code, such as f.cold. */
st_status_t st_is_alternate_entry(st_obj_t *obj, st_proc_t proc, st_bool_t *is_alternate);

/* Gives the procedure's first line. Fails with ST_E_NO_LINES if none is recorded. */
st_status_t st_proc_start_line(st_obj_t *obj, st_proc_t proc, st_line_t *line);

/* Gives the procedure's last line.
 * Fails with ST_E_ALTERNATE for an alternate entry, which has none of its own, and otherwise with
 * ST_E_NO_LINES if none is recorded. */
st_status_t st_proc_end_line(st_obj_t *obj, st_proc_t proc, st_line_t *line);

/* Gives the last line of the procedure around an alternate entry or nested procedure, and for any
 * other its own. Fails with ST_E_NO_LINES if none is recorded. */
st_status_t st_outer_proc_end_line(st_obj_t *obj, st_proc_t proc, st_line_t *line);

/* Writes proc to found and returns 0 if line is from its first line to its last. Otherwise, and if it
 * has no range of lines, writes -1 and returns ST_FOREACH_CONTINUE. Pass it to st_foreach_proc, with
 * the line as data, to find the procedure that holds a line. */
st_status_t st_check_proc_line_range(st_obj_t *obj, st_proc_t proc, unsigned long line, st_proc_t *found);

/* Sorts the procedures by address now. No call requires this, and repeating it costs nothing. */
st_status_t st_proc_sort(st_obj_t *obj);

/* Gives the procedure with the lowest address. The sorted walk has every procedure: ties stay in
 * table order, and those without code come last. Fails with ST_E_NO_PROCS if there are none. */
st_status_t st_proc_sorted_start(st_obj_t *obj, st_proc_t *proc);

/* Gives the procedure after proc in address order, or ST_E_PROC_RANGE at the end. */
st_status_t st_proc_sorted_next(st_obj_t *obj, st_proc_t proc, st_proc_t *next);

/* Calls callback for each procedure of one source file. Returns what the callback ended the walk
 * with, or ST_PROC_END, also if the file has no procedures. */
st_status_t st_foreach_proc(st_obj_t *obj, st_file_t file,
			    st_status_t (*callback)(st_obj_t *, st_proc_t, st_any_t, st_any_t *), st_any_t data,
			    st_any_t *result);

/* Calls callback for each procedure of the object, in table order. Returns what the callback ended
 * the walk with, or ST_PROC_END. */
st_status_t st_foreach_obj_proc(st_obj_t *obj, st_status_t (*callback)(st_obj_t *, st_proc_t, st_any_t, st_any_t *),
				st_any_t data, st_any_t *result);

/* Calls callback for each procedure of the object, in address order. Returns what the callback ended
 * the walk with, or ST_PROC_END. */
st_status_t st_foreach_obj_proc_sorted(st_obj_t *obj,
				       st_status_t (*callback)(st_obj_t *, st_proc_t, st_any_t, st_any_t *),
				       st_any_t data, st_any_t *result);

/* == Find a symbol by name, and get its value, type, size, name and scope ==
 * An st_sym_t is a record of the local or the external symbol table. In ELF the local table holds the
 * STB_LOCAL symbols and the external one all others, and types and classes are the nearest constants
 * of symconst.h. Only eCOFF and .mdebug tables have symbols for blocks, parameters and variables on
 * the stack. */

/* Gives the symbol's value as stored: the address of a procedure or variable, the offset in bits of a
 * member, or the frame offset or register of a local variable or parameter. */
st_status_t st_sym_value(st_obj_t *obj, st_sym_t sym, unsigned long *value);

/* Gives the symbol's type as one of the st constants of symconst.h. */
st_status_t st_sym_type(st_obj_t *obj, st_sym_t sym, unsigned int *type);

/* Gives the symbol's storage class as one of the sc constants of symconst.h. */
st_status_t st_sym_class(st_obj_t *obj, st_sym_t sym, unsigned int *storage_class);

/* Gives the size in bytes of the symbol's code or data. Fails with ST_E_SYM_TYPE if the object does
 * not tell. */
st_status_t st_sym_size(st_obj_t *obj, st_sym_t sym, unsigned long *size);

/* Tells whether sym is in the local table. In eCOFF a global procedure has a record in each table. */
st_status_t st_is_sym_local(st_obj_t *obj, st_sym_t sym, st_bool_t *is_local);

/* Tells whether sym is in the external table. */
st_status_t st_is_sym_global(st_obj_t *obj, st_sym_t sym, st_bool_t *is_global);

/* Tells whether sym is a weak external. */
st_status_t st_is_sym_weak(st_obj_t *obj, st_sym_t sym, st_bool_t *is_weak);

/* Gives the source file that the symbol came from. If none is recorded, fails with ST_E_SYM_FILE_INDEX
 * for an external symbol and ST_E_SYM_FILE for a local one. */
st_status_t st_sym_to_file(st_obj_t *obj, st_sym_t sym, st_file_t *file);

/* Gives the symbol's name, "" if it has none, demangled as the object's flags say. A name that is
 * shown as stored is borrowed. A demangled one lasts until st_free_name, even after the object is
 * closed. Asking for it again gives the same memory, so do not write to it. Either kind may be passed
 * to st_free_name.
 * Fails with ST_E_SYM_NAME if the name is damaged. */
st_status_t st_sym_name(st_obj_t *obj, st_sym_t sym, char **name);

/* Copies the name that st_sym_name would give into a buffer of length bytes, cut to fit and ended by
 * NUL. lost is the number of characters that were cut, and cutting is not a failure.
 * Fails with EINVAL if length is below 1, and with ST_E_SYM_NAME. */
st_status_t st_sym_name_copy(st_obj_t *obj, st_sym_t sym, char *buffer, int length, int *lost);

/* Gives back a name from st_sym_name or st_proc_name. A demangled name is freed once it has been given
 * back as often as it was handed out. NULL and any other pointer are ignored. obj is not used, and may
 * be closed already. */
void st_free_name(st_obj_t *obj, char *name);

/* Sets how the object's C++ names are shown, by the MLD_ flags of cmplrs/demangle_string.h. Without
 * MLD_SHOW_DEMANGLED_NAME they are shown as stored. On an archive the flags apply to every member. */
st_status_t st_set_mangled_name_flag(st_obj_t *obj, unsigned int flags);

/* Gives the object's MLD_ flags. They start as MLD_SHOW_DEMANGLED_NAME, or as MLD_SHOW_MANGLED_NAME if
 * it was opened with ST_MANGLE_NAMES. */
st_status_t st_get_mangled_name_flag(st_obj_t *obj, unsigned int *flags);

/* Finds an external symbol by its stored name or, while demangling is on, by its demangled name. A
 * definition is preferred to an undefined symbol. Fails with ST_E_NAME_SYM if there is none. */
st_status_t st_external_name_sym(st_obj_t *obj, const char *name, st_sym_t *sym);

/* Gives the symbol that opens the block, procedure or file around a local symbol.
 * Fails with ST_E_SYM_OUTER if nothing encloses sym, and ST_E_INVALID_SYM if it is external. */
st_status_t st_sym_to_outer_scope_sym(st_obj_t *obj, st_sym_t sym, st_sym_t *outer);

/* Gives the stEnd symbol of the scope that sym opens, or else of the innermost scope around it.
 * Fails with ST_E_NO_END_SYM if there is none, and ST_E_INVALID_SYM if sym is external. */
st_status_t st_end_sym(st_obj_t *obj, st_sym_t sym, st_sym_t *end);

/* Gives the stEnd symbol of the procedure that sym stands for or lies in.
 * Fails with ST_E_SYM_OUTER outside any procedure, and ST_E_NO_END_SYM if it has no such symbol. */
st_status_t st_proc_end_sym(st_obj_t *obj, st_sym_t sym, st_sym_t *end);

/* Finds the local variable or parameter at or below frame_offset bytes from the procedure's frame
 * register, and gives the distance from its start, which may reach past its end.
 * Fails with ST_E_INVALID_FRAME_OFFSET if frame_offset is negative, ST_E_FRAME_OFFSET_RANGE if it is
 * beyond the frame, ST_E_FRAME_OFFSET if no variable is there, and ST_E_FILE_STRIPPED if the object
 * has no symbols for the procedure's variables. */
st_status_t st_frame_offset_to_sym(st_obj_t *obj, st_proc_t proc, int frame_offset, st_sym_t *sym, int *byte_offset);

/* == Find the procedure, source file, source line or symbol at an address ==
 * These calls take link-time addresses: for a shared library or position-independent executable in a
 * running process, subtract its load bias first.
 *
 * Where no procedure holds the address, a search for a procedure, file or line fails with
 * ST_E_TEXT_ADDR outside the text segment, ST_E_SECTIONS_DIFFER if the nearest procedure is in another
 * section, and otherwise ST_E_ADDR_PROC.
 *
 * Of several symbols at one address, a procedure or variable is preferred to a label, then an
 * external symbol to a local one, then a strong symbol to a weak one. A distance from a symbol that
 * does not fit an int is given as INT_MAX.
 *
 * Example: st_where.c */

/* Gives the procedure that holds addr; where it has alternate entries, the nearest entry at or below.
 * On ELF it is always the function itself. */
st_status_t st_addr_to_proc(st_obj_t *obj, st_addr_t addr, st_proc_t *proc);

/* Gives the source file of the instruction at addr. It is the file that the result of st_addr_to_line
 * counts in, and so may be a header; for an instruction without a line, that of its procedure.
 * Fails with ST_E_NO_LINES if neither is recorded. */
st_status_t st_addr_to_file(st_obj_t *obj, st_addr_t addr, st_file_t *file);

/* Gives the source line of the instruction at addr; in inlined code, the innermost one.
 * Fails with ST_E_NO_LINES if the code has no line table, and ST_E_ADDR_LINE if its table leaves the
 * address out. */
st_status_t st_addr_to_line(st_obj_t *obj, st_addr_t addr, st_line_t *line);

/* Gives the symbol at or below an address in data or bss, and the distance from it. In padding the
 * distance may exceed the symbol's size.
 * Fails with ST_E_DATA_ADDR for any other address, and ST_E_INVALID_ADDR if there is no such symbol. */
st_status_t st_data_addr_to_sym(st_obj_t *obj, st_addr_t addr, st_sym_t *sym, int *byte_offset);

/* Gives the symbol at or below an address in the text segment, read-only data included, and the
 * distance from it. Tru64 documented this order of the last two arguments but declared the other, so
 * st.h accepts both. A call through a pointer or dlsym must use the order shown.
 * Fails with ST_E_TEXT_ADDR for any other address, and ST_E_INVALID_ADDR if there is no such symbol. */
st_status_t st_text_addr_to_sym(st_obj_t *obj, st_addr_t addr, int *byte_offset, st_sym_t *sym);

/* Gives the symbol at or below an address in text, data or bss, and the distance from it.
 * Fails with ST_E_INVALID_ADDR for any other address, or if there is no such symbol. */
st_status_t st_addr_to_sym(st_obj_t *obj, st_addr_t addr, st_sym_t *sym, int *byte_offset);

/* == Keep a list of open objects, and find the one that holds an address or symbol ==
 * A list holds open objects in the order they were added, such as a program and its libraries, and
 * finds the one that an address or a handle belongs to. An empty list is a NULL pointer. An object is
 * on one list at most. */

/* Adds obj at the end of *list, which is created if it is NULL and lasts until it is closed or
 * emptied. A failure leaves *list as it was.
 * Fails with ST_E_INVALID_OBJLIST_APPEND for an archive, or an object that is on a list already. */
st_status_t st_objlist_append(st_objlist_t **list, st_obj_t *obj);

/* Takes obj off *list and leaves it open. A list that becomes empty is freed, and *list set to NULL. A
 * failure leaves *list as it was. Fails with ST_E_NO_OBJLIST_OBJ if obj is not on it. */
st_status_t st_objlist_delete(st_objlist_t **list, st_obj_t *obj);

/* Gives the first object. Fails with ST_E_OBJLIST_EMPTY if list is NULL. */
st_status_t st_objlist_first(st_objlist_t *list, st_obj_t **obj);

/* Gives the last object. Fails with ST_E_OBJLIST_EMPTY if list is NULL. */
st_status_t st_objlist_last(st_objlist_t *list, st_obj_t **obj);

/* Closes every object on the list and frees the list. */
st_status_t st_objlist_close(st_objlist_t *list);

/* Calls callback for each object, with data and result as they were given; result may be NULL. The
 * callback returns ST_FOREACH_CONTINUE to go on, and may add and delete objects. Any other value, 0
 * included, ends the walk and is returned. A walk that runs out returns ST_OBJ_END. */
st_status_t st_foreach_obj(st_objlist_t *list, st_status_t (*callback)(st_obj_t *, st_any_t, st_any_t *),
			   st_any_t data, st_any_t *result);

/* Gives the first object whose text, data or bss holds addr. Fails with ST_E_ADDR_OBJ if none does. */
st_status_t st_addr_to_obj(st_objlist_t *list, st_addr_t addr, st_obj_t **obj);

/* Gives the object that file belongs to. Fails with ST_E_FILE_OBJ if none on the list does. */
st_status_t st_file_to_obj(st_objlist_t *list, st_file_t file, st_obj_t **obj);

/* Gives the object that proc belongs to. Fails with ST_E_PROC_OBJ if none on the list does. */
st_status_t st_proc_to_obj(st_objlist_t *list, st_proc_t proc, st_obj_t **obj);

/* Gives the object that sym belongs to. Fails with ST_E_SYM_OBJ if none on the list does. */
st_status_t st_sym_to_obj(st_objlist_t *list, st_sym_t sym, st_obj_t **obj);

/* Searches each object as st_external_name_sym does, and gives the first definition or else the first
 * undefined symbol of that name. Objects without symbols are passed over.
 * Fails with ST_E_NAME_SYM if there is none. */
st_status_t st_objlist_external_name_sym(st_objlist_t *list, const char *name, st_sym_t *sym);

/* == Get the message of a status, or the name of a language, symbol type or class ==
 * These calls copy a text into the caller's buffer of length bytes, cut to fit and ended by NUL.
 * Cutting is not a failure. The name of a constant is spelled without its prefix, and is "Unknown" if
 * there is none.
 *
 * A length below 1 gives EINVAL; any other failure leaves an empty string. */

/* Copies the name of the language of a source file, such as "C" or "Fortran". */
st_status_t st_lang_str(st_obj_t *obj, st_file_t file, char *buffer, int length);

/* Copies the name of a symbol type, such as "StaticProc" for stStaticProc. */
st_status_t st_type_str(st_obj_t *obj, unsigned int type, char *buffer, int length);

/* Copies the name of a storage class, such as "Text" for scText. */
st_status_t st_class_str(st_obj_t *obj, unsigned int storage_class, char *buffer, int length);

/* Copies a message for any status. That of a positive status comes from strerror. */
st_status_t st_strerror(st_status_t status, char *buffer, int length);

/* Accepts the directory of a message catalog and has no effect: the messages are built in. */
st_status_t st_strerror_path(const char *directory);

/* == Get the format and tool versions recorded in an eCOFF object ==
 * An eCOFF object has a stamp for its object format and one for its symbol table, each of them
 * major << 8 | minor. The CM_TOOLVER subsection of its comment section may list the tools that made
 * it. These calls need no handle and accept any version.
 *
 * They fail with ST_E_ARCHIVE_OP on an archive, and as st_obj_open does on a file that cannot be read. */

/* Gives the newest stamps that the library knows, OBJ_STAMP and SYM_STAMP. */
st_status_t st_get_known_versions(unsigned short *obj_stamp, unsigned short *sym_stamp);

/* Gives the stamps of the object at path, which may be compressed. A stamp that the object lacks, such
 * as that of a stripped symbol table or the object stamp of an ELF file, is 0. */
st_status_t st_get_format_versions(char *path, unsigned short *obj_stamp, unsigned short *sym_stamp);

/* Gives the stamps of the object at image, all of which must be in memory.
 * Fails with ST_E_COMPRESSED_OP if it is compressed. */
st_status_t st_mem_get_format_versions(void *image, unsigned short *obj_stamp, unsigned short *sym_stamp);

/* Gives the version number and text recorded for a tool in the object at path, which may be
 * compressed. The text comes from malloc, and the caller frees it.
 * Fails with ST_E_NO_COMMENT_SECTION if there is no such section, as in any ELF file, and
 * ST_E_INVALID_TAG if the tool is not listed. After a failure number is NULL_TOOLVER. */
st_status_t st_get_version_byname(char *path, char *tool, unsigned long *number, char **text);

/* Does what st_get_version_byname does, for the object in the size bytes at image. */
st_status_t st_mem_get_version_byname(void *image, unsigned long size, char *tool, unsigned long *number,
				      char **text);

/* Does what st_get_version_byname does, for the object that starts at offset in the open file fd. The
 * descriptor stays open and keeps its position.
 * Fails with ST_E_FILE if it is not a regular file or ends before offset, and EINVAL if offset is
 * negative. */
st_status_t st_fd_get_version_byname(int fd, off_t offset, char *tool, unsigned long *number, char **text);

/* == Read the entries of an object file's dynamic section ==
 * An st_dynscn_t is one tagged entry of the dynamic section, and lasts as long as a borrowed result.
 * The tags are the file's own: those of elf.h for ELF and of coff_dyn.h for eCOFF. The closing DT_NULL
 * is not an entry.
 *
 * Every call fails with ST_E_NONSHARED if the object has no dynamic section, and with ST_E_INVALID_DYN
 * if entry is not one of the object's. */

/* Gives the first entry. Fails with ST_E_DYN_RANGE if there are none. */
st_status_t st_dyn_start(st_obj_t *obj, st_dynscn_t *entry);

/* Gives the number of entries. */
st_status_t st_dyn_count(st_obj_t *obj, unsigned int *count);

/* Gives the entry after entry, or ST_E_DYN_RANGE at the end. */
st_status_t st_dyn_next(st_obj_t *obj, st_dynscn_t entry, st_dynscn_t *next);

/* Gives the first entry with the tag. Fails with ST_E_INVALID_TAG if there is none. */
st_status_t st_dyn_find_tag(st_obj_t *obj, unsigned int tag, st_dynscn_t *entry);

/* Gives the entry's tag. */
st_status_t st_dyn_tag(st_obj_t *obj, st_dynscn_t entry, unsigned int *tag);

/* Gives the entry's value: a link-time address, a string offset or a number, according to its tag. */
st_status_t st_dyn_value(st_obj_t *obj, st_dynscn_t entry, unsigned long *value);

/* Gives the place in this process where the bytes that the entry points to can be read. They are
 * borrowed. Fails with ST_E_DYN_NOT_ADDRESS if the value is not an address, and ST_E_INVALID_ADDR if
 * the file holds no bytes for it. */
st_status_t st_dyn_addr(st_obj_t *obj, st_dynscn_t entry, st_addr_t *mem_addr);

/* == Read and edit a copy of an eCOFF object's comment section ==
 * The comment section of an eCOFF object is a list of subsections, each with a tag of scncomment.h. An
 * st_cmscn_t is a private copy of one, which lasts until st_cm_cleanup, even after its object is
 * closed. Edits never reach the file. Data of length 0 is immediate: 8 bytes kept in the subsection's
 * header.
 *
 * A section or subsection handle that is not valid gives ST_E_CM_RANGE. An edit of CM_CMSTAMP or
 * CM_END gives ST_E_CM_OPERATION, and one that finds no memory ENOMEM. A failed edit changes nothing. */

/* Copies the object's comment section. Fails with ST_E_NO_COMMENT_SECTION if it has none, as in any
 * ELF file, and otherwise as st_cm_setup does. */
st_status_t st_obj_cm_setup(st_obj_t *obj, st_cmscn_t *section);

/* Copies the comment section in the size bytes at data. With size 0, data may be NULL, and the new
 * section holds only its stamp.
 * Fails with ST_E_CM_VER if it does not start with the stamp CM_VERSION, ST_E_COMMENT_SECTION if a
 * subsection's length is impossible, and ST_E_CM_DATA for other damage. */
st_status_t st_cm_setup(void *data, unsigned int size, st_cmscn_t *section);

/* Frees the section and all data borrowed from it. */
st_status_t st_cm_cleanup(st_cmscn_t section);

/* Gives the first subsection, which is always CM_CMSTAMP. */
st_status_t st_cm_start(st_cmscn_t section, st_cm_sscn_t *subsection);

/* Gives the subsection after subsection, or ST_E_CM_RANGE at the end. CM_END is not visited. */
st_status_t st_cm_next(st_cmscn_t section, st_cm_sscn_t subsection, st_cm_sscn_t *next);

/* Gives the subsection with the tag. Fails with ST_E_INVALID_TAG if there is none. */
st_status_t st_cm_find_sscn(st_cmscn_t section, unsigned int tag, st_cm_sscn_t *subsection);

/* Gives the subsection's tag. */
st_status_t st_cm_tag(st_cmscn_t section, st_cm_sscn_t subsection, unsigned int *tag);

/* Gives the subsection's length and data; for immediate data, 0 and a pointer to the 8 bytes. The data
 * lasts until that subsection is edited or the section is freed. */
st_status_t st_cm_data(st_cmscn_t section, st_cm_sscn_t subsection, unsigned int *length, void **data);

/* Gives the flags for the subsection's tag, as st_cm_get_flags does. */
st_status_t st_cm_flags(st_cmscn_t section, st_cm_sscn_t subsection, cm_flags_t *flags);

/* Gives the flags that CM_TAGDESC records for a tag, or else the tag's defaults, and tells whether
 * they equal those defaults. No subsection need have the tag. */
st_status_t st_cm_get_flags(st_cmscn_t section, unsigned int tag, cm_flags_t *flags, st_bool_t *is_default);

/* Records the flags for a tag in CM_TAGDESC, which is added if need be.
 * Fails with ST_E_CM_FLAGS if a field is not a value of its enumeration. */
st_status_t st_cm_set_flags(st_cmscn_t section, unsigned int tag, cm_flags_t flags);

/* Adds a subsection at the end, with a copy of length bytes of data. With length 0 it takes 8
 * immediate bytes from data, or zeros if data is NULL.
 * Fails with ST_E_CM_OPERATION if the tag is there already, and ST_E_COMMENT_SECTION if CM_TAGDESC
 * would not hold whole records. */
st_status_t st_cm_add(st_cmscn_t section, unsigned int tag, unsigned int length, void *data);

/* Copies length bytes of data to the end of a subsection, with no padding. Immediate data becomes the
 * first 8 bytes. Fails with ST_E_COMMENT_SECTION if CM_TAGDESC would not hold whole records. */
st_status_t st_cm_append(st_cmscn_t section, st_cm_sscn_t subsection, unsigned int length, void *data);

/* Removes a subsection. The handles of the others stay valid. */
st_status_t st_cm_delete(st_cmscn_t section, st_cm_sscn_t subsection);

/* Removes the first record that matches key from a subsection, and the subsection if that leaves it
 * empty. key points to a tool's name for CM_TOOLVER, the string for CM_IDENT, and an unsigned int tag
 * for CM_TAGDESC. Fails with ST_E_CM_OPERATION for other tags, and ST_E_CM_DATA if nothing matches. */
st_status_t st_cm_del_entry(st_cmscn_t section, st_cm_sscn_t subsection, void *key);

/* Prints a line for each subsection to stdout, and if verbose its flags and contents.
 * Fails with an errno value if stdout refuses the text. */
st_status_t st_cm_print(st_cmscn_t section, st_bool_t verbose);

/* Prints the subsection with the tag as st_cm_print does. Fails with ST_E_INVALID_TAG if there is
 * none. */
st_status_t st_cm_print_one(st_cmscn_t section, unsigned int tag, st_bool_t verbose);

/* Builds the bytes of the section as it now stands. They come from malloc, and the caller frees them. */
st_status_t st_cm_layout(st_cmscn_t section, void **data, long *size);

/* == Read and edit a copy of an eCOFF object's optimization symbols ==
 * The optimization symbols of an eCOFF object form a table (st_pt_t) with a part (st_pp_t) for each
 * procedure, made of entries (st_ppod_t) that carry the PPODE_ tags of symconst.h. A table is a private
 * copy, so edits never reach the file. Parts last as long as their table. Data of length 0 is
 * immediate: 8 bytes kept in the entry's header.
 *
 * A table, part or entry handle that is not valid gives ST_E_PPODE_RANGE. A damaged part gives
 * ST_E_PPODE_DATA when it is read, and the others still answer. An edit of PPODE_STAMP or PPODE_END
 * gives ST_E_PPODE_OPERATION, and one that finds no memory ENOMEM. A failed edit changes nothing. */

/* Gives the object's table, and sets it up if that has not been done. It may be empty, and is for an
 * ELF file without .mdebug. It lasts until st_pt_cleanup, and no longer than a borrowed result. */
st_status_t st_obj_pt_setup(st_obj_t *obj, st_pt_t *table);

/* Makes a table from copies of an object's file descriptors, procedure descriptors and optimization
 * symbols. Sizes are in bytes, and a buffer of size 0 may be NULL. The table lasts until
 * st_pt_cleanup. Fails with ST_E_PPODE_DATA if a size is not that of whole descriptors. */
st_status_t st_pt_setup(void *files, unsigned int files_size, void *procs, unsigned int procs_size, void *opts,
			unsigned int opts_size, st_pt_t *table);

/* Does what st_obj_pt_setup does. */
st_status_t st_obj_pt(st_obj_t *obj, st_pt_t *table);

/* Frees the table, its parts and all data borrowed from them. */
st_status_t st_pt_cleanup(st_pt_t table);

/* Gives the part of the first procedure that has entries. Fails with ST_E_PPODE_RANGE if none has. */
st_status_t st_pt_start(st_pt_t table, st_pp_t *part);

/* Gives the part of the next procedure that has entries, or ST_E_PPODE_RANGE at the end. */
st_status_t st_pt_next(st_pt_t table, st_pp_t part, st_pp_t *next);

/* Tells whether the procedure has entries in the object's table. */
st_status_t st_obj_proc_has_ppod(st_obj_t *obj, st_proc_t proc, st_bool_t *has_entries);

/* Tells whether the procedure descriptor at index has entries. Fails with ST_E_PROC_RANGE if there is
 * no such descriptor. */
st_status_t st_proc_has_ppod(st_pt_t table, int index, st_bool_t *has_entries);

/* Gives the procedure's part of the object's table. If it has no entries the part holds only a stamp,
 * and some can be added. Fails with ST_E_PPODE_RANGE if no procedure descriptor stands for proc, as in
 * an ELF file without .mdebug. */
st_status_t st_obj_proc_pp(st_obj_t *obj, st_proc_t proc, st_pp_t *part);

/* Gives the part of the procedure descriptor at index, as st_obj_proc_pp does.
 * Fails with ST_E_PROC_RANGE if there is no such descriptor. */
st_status_t st_proc_pp(st_pt_t table, int index, st_pp_t *part);

/* Gives the part's first entry, which is always PPODE_STAMP. */
st_status_t st_pp_start(st_pp_t part, st_ppod_t *entry);

/* Gives the entry after entry, or ST_E_PPODE_RANGE at the end. PPODE_END is not visited. */
st_status_t st_pp_next(st_pp_t part, st_ppod_t entry, st_ppod_t *next);

/* Gives the first entry with the tag. Fails with ST_E_INVALID_TAG if there is none. */
st_status_t st_pp_find_tag(st_pp_t part, unsigned int tag, st_ppod_t *entry);

/* Gives the entry's tag. */
st_status_t st_ppod_tag(st_pp_t part, st_ppod_t entry, unsigned int *tag);

/* Gives the entry's length and data; for immediate data, 0 and a pointer to the 8 bytes. The data
 * lasts until that entry is edited or the table is freed. */
st_status_t st_ppod_data(st_pp_t part, st_ppod_t entry, unsigned int *length, void **data);

/* Adds an entry at the end, with a copy of length bytes of data. With length 0 it takes 8 immediate
 * bytes from data, or zeros if data is NULL. Fails with ST_E_PPODE_OPERATION if the tag is there
 * already. */
st_status_t st_pp_add(st_pp_t part, unsigned int tag, unsigned int length, void *data);

/* Copies length bytes of data to the end of an entry, with no padding. Immediate data becomes the
 * first 8 bytes. */
st_status_t st_pp_append(st_pp_t part, st_ppod_t entry, unsigned int length, void *data);

/* Removes an entry. The handles of the others stay valid. */
st_status_t st_pp_delete(st_pp_t part, st_ppod_t entry);

/* Prints every entry of the part as st_ppod_print does. */
st_status_t st_pp_print(st_pp_t part);

/* Prints the entry's tag, length and value to stdout. Fails with an errno value if stdout refuses the
 * text. */
st_status_t st_ppod_print(st_pp_t part, st_ppod_t entry);

/* Builds the file descriptors, procedure descriptors and optimization symbols as the table now stands,
 * with the descriptors' offsets and sizes brought up to date. The three buffers come from malloc, even
 * if empty, and the caller frees them. Fails with ST_E_PPODE_DATA if any part is damaged. */
st_status_t st_pt_layout(st_pt_t table, void **files, unsigned long *files_size, void **procs,
			 unsigned long *procs_size, void **opts, unsigned long *opts_size);

#ifdef __cplusplus
}
#endif

/* The other order of st_text_addr_to_sym's outputs. Either output may be NULL, so both types are
 * looked at. In C++ it is a template so that a call which fits both orders is not ambiguous. */
#if defined(__cplusplus)
extern "C++" {
template <class Address>
inline st_status_t st_text_addr_to_sym(st_obj_t *obj, Address addr, st_sym_t *sym, int *byte_offset)
{
	return st_text_addr_to_sym(obj, static_cast<st_addr_t>(addr), byte_offset, sym);
}
}
#elif defined(__GNUC__) || (defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L)
#ifdef __GNUC__
#define LIBST_INLINE_  __inline__ __attribute__((__unused__))
#define LIBST_GENERIC_ __extension__ _Generic
#else
#define LIBST_INLINE_  inline
#define LIBST_GENERIC_ _Generic
#endif
static LIBST_INLINE_ st_status_t libst_sym_first_(st_obj_t *obj, st_addr_t addr, st_sym_t *sym, int *byte_offset)
{
	return st_text_addr_to_sym(obj, addr, byte_offset, sym);
}
#define st_text_addr_to_sym(obj, addr, third, fourth)                                           \
	(LIBST_GENERIC_((third), st_sym_t *: libst_sym_first_, long *: libst_sym_first_,        \
			default: LIBST_GENERIC_((fourth), int *: libst_sym_first_,              \
						default: st_text_addr_to_sym)))(obj, addr, third, fourth)
#endif

#endif
