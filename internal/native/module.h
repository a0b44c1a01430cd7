/* The modules that are loaded in this process. With glibc 2.35 or later, nothing here takes a lock. */
#ifndef LIBST_NATIVE_MODULE_H
#define LIBST_NATIVE_MODULE_H

#include <link.h>

#include "cfi.h"

#pragma GCC visibility push(hidden)

/* It is valid for as long as the module stays loaded, as one with a frame on the stack does. */
struct native_module {
	const char *loaded_as; /* the loader's name for it, which is empty for the program */
	const Elf64_Phdr *segments;
	uint64_t segment_count;
	uint64_t bias;
	uint64_t text_base;
	struct span code;       /* the segment that holds the address it was found by */
	bool executable;        /* of that segment */
	struct cfi_table table; /* from .eh_frame_hdr; empty if there is none */
	uint64_t identity;      /* see module_identity; 0 until then */
};

/* Finds the module with a readable segment that holds address. On failure, module->code is empty. */
bool module_find(uint64_t address, struct native_module *module);

/* Describes a module that dl_iterate_phdr reports, without its code segment. */
void module_describe(const struct dl_phdr_info *loaded, struct native_module *module);

/* Returns a hash, never 0, that tells this build of the module from others, wherever it is loaded. */
uint64_t module_identity(struct native_module *module);

/* Returns a hash of the module's build ID and place, or 0 if it has no ID. */
uint64_t module_build(const struct native_module *module);

/* Reports whether the module that holds address has that hash. It costs far less than finding the module. */
bool module_has_build(uint64_t address, uint64_t build);

/* Reports whether the module is one that cannot be unloaded. */
bool module_is_permanent(const struct native_module *module);

bool module_is_loader(const struct native_module *module);
bool module_is_vdso(const struct native_module *module);
bool module_holds(const struct native_module *module, uint64_t address);

/* Returns an address in the writable segment of the library with that file name, or 0. */
uint64_t module_data_by_name(const char *name);

/* The path lasts for as long as the module is loaded. */
const char *module_path(const struct native_module *module);

/* A program that is not position-independent takes one of its PLT stubs for the address of a library's
 * function. Returns that stub, or else the function. */
void *address_in_program(const char *name, void *function);

#pragma GCC visibility pop

#endif
