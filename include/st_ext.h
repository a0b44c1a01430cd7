/* Extensions to libst: what users of other symbolizers expect, and the original lacked.
 * Link with -lst.
 *
 * The rules at the top of st.h hold here too. Each struct begins with its own size, and a later
 * release may add members at its end. So step through an array of them with STX_AT, never with []. */
#ifndef LIBST_ST_EXT_H
#define LIBST_ST_EXT_H

#include <stddef.h>
#include <stdint.h>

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
 * The path leads to the bytes that are mapped, if need be by way of /proc. If no path does, as for
 * the vDSO, it is a name in brackets or ends in " (deleted)"; a process object serves those too.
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

/* == Find, download and list separate debug files, and read a build ID ==
 * Separate debug files, dwz files, .dwo files and .dwp packages are found with no setting: beside
 * the object and under /usr/lib/debug. A missing or stale one leaves whatever the object itself
 * knows. */

/* Names directories, separated by colons, to search first for the objects that libst or libuwx
 * opens from now on. Those in the environment variable ST_DEBUG_PATH come next. NULL clears the
 * setting. */
st_status_t stx_set_debug_path(const char *directories);

/* Opens a file as st_obj_open does, and then downloads its debug file and dwz file if they are not
 * found here. No other call goes to the network, so a later lookup never waits for a server. The
 * client is elfutils' libdebuginfod.so.1, which is loaded for the purpose: DEBUGINFOD_URLS names the
 * servers, and its cache, time-outs and progress display apply. A download must have the build ID that
 * was asked for. Nothing is downloaded for the members of an archive, nor in a set-user-ID or fully
 * static program. Do not call this in a signal handler.
 * Returns the statuses of st_obj_open. A missing client, a dead server or a file that no server has
 * is no failure: the object answers with what it knows, and stx_obj_debug_files lists the path
 * "debuginfod:ID (reason)" as missing. */
st_status_t stx_obj_open_debuginfod(st_obj_t **obj, const char *path, unsigned int flags);

/* Stores the places tried so far, in order, and their number. The debug and dwz files are searched
 * for now, but a unit's .dwo file only once a lookup or stx_obj_prepare needs it. Free the array
 * with stx_free; its paths are borrowed from the object. */
st_status_t stx_obj_debug_files(st_obj_t *obj, stx_debug_file_t **files, size_t *count);

/* Stores the bytes of the GNU build ID, which are borrowed, and their number. Returns
 * ST_E_INVALID_TAG if the object has none. */
st_status_t stx_obj_build_id(st_obj_t *obj, const unsigned char **id, size_t *length);

/* == Open a running process or a core file, and list its modules and threads ==
 * A process object stands for a running process or a core file. It reads the list of modules once
 * and keeps their objects open. A module's file is found by its build ID, also in another mount
 * namespace or after it was deleted; where none is left, the dynamic symbols in memory serve. An
 * object may be used by several threads at once. Its strings are borrowed until it is closed.
 *
 * Example: stx_stacks.c */

typedef struct stx_process stx_process_t;

/* A program or library that a process has loaded. status is 0 if its file was found or it is the
 * vDSO, ESTALE if a file of another build was met, EFBIG if its headers pass a limit, and otherwise
 * the error of opening the file. */
typedef struct stx_module {
	unsigned int size;
	st_status_t status;
	st_addr_t start; /* with end, encloses the segments */
	st_addr_t end;
	st_addr_t bias;      /* a run-time address minus its link-time one */
	const char *name;    /* as in the process's map, or in brackets: [vdso] */
	const char *path;    /* where the file was found; NULL if it was not */
	const char *message; /* explains status; NULL if that is 0 */
	const unsigned char *build_id;
	size_t build_id_length;
} stx_module_t;

/* A thread as it was for a moment. status is 0 if it can be walked to the bottom of its stack, and
 * otherwise tells why not: ST_E_ADDR_OBJ for code in no module, ST_E_ADDR_PROC for code without
 * unwind rules, ST_E_OBJECT_INVALID for damaged ones, the status of a module without its file,
 * EFAULT for a stack that cannot be read, ELOOP for one that loops, ENODATA for a truncated core,
 * EAGAIN for an uninterruptible sleep, EFBIG for rules past a limit, or an error of
 * stx_process_threads for this thread alone. */
typedef struct stx_thread {
	unsigned int size;
	st_status_t status;
	pid_t id;
	int signal;               /* for which a core was written, in the thread that took it; or 0 */
	intptr_t token;           /* for walking it; 0 if its registers could not be read */
	unsigned long stopped_ns; /* how long it was held */
	const char *name;         /* in a core, the command's */
	const char *message;      /* explains status; NULL if that is 0 */
} stx_thread_t;

/* Makes an object for the running process pid, or for this one if pid is 0, without stopping it.
 * Fails, storing NULL, with ESRCH if there is no such process, and EPERM if it may not be looked into. */
st_status_t stx_process_open(pid_t pid, stx_process_t **process);

/* Makes an object for a core that Linux or gcore wrote, plain or compressed by zstd, xz, lz4 or
 * gzip. program is the file of the core's program, and sysroot a copy of the root directory that it
 * had; either may be NULL. Fails, storing NULL, with the error of opening the file, ST_E_FILE if it is
 * no core, ENOEXEC if it is of another machine, ENODATA if it is so truncated that no thread is
 * left, and ST_E_DECOMPRESS or ST_E_OBJECT_INVALID if it is damaged. */
st_status_t stx_process_open_core(const char *path, const char *program, const char *sysroot, stx_process_t **process);

/* Reads the list of modules again, as is needed after the process has loaded or unloaded one.
 * Returns the errors of stx_process_open, and then leaves the list as it was. Like the calls below,
 * it returns ST_E_INVALID_OBJ for anything but an open process object. */
st_status_t stx_process_refresh(stx_process_t *process);

/* Closes the object, and ends the walks of its threads. No other thread may be in the middle of a
 * uwx_ call on such a walk. */
st_status_t stx_process_close(stx_process_t *process);

/* Stores the modules in ascending order, and their number; after a failure, NULL and 0. Free the
 * array with stx_free. */
st_status_t stx_process_modules(stx_process_t *process, stx_module_t **modules, size_t *count);

/* As stx_addrs_to_frames, for run-time addresses; names are demangled as for a newly opened object.
 * The reason is ST_E_ADDR_OBJ for an address in no module, and the module's status for one without
 * a line in a module without its file. Subtract 1 from a return address first. */
st_status_t stx_process_addrs_to_frames(stx_process_t *process, const st_addr_t *addrs, size_t count, stx_answer_t **answers);

/* Stores the threads and their number; after a failure, NULL and 0. Those of a running process are
 * stopped with ptrace one after another, each only while its registers and stack are copied, and the
 * caller may get SIGCHLD. Free the array with stx_free. Its strings last as long as it does, and its
 * tokens until the next such call on the object. Fails only if no thread can be read: with EPERM for
 * want of permission or if the process is this one, EBUSY if it is already traced, ESRCH if it is gone,
 * and ENOEXEC if it is of another machine. */
st_status_t stx_process_threads(stx_process_t *process, stx_thread_t **threads, size_t *count);

/* == Walk the stack of a thread of another process ==
 * Give uwx_register_callbacks a thread's token, stx_thread_copyin and stx_thread_lookupip. Then call
 * stx_thread_init_context, and go on as in self-unwinding: with uwx_step, and after UWX_ABI_FRAME
 * with uwx_self_do_context_frame, whose info may be NULL. The process runs on meanwhile, since the
 * walk reads a copy. These calls return the statuses of uwx.h, and are not for signal handlers.
 *
 * Example: stx_stacks.c */

struct uwx_env;

/* Makes the thread's innermost frame current. Returns UWX_OK, UWX_ERR_NOENV, UWX_ERR_NOCONTEXT for a
 * token that is not valid, or UWX_ERR_CANTUNWIND on a machine other than x86-64 and AArch64. */
int stx_thread_init_context(struct uwx_env *env, intptr_t token);

/* The copy-in callback. It copies len bytes at rem to loc: for UWX_COPYIN_MSTACK from the stack as
 * it was, and for UWX_COPYIN_UINFO from the process's memory or else its modules' files. Returns
 * len, or 0 if they cannot be read or the request is another. */
int stx_thread_copyin(int request, char *loc, uint64_t rem, int len, intptr_t tok);

/* The lookup callback, which writes its result over the input vector. UWX_LKUP_LOOKUP is answered
 * with UWX_LKUP_UTABLE, and UWX_LKUP_MODULE and UWX_LKUP_SYMBOLS with UWX_LKUP_SYMINFO, whose
 * strings are borrowed from the process object. Returns 0 for UWX_LKUP_FREE, and UWX_LKUP_ERR for
 * an unknown request, a token that is not valid, or an IP in no module. */
int stx_thread_lookupip(int request, uint64_t ip, intptr_t tok, uint64_t **vecp);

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
