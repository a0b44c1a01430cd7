//go:build amd64 || arm64

#include "module.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

#include "bytes.h"

/* How much code goes into a module's identity, for the sake of those without a build ID. */
enum { IDENTITY_CODE_BYTES = 16384 };

static uint64_t auxiliary_value(unsigned long type)
{
	int saved_errno = errno;
	uint64_t value = getauxval(type);
	errno = saved_errno;
	return value;
}

static struct span span_of(const struct native_module *module, const Elf64_Phdr *segment)
{
	uint64_t start = module->bias + segment->p_vaddr;
	return (struct span){start, start + segment->p_memsz};
}

static const Elf64_Phdr *segment_at(const struct native_module *module, uint64_t address, uint64_t size)
{
	for (const Elf64_Phdr *s = module->segments; s < module->segments + module->segment_count; s++)
		if (s->p_type == PT_LOAD && (s->p_flags & PF_R) && span_holds(span_of(module, s), address, size))
			return s;
	return NULL;
}

bool module_holds(const struct native_module *module, uint64_t address) { return segment_at(module, address, 1); }

static bool is_mapped(const struct native_module *module, struct span span)
{
	return segment_at(module, span.start, span.end - span.start);
}

static void read_search_table(struct native_module *module, struct span header)
{
	if (!is_mapped(module, header))
		return;
	const Elf64_Phdr *segment = segment_at(module, cfi_read_header(header, &module->table), 1);
	if (segment)
		module->table.bounds = span_of(module, segment);
}

void module_describe(const struct dl_phdr_info *loaded, struct native_module *module)
{
	module->loaded_as = loaded->dlpi_name ? loaded->dlpi_name : "";
	module->segments = loaded->dlpi_phdr;
	module->segment_count = loaded->dlpi_phnum;
	module->bias = loaded->dlpi_addr;
	module->table = (struct cfi_table){0};
	module->identity = 0;
	for (const Elf64_Phdr *s = module->segments + module->segment_count; s-- > module->segments;) {
		if (s->p_type == PT_LOAD)
			module->text_base = span_of(module, s).start;
		else if (s->p_type == PT_GNU_EH_FRAME)
			read_search_table(module, span_of(module, s));
	}
}

static bool describe_if_holds(const struct dl_phdr_info *loaded, uint64_t address, struct native_module *module)
{
	module_describe(loaded, module);
	const Elf64_Phdr *segment = segment_at(module, address, 1);
	if (!segment)
		return false;
	module->code = span_of(module, segment);
	module->executable = segment->p_flags & PF_X;
	return true;
}

#ifdef DLFO_STRUCT_HAS_EH_DBASE

static const Elf64_Ehdr *elf_header_at(struct span *known, uint64_t address)
{
	char magic[SELFMAG];
	bool found = memory_read(known, address, magic, SELFMAG) && memcmp(magic, ELFMAG, SELFMAG) == 0;
	return found ? (const Elf64_Ehdr *)address : NULL;
}

bool module_find(uint64_t address, struct native_module *module)
{
	struct dl_find_object found;
	module->code = (struct span){0};
	if (_dl_find_object((void *)address, &found) != 0 || !found.dlfo_link_map)
		return false;
	const struct link_map *map = found.dlfo_link_map;
	struct dl_phdr_info loaded = {.dlpi_name = map->l_name, .dlpi_addr = map->l_addr};
	if (!map->l_name || !*map->l_name) {
		loaded.dlpi_phdr = (const Elf64_Phdr *)auxiliary_value(AT_PHDR);
		loaded.dlpi_phnum = auxiliary_value(AT_PHNUM);
		return describe_if_holds(&loaded, address, module);
	}
	/* If the kernel left gaps between the segments, what was found is only one of them. */
	struct span known = {(uint64_t)found.dlfo_map_start, (uint64_t)found.dlfo_map_start + sizeof(Elf64_Ehdr)};
	const Elf64_Ehdr *header = elf_header_at(&known, known.start);
	if (!header && !(header = elf_header_at(&known, map->l_addr)))
		return false;
	loaded.dlpi_phdr = (const Elf64_Phdr *)((const char *)header + header->e_phoff);
	loaded.dlpi_phnum = header->e_phnum;
	/* Tools that add program headers move them to the end of the file, which the loader copies. */
	Elf64_Phdr last;
	known.end = (known.start | 4095) + 1;
	return memory_read(&known, (uint64_t)&loaded.dlpi_phdr[loaded.dlpi_phnum - 1], &last, sizeof last) &&
	       describe_if_holds(&loaded, address, module);
}

#else

/* In the C library these keep a forked child from inheriting the loader's lock. A command lacks them. */
extern bool gate_hold_forks(void) __attribute__((weak));
extern void gate_release_forks(void) __attribute__((weak));

struct search {
	uint64_t address;
	struct native_module *module;
};

static int try_module(struct dl_phdr_info *loaded, size_t size, void *data)
{
	struct search *search = data;
	return describe_if_holds(loaded, search->address, search->module);
}

bool module_find(uint64_t address, struct native_module *module)
{
	module->code = (struct span){0};
	if (gate_hold_forks)
		gate_hold_forks();
	bool is_found = dl_iterate_phdr(try_module, &(struct search){address, module});
	if (gate_release_forks)
		gate_release_forks();
	return is_found;
}

#endif

uint64_t module_identity(struct native_module *module)
{
	if (module->identity)
		return module->identity;
	const Elf64_Phdr *end = module->segments + module->segment_count;
	uint64_t name = (uint64_t)module->loaded_as;
	uint64_t hash = hash_span(0, (struct span){name, name + strlen(module->loaded_as)});
	hash = hash_span(hash, (struct span){(uint64_t)module->segments, (uint64_t)end});
	for (const Elf64_Phdr *s = module->segments; s < end && *module->loaded_as; s++) {
		struct span span = span_of(module, s);
		if (s->p_memsz > IDENTITY_CODE_BYTES)
			span.end = span.start + IDENTITY_CODE_BYTES;
		if ((s->p_type == PT_NOTE || (s->p_flags & (PF_X | PF_W)) == PF_X) && is_mapped(module, span))
			hash = hash_span(hash, span);
	}
	return module->identity = hash | 1;
}

bool module_is_loader(const struct native_module *module) { return module->text_base == _r_debug.r_ldbase; }

bool module_is_vdso(const struct native_module *module)
{
	return module->text_base == auxiliary_value(AT_SYSINFO_EHDR);
}

/* The loader stands in its own list among the libraries that the program began with, and whatever is
 * loaded later goes at the end. So the list up to it never changes. */
static bool precedes_loader(const struct native_module *module)
{
	const struct link_map *map = _r_debug.r_map;
	while (_r_debug.r_ldbase && map && map->l_addr != _r_debug.r_ldbase && map->l_name != module->loaded_as)
		map = map->l_next;
	return _r_debug.r_ldbase && map && map->l_name == module->loaded_as;
}

bool module_is_permanent(const struct native_module *module)
{
	/* What this library is bound to stays loaded, as the library itself does. */
	return !*module->loaded_as || module_is_vdso(module) || module_holds(module, (uint64_t)getauxval) || precedes_loader(module);
}

/* The list is read without the loader's lock, and so with care. */
uint64_t module_data_by_name(const char *name)
{
	enum { MAX_MODULES = 1 << 16 };
	struct span known = {0};
	struct link_map map = {.l_next = _r_debug.r_map};
	for (int i = 0; i < MAX_MODULES && map.l_next && memory_read(&known, (uint64_t)map.l_next, &map, sizeof map); i++) {
		const char *unmatched = name;
		char letter = 0;
		for (uint64_t at = (uint64_t)map.l_name; memory_read(&known, at, &letter, 1) && letter; at++)
			unmatched = letter == '/' ? name : unmatched && *unmatched == letter ? unmatched + 1 : NULL;
		if (unmatched && !*unmatched)
			return (uint64_t)map.l_ld;
	}
	return 0;
}

static const char *program_path(void)
{
	static char path[PATH_MAX];
	static _Atomic(const char *) known;
	if (known)
		return known;
	/* Callers that race here store the same bytes. When the loader was run as the command, there is
	 * no AT_BASE and /proc/self/exe is the loader. */
	int saved_errno = errno;
	bool through_loader = !getauxval(AT_BASE) && _r_debug.r_ldbase;
	bool linked = !through_loader && readlink("/proc/self/exe", path, sizeof path - 1) > 0;
	const char *found = linked ? path : (const char *)getauxval(AT_EXECFN);
	errno = saved_errno;
	return known = found ? found : "";
}

const char *module_path(const struct native_module *module)
{
	return *module->loaded_as ? module->loaded_as : program_path();
}

void *address_in_program(const char *name, void *function)
{
	struct native_module program;
	if (!module_find(auxiliary_value(AT_PHDR), &program) || program.bias)
		return function;
	uint64_t tags[DT_JMPREL + 1] = {0};
	for (const Elf64_Phdr *s = program.segments; s < program.segments + program.segment_count; s++)
		for (const Elf64_Dyn *d = (const void *)s->p_vaddr; s->p_type == PT_DYNAMIC && d->d_tag != DT_NULL; d++)
			if (d->d_tag > 0 && d->d_tag <= DT_JMPREL)
				tags[d->d_tag] = d->d_un.d_val;
	const Elf64_Rela *stubs = (const Elf64_Rela *)tags[DT_JMPREL];
	for (uint64_t i = 0; i < tags[DT_PLTRELSZ] / sizeof *stubs; i++) {
		const Elf64_Sym *symbol = (const Elf64_Sym *)tags[DT_SYMTAB] + ELF64_R_SYM(stubs[i].r_info);
		if (symbol->st_shndx == SHN_UNDEF && symbol->st_value &&
		    strcmp((const char *)tags[DT_STRTAB] + symbol->st_name, name) == 0)
			return (void *)symbol->st_value;
	}
	return function;
}
