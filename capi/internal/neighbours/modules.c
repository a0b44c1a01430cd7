//go:build amd64 || arm64

/* Describing loaded modules as HP-UX's loader does. */
#include <errno.h>
#include <limits.h>
#include <st_compat.h>
#include <string.h>
#include <sys/auxv.h>

#include "guest/gate.h"
#include "hpux/dlfcn.h"
#include "loaded/find_dlopen.h"
#include "native/module.h"

enum { INDEX_OF_LOADER = -1, INDEX_OF_PROGRAM = -2 };

static uint64_t offset_table_of(const struct native_module *module, const Elf64_Dyn *entry)
{
	for (; entry->d_tag != DT_NULL; entry++)
		if (entry->d_tag == DT_PLTGOT) /* The loader relocates it, unless the section is read-only. */
			return entry->d_un.d_ptr + (module_holds(module, entry->d_un.d_ptr) ? 0 : module->bias);
	return 0;
}

static void describe(const struct native_module *module, struct load_module_desc *into, size_t size)
{
	struct load_module_desc desc = {.text_base = module->text_base, .phdr_base = (uint64_t)module->segments};
	bool has_code = false;
	for (const Elf64_Phdr *s = module->segments; s < module->segments + module->segment_count; s++) {
		uint64_t start = module->bias + s->p_vaddr, end = start + s->p_memsz;
		if (s->p_type == PT_LOAD && has_code && (s->p_flags & PF_W)) {
			desc.data_base = desc.data_base ? desc.data_base : start;
			desc.data_size = end - desc.data_base;
		} else if (s->p_type == PT_LOAD && !desc.data_base) {
			desc.text_size = end - desc.text_base;
			has_code |= s->p_flags & PF_X;
		} else if (s->p_type == PT_GNU_EH_FRAME) {
			desc.unwind_base = start;
		} else if (s->p_type == PT_DYNAMIC) {
			desc.linkage_ptr = offset_table_of(module, (const Elf64_Dyn *)start);
		} else if (s->p_type == PT_TLS) {
			desc.tls_size = s->p_memsz;
			desc.tls_start_addr = start;
		}
	}
	if (into)
		memcpy(into, &desc, size < sizeof desc ? size : sizeof desc);
}

/* glibc's handles are its link maps. */
static void *link_map_at(uint64_t address)
{
#ifdef DLFO_STRUCT_HAS_EH_DBASE
	struct dl_find_object found;
	return _dl_find_object((void *)address, &found) == 0 ? found.dlfo_link_map : NULL;
#else
	Dl_info unused;
	void *map = NULL;
	if (gate_hold_forks())
		dladdr1((void *)address, &unused, &map, RTLD_DL_LINKMAP);
	gate_release_forks();
	return map;
#endif
}

void *stx_module_at(unsigned long ip, struct load_module_desc *desc, size_t size)
{
	struct native_module module;
	uint64_t address = ip ? ip : _r_debug.r_ldbase;
	void *handle = module_find(address, &module) ? link_map_at(address) : NULL;
	if (handle)
		describe(&module, desc, size);
	return handle;
}

const char *stx_module_path(const struct load_module_desc *desc, size_t size)
{
	struct native_module module;
	if (!desc || size < sizeof desc->text_base || !module_find(desc->text_base, &module))
		return NULL;
	return module.text_base == desc->text_base ? module_path(&module) : NULL;
}

/* What is wanted of a module is copied under the loader's lock, since it may be unloaded after. */
struct search {
	int index;
	struct load_module_desc desc;
	void *handle;
	char name[PATH_MAX];
};

static int visit(struct dl_phdr_info *loaded, size_t size, void *data)
{
	struct search *search = data;
	struct native_module module;
	module_describe(loaded, &module);
	if (search->index == INDEX_OF_LOADER ? !module_is_loader(&module) : module_is_vdso(&module) || search->index-- > 0)
		return false;
	describe(&module, &search->desc, sizeof search->desc);
	search->handle = link_map_at(module.text_base);
	strncat(search->name, module.loaded_as, sizeof search->name - 1);
	return true;
}

/* dlsym faults on the link map of a library that dlopen has never been asked for. */
static void *prepare_handle(void *link_map, const char *name)
{
	library_opener *open_library = find_dlopen();
	if (!open_library)
		return link_map;
	void *handle = open_library(name, RTLD_LAZY | RTLD_NOLOAD);
	if (handle)
		dlclose(handle);
	return handle;
}

void *stx_module_numbered(int index, struct load_module_desc *desc, size_t size)
{
	if (index < INDEX_OF_PROGRAM)
		return NULL;
	struct search search = {.index = index == INDEX_OF_PROGRAM ? 0 : index};
	int saved_errno = errno;
	if (gate_hold_forks())
		dl_iterate_phdr(visit, &search);
	if (search.handle && *search.name)
		search.handle = prepare_handle(search.handle, search.name);
	gate_release_forks();
	errno = saved_errno;
	if (search.handle && desc)
		memcpy(desc, &search.desc, size < sizeof *desc ? size : sizeof *desc);
	return search.handle;
}
