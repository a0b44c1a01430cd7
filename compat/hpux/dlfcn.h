/* HP-UX's module calls, added to the system's own <dlfcn.h>. Link with -luwx-hpux. */

#if defined(__GNUC__)
#pragma GCC system_header
#include_next <dlfcn.h>
#endif

#ifndef LIBST_HPUX_DLFCN_H
#define LIBST_HPUX_DLFCN_H

#include <stddef.h>
#include <stdint.h>

/* What a module lacks is 0. */
struct load_module_desc {
	unsigned long text_base;      /* dli_fbase; an IP less this is the relip of uwx_find_source_info */
	unsigned long text_size;      /* up to the end of the last segment before the writable ones */
	unsigned long data_base;
	unsigned long data_size;      /* with bss */
	unsigned long unwind_base;    /* .eh_frame_hdr */
	unsigned long linkage_ptr;    /* the global offset table, from DT_PLTGOT */
	unsigned long phdr_base;
	unsigned long tls_size;
	unsigned long tls_start_addr; /* the image that each thread's variables start from */
};

#ifdef __cplusplus
extern "C" {
#endif

/* == Describe the loaded modules, or the one that holds an address, as on HP-UX ==
 * These calls describe the modules of this process, and are thread-safe. They use no more than
 * size bytes of desc, and leave it unchanged after a failure, which dlerror does not report.
 * reader must be NULL, and then ident and load_map are ignored. A handle is the value that dlopen
 * gives for the module, but counts as no reference: do not pass it to dlclose.
 *
 * Example: hpux_tracer.c */

/* Describes the module with a segment that holds ip, or the loader if ip is 0. With glibc 2.35 or
 * later it takes no lock, and is safe in a signal handler and inside malloc. For that reason its
 * handle of a library that was loaded only as a dependency is not ready for dlsym; that of dlget
 * is. Returns the handle, or 0. */
uint64_t dlmodinfo(uint64_t ip, struct load_module_desc *desc, size_t size,
		   void *(*reader)(void *buffer, uint64_t address, size_t length, int ident), int ident, uint64_t load_map);

/* Describes a module by its position in the order of loading, in which the program is 0 and the
 * vDSO has no place. -1 is the loader and -2 the program. Returns the handle, or 0. */
uint64_t dlgetmodinfo(int index, struct load_module_desc *desc, size_t size,
		      void *(*reader)(void *buffer, uint64_t address, size_t length, int ident), int ident, uint64_t load_map);

/* The same without a reader. Returns the handle, or NULL. */
void *dlget(int index, struct load_module_desc *desc, size_t size);

/* Finds the module that desc describes; it is as safe as dlmodinfo. Returns its path, which lasts
 * for as long as the module is loaded, or NULL. */
char *dlgetname(struct load_module_desc *desc, size_t size,
		void *(*reader)(void *buffer, uint64_t address, size_t length, int ident), int ident, uint64_t load_map);

#ifdef __cplusplus
}
#endif

#endif
