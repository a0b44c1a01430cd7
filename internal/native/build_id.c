//go:build amd64 || arm64

/* Telling quickly whether the library at an address is the build that was there before. */
#include <dlfcn.h>

#include "bytes.h"
#include "module.h"

#ifdef DLFO_STRUCT_HAS_EH_DBASE

/* A build is a hash, with the offset of the ID in its low bits. Only the first page of whatever is
 * loaded there is sure to be readable. */
enum { FIRST_PAGE = 4096 };

static uint64_t build_at(uint64_t address, uint64_t offset, uint64_t *id_address)
{
	struct dl_find_object found;
	if (_dl_find_object((void *)address, &found) != 0)
		return 0;
	uint64_t start = (uint64_t)found.dlfo_map_start, id = *id_address = start + offset;
	uint64_t hash = hash_span(start + ((uint64_t)found.dlfo_eh_frame << 24), (struct span){id, id + sizeof(uint64_t)});
	return (hash & -(uint64_t)FIRST_PAGE) | offset;
}

/* Returns the address of the ID, or 0. One that is shorter than a word is a number that someone chose. */
static uint64_t find_id(struct span notes)
{
	while (span_holds(notes, notes.start, sizeof(Elf64_Nhdr))) {
		const Elf64_Nhdr *note = (const Elf64_Nhdr *)notes.start;
		uint64_t contents = notes.start + sizeof *note + ((note->n_namesz + 3ul) & -4ul);
		if (note->n_type == NT_GNU_BUILD_ID && note->n_namesz == sizeof ELF_NOTE_GNU && note->n_descsz >= sizeof(uint64_t))
			return span_holds(notes, contents, note->n_descsz) ? contents : 0;
		notes.start = contents + ((note->n_descsz + 3ul) & -4ul);
	}
	return 0;
}

uint64_t module_build(const struct native_module *module)
{
	struct span first_page = {module->text_base, module->text_base + FIRST_PAGE};
	for (const Elf64_Phdr *s = module->segments; s < module->segments + module->segment_count; s++) {
		uint64_t start = module->bias + s->p_vaddr, id, read_at = 0;
		if (s->p_type != PT_NOTE || module->text_base % FIRST_PAGE || !span_holds(first_page, start, s->p_memsz) ||
		    !(id = find_id((struct span){start, start + s->p_memsz})))
			continue;
		uint64_t build = build_at(module->code.start, id - module->text_base, &read_at);
		return read_at == id ? build : 0;
	}
	return 0;
}

bool module_has_build(uint64_t address, uint64_t build) { return build_at(address, build % FIRST_PAGE, &(uint64_t){0}) == build; }

#else

uint64_t module_build(const struct native_module *module) { return 0; }
bool module_has_build(uint64_t address, uint64_t build) { return false; }

#endif
