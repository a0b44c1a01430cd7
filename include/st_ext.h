/* Extensions to libst: what users of other symbolizers expect, and the original lacked.
 * Link with -lst.
 *
 * The rules at the top of st.h hold here too. Each struct begins with its own size, and a later
 * release may add members at its end. So step through an array of them with STX_AT, never with []. */
#ifndef LIBST_ST_EXT_H
#define LIBST_ST_EXT_H

#include <stddef.h>

#include "st.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The version of these headers. stx_version gives that of the library that is running. */
#define STX_VERSION_MAJOR 0
#define STX_VERSION_MINOR 2
#define STX_VERSION_PATCH 0
#define STX_VERSION_NUMBER (STX_VERSION_MAJOR * 10000 + STX_VERSION_MINOR * 100 + STX_VERSION_PATCH)
#define STX_VERSION STX_TEXT_(STX_VERSION_MAJOR) "." STX_TEXT_(STX_VERSION_MINOR) "." STX_TEXT_(STX_VERSION_PATCH)
#define STX_TEXT_(number) STX_QUOTED_(number)
#define STX_QUOTED_(number) #number

/* The address of element i of an array of the given struct type. */
#define STX_AT(type, array, i) ((const type *)(const void *)((const char *)(array) + (size_t)(i) * (array)->size))

/* One level of the calls at an address. What is unknown is NULL or 0. In the innermost frame the
 * position is the address's own; in each later one, that of the call to the frame before. */
typedef struct stx_frame {
	unsigned int size;
	unsigned int line;
	unsigned int column;
	unsigned int discriminator;
	const char *function; /* demangled as the object's name flags say */
	const char *raw_name; /* as stored */
	const char *file;
} stx_frame_t;

/* What is known of one address: its inlined calls from the innermost out, and last the physical
 * procedure. reason is 0 if the address has a line, and otherwise tells why not, as
 * st_addr_to_line would; there may still be frames. It also tells of damage that cut them short. */
typedef struct stx_answer {
	unsigned int size;
	st_status_t reason;
	size_t frame_count;
	const stx_frame_t *frames;
} stx_answer_t;

/* What a companion file was wanted for */
#define STX_ROLE_DEBUG     0 /* the separate debug file, by build ID or debug link */
#define STX_ROLE_ALTERNATE 1 /* the file that dwz made of what several files shared */
#define STX_ROLE_SPLIT     2 /* a .dwo file or .dwp package */
#define STX_ROLE_EMBEDDED  3 /* MiniDebugInfo; the path is the object's own */

/* What came of looking for it */
#define STX_FILE_USED       0
#define STX_FILE_MISSING    1
#define STX_FILE_MISMATCHED 2 /* a file is there, but of another build */
#define STX_FILE_UNREADABLE 3

/* A place where debugging information was looked for. */
typedef struct stx_debug_file {
	unsigned int size;
	int role;
	int outcome;
	const char *path;
} stx_debug_file_t;

/* == Turn one address or a batch into source positions with inlined calls ==
 * These calls give all that is known of an address at once. A result is the caller's until
 * stx_free, but the strings in it are borrowed from the object.
 *
 * Example: stx_batch.c */

/* Stores the frames of one address. If nothing at all is known of it, stores NULL and returns the
 * reason. */
st_status_t stx_addr_to_frames(st_obj_t *obj, st_addr_t addr, stx_answer_t **answer);

/* Stores an array with an answer for each of count addresses, in their order. An address of which
 * nothing is known has no frames and a reason, and does not fail the batch. What has yet to be
 * decoded is decoded on all cores; lookups in what is decoded run on the calling thread. With a
 * count of 0, stores NULL. Returns ENOMEM if there is no memory, and E2BIG above 2^31 addresses. */
st_status_t stx_addrs_to_frames(st_obj_t *obj, const st_addr_t *addrs, size_t count, stx_answer_t **answers);

/* Decodes the whole object now, on all cores, so that no later lookup is slow. That also verifies
 * the checksums of compressed sections of 4 MB or more, which lookups expand only as far as needed.
 * Returns the status of the first damage that it meets, such as ST_E_DECOMPRESS for a checksum that
 * fails; the rest of the object answers even so. */
st_status_t stx_obj_prepare(st_obj_t *obj);

/* Frees a result of any stx_ call, before or after its object is closed. NULL is ignored. Any
 * other pointer, or one that was freed already, gives EINVAL. */
st_status_t stx_free(void *result);

/* == Find the address of a source line, file offset, section or run-time address ==
 * Lookups take link-time addresses. These calls make one from what a user is more likely to have. */

/* Stores, in ascending order, each address at which code for a source line begins, in every
 * inlined copy too, and their number. file is a path or its last components. Free the array with
 * stx_free. Returns ST_E_FILE_RANGE if the object has no such file, and ST_E_LINE_ADDR if the line
 * has no code. */
st_status_t stx_line_to_addrs(st_obj_t *obj, const char *file, st_line_t line, st_addr_t **addrs, size_t *count);

/* Stores the address of the byte at an offset in the object's file, or returns ST_E_INVALID_ADDR
 * if that byte is not loaded. */
st_status_t stx_offset_to_addr(st_obj_t *obj, unsigned long file_offset, st_addr_t *addr);

/* Stores the address and size of the first loaded section of that name, or returns
 * ST_E_SECTION_NAME. The sections of a relocatable ELF file are given addresses one after another,
 * code first and from 0, so add the section's address to an offset in it. */
st_status_t stx_section_range(st_obj_t *obj, const char *name, st_addr_t *start, unsigned long *size);

/* Turns an address in the running process pid, or in this one if pid is 0, into a link-time
 * address, and copies the path of the module that holds it into a buffer of the given length.
 * Returns ST_E_ADDR_OBJ if the address is in no module's file or bss, ERANGE if the path does not
 * fit, and otherwise the status of reading the process's map or opening the module. */
st_status_t stx_runtime_to_addr(pid_t pid, st_addr_t runtime_addr, st_addr_t *addr, char *path, int length);

/* == Save the return addresses on the calling thread's stack ==
 * This call is for leak tracers and profilers, which save many stacks and name few.
 *
 * Example: leak_tracer.c */

/* Stores at most size IPs, as backtrace(3) does: this call's return address, and then those of its
 * callers, through signal frames. The frame after a signal's trampoline has the address of the
 * interrupted instruction. The walk ends early at a frame that uwx_step could not leave. It needs no
 * set-up, is safe in a signal handler and inside malloc, and leaves errno alone. Returns the number
 * stored, which is 0 if ips is NULL, and on machines other than x86-64 and AArch64. */
int stx_backtrace(void **ips, int size);

/* == Find and list separate debug files, and read a build ID ==
 * Separate debug files, dwz files, .dwo files and .dwp packages are found with no setting: beside
 * the object and under /usr/lib/debug. A missing or stale one leaves whatever the object itself
 * knows. */

/* Names directories, separated by colons, to search first for the objects that libst or libuwx
 * opens from now on. Those in the environment variable ST_DEBUG_PATH come next. NULL clears the
 * setting. */
st_status_t stx_set_debug_path(const char *directories);

/* Stores the places tried so far, in order, and their number. The debug and dwz files are searched
 * for now, but a unit's .dwo file only once a lookup or stx_obj_prepare needs it. Free the array
 * with stx_free; its paths are borrowed from the object. */
st_status_t stx_obj_debug_files(st_obj_t *obj, stx_debug_file_t **files, size_t *count);

/* Stores the bytes of the GNU build ID, which are borrowed, and their number. Returns
 * ST_E_INVALID_TAG if the object has none. */
st_status_t stx_obj_build_id(st_obj_t *obj, const unsigned char **id, size_t *length);

/* == Get the version of the libst and libuwx library ==
 * A program written for one version works with every later one. To ask at compile time, compare
 * STX_VERSION_NUMBER, which is 200 for 0.2.0 and not defined before that. */

/* Gives the version of the library that is running, in the form of STX_VERSION. It is safe in a
 * signal handler. Returns a string that is never freed; the call cannot fail. */
const char *stx_version(void);

#ifdef __cplusplus
}
#endif

#endif
