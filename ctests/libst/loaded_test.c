/* Segments, addresses and the dynamic section of a library, against what the dynamic loader makes of it. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <link.h>

#include "st_check.h"

static st_obj_t *obj;
static void *library;
static struct link_map *map;

static st_addr_t address_of(const char *name) { return (st_addr_t)dlsym(library, name) - map->l_addr; }

static void test_kinds(const char *path, st_bool_t shared, st_bool_t call_shared, st_bool_t stripped)
{
	st_obj_t *other = open_object(path);
	st_bool_t flag;
	GIVES(st_is_obj_shared(other, &flag), flag, shared);
	GIVES(st_is_obj_call_shared(other, &flag), flag, call_shared);
	GIVES(st_is_obj_stripped(other, &flag), flag, stripped);
	st_obj_close(other);
}

static void test_names(void)
{
	char *text, **names, **again, *absolute = realpath(LIBRARY, NULL);
	int count;
	FILHDR *header;
	GIVES_STR(st_obj_name(obj, &text), text, LIBRARY);
	SUCCEEDS(st_obj_path(obj, &text));
	CHECK(text[0] == '/');
	CHECK_STR(text = realpath(text, NULL), absolute);
	free(text);
	free(absolute);
	GIVES_STR(st_obj_soname(obj, &text), text, "libsample.so.3");
	GIVES_STR(st_obj_rpath(obj, &text), text, "/opt/one:/opt/two");
	if (GIVES(st_obj_libnames(obj, &names, &count), count, 2)) {
		CHECK_STR(names[0], "libm.so.6");
		CHECK_STR(names[1], "libc.so.6");
		CHECK_STR(names[2], NULL);
	}
	GIVES(st_obj_libnames(obj, &again, &count), again, names);
	FAILS_WITH(st_obj_filehdr(obj, &header), ST_E_OBJECT_TYPE, header, NULL);

	st_obj_t *program = open_object(PROGRAM), *relocatable = open_object(SAMPLE_OBJECT);
	st_dynscn_t entry;
	GIVES(st_obj_soname(program, &text), text, NULL);
	GIVES(st_obj_rpath(program, &text), text, NULL);
	FAILS_WITH(st_obj_soname(relocatable, &text), ST_E_NONSHARED, text, NULL);
	FAILS_WITH(st_obj_rpath(relocatable, &text), ST_E_NONSHARED, text, NULL);
	FAILS_WITH(st_obj_libnames(relocatable, &names, &count), ST_E_NONSHARED, count, 0);
	FAILS_WITH(st_dyn_start(relocatable, &entry), ST_E_NONSHARED, entry, NONE);
	st_obj_close(program);
	st_obj_close(relocatable);
}

static int check_segments(struct dl_phdr_info *module, size_t size, void *unused)
{
	(void)size, (void)unused;
	if (module->dlpi_addr != map->l_addr)
		return 0;
	unsigned long value, text_end = 0;
	for (const ElfW(Phdr) *segment = module->dlpi_phdr;; segment++) {
		if (segment->p_type != PT_LOAD)
			continue;
		if (!(segment->p_flags & PF_W)) {
			text_end = segment->p_vaddr + segment->p_memsz;
			continue;
		}
		GIVES(st_obj_text_start(obj, &value), value, 0);
		GIVES(st_obj_text_size(obj, &value), value, text_end);
		GIVES(st_obj_data_start(obj, &value), value, segment->p_vaddr);
		GIVES(st_obj_data_size(obj, &value), value, segment->p_filesz);
		GIVES(st_obj_bss_start(obj, &value), value, segment->p_vaddr + segment->p_filesz);
		GIVES(st_obj_bss_size(obj, &value), value, segment->p_memsz - segment->p_filesz);
		return 1;
	}
}

static void test_memory(void)
{
	st_addr_t place;
	if (SUCCEEDS(st_obj_mem_addr(obj, address_of("sample_banner") + 5, &place)))
		CHECK_STR((char *)place, "only");
	if (SUCCEEDS(st_obj_mem_addr(obj, address_of("sample_counter"), &place)))
		CHECK_EQ(*(int *)place, 0x1234);
	FAILS_WITH(st_obj_mem_addr(obj, address_of("sample_table"), &place), ST_E_INVALID_ADDR, place, 0);
	FAILS_WITH(st_obj_mem_addr(obj, NONE, &place), ST_E_INVALID_ADDR, place, 0);
}

static void test_source_positions(void)
{
	void (*call_site)(void **) = (void (*)(void **))dlsym(library, "sample_call_site");
	void *returned_to;
	call_site(&returned_to);
	st_addr_t site = (st_addr_t)returned_to - 1 - map->l_addr, addr;
	st_line_t line;
	st_proc_t proc;
	st_file_t file;
	GIVES(st_addr_to_line(obj, site, &line), line, 402);
	GIVES(st_addr_to_proc(obj, site, &proc), proc, procedure(obj, "sample_call_site"));
	GIVES(st_addr_to_file(obj, site, &file), file, file_of(obj, "sample_entry"));
	GIVES(st_proc_addr(obj, proc, &addr), addr, address_of("sample_call_site"));

	char *name;
	SUCCEEDS(st_proc_addr(obj, procedure(obj, "in_header"), &addr));
	GIVES(st_addr_to_line(obj, addr, &line), line, 50);
	SUCCEEDS(st_addr_to_file(obj, addr, &file));
	SUCCEEDS(st_file_name(obj, file, &name));
	CHECK_SUFFIX(name, "testdata/st/sample.h");

	const st_addr_t outside[] = {address_of("sample_counter"), 1UL << 40, NONE};
	for (size_t i = 0; i < sizeof outside / sizeof *outside; i++) {
		FAILS_WITH(st_addr_to_line(obj, outside[i], &line), ST_E_TEXT_ADDR, line, 0);
		FAILS_WITH(st_addr_to_proc(obj, outside[i], &proc), ST_E_TEXT_ADDR, proc, NONE);
		FAILS_WITH(st_addr_to_file(obj, outside[i], &file), ST_E_TEXT_ADDR, file, NONE);
	}
	FAILS(st_addr_to_proc(obj, 0, &proc), ST_E_ADDR_PROC);
	FAILS(st_addr_to_proc(obj, address_of("sample_banner"), &proc), ST_E_SECTIONS_DIFFER);
}

static void test_symbols_at_addresses(void)
{
	st_addr_t table = address_of("sample_table"), banner = address_of("sample_banner");
	st_sym_t sym, want = external(obj, "sample_table");
	unsigned long value;
	int offset;
	GIVES(st_sym_value(obj, want, &value), value, table);
	GIVES(st_data_addr_to_sym(obj, table + 24, &sym, &offset), sym, want);
	CHECK_EQ(offset, 24);
	GIVES(st_addr_to_sym(obj, table + 9, &sym, &offset), sym, want);
	CHECK_EQ(offset, 9);

	want = external(obj, "sample_banner");
	GIVES(st_text_addr_to_sym(obj, banner + 2, &offset, &sym), sym, want);
	CHECK_EQ(offset, 2);
	GIVES(st_text_addr_to_sym(obj, banner + 3, &sym, &offset), sym, want);
	CHECK_EQ(offset, 3);
	st_status_t (*exported)(st_obj_t *, st_addr_t, int *, st_sym_t *) = st_text_addr_to_sym;
	GIVES(exported(obj, banner + 4, &offset, &sym), offset, 4);
	GIVES(st_addr_to_sym(obj, address_of("sample_entry") + 1, &sym, &offset), sym, external(obj, "sample_entry"));

	FAILS_WITH(st_data_addr_to_sym(obj, banner, &sym, &offset), ST_E_DATA_ADDR, sym, NONE);
	FAILS_WITH(st_text_addr_to_sym(obj, table, &offset, &sym), ST_E_TEXT_ADDR, offset, 0);
	FAILS_WITH(st_addr_to_sym(obj, NONE, &sym, &offset), ST_E_INVALID_ADDR, sym, NONE);
}

static void test_dynamic_section(void)
{
	st_dynscn_t entry;
	unsigned int tag, count, seen = 0;
	st_status_t status = 0;
	SUCCEEDS(st_dyn_start(obj, &entry));
	for (; map->l_ld[seen].d_tag != DT_NULL; seen++) {
		SUCCEEDS(status);
		GIVES(st_dyn_tag(obj, entry, &tag), tag, map->l_ld[seen].d_tag);
		status = st_dyn_next(obj, entry, &entry);
	}
	CHECK(status == ST_E_DYN_RANGE && entry == NONE);
	GIVES(st_dyn_count(obj, &count), count, seen);

	st_dynscn_t soname, strings;
	unsigned long offset;
	st_addr_t place;
	SUCCEEDS(st_dyn_find_tag(obj, DT_SONAME, &soname));
	SUCCEEDS(st_dyn_find_tag(obj, DT_STRTAB, &strings));
	SUCCEEDS(st_dyn_next(obj, soname, &entry));
	if (SUCCEEDS(st_dyn_value(obj, soname, &offset)) && SUCCEEDS(st_dyn_addr(obj, strings, &place)))
		CHECK_STR((char *)place + offset, "libsample.so.3");
	FAILS_WITH(st_dyn_addr(obj, soname, &place), ST_E_DYN_NOT_ADDRESS, place, 0);
	FAILS_WITH(st_dyn_find_tag(obj, DT_NULL, &entry), ST_E_INVALID_TAG, entry, NONE);
	FAILS_WITH(st_dyn_tag(obj, soname + seen, &tag), ST_E_INVALID_DYN, tag, 0);
	FAILS_WITH(st_dyn_value(obj, external(obj, "sample_entry"), &offset), ST_E_INVALID_DYN, offset, 0);
	FAILS_WITH(st_dyn_next(obj, NONE, &entry), ST_E_INVALID_DYN, entry, NONE);
}

int main(void)
{
	obj = open_object(LIBRARY);
	library = dlopen(LIBRARY, RTLD_LAZY);
	require(!library || dlinfo(library, RTLD_DI_LINKMAP, &map), "dlopen");
	test_kinds(LIBRARY, True, False, False);
	test_kinds(PROGRAM, False, True, False);
	test_kinds(SAMPLE_OBJECT, False, False, False);
	test_kinds(STRIPPED, False, False, True);
	test_names();
	CHECK(dl_iterate_phdr(check_segments, NULL));
	test_memory();
	test_source_positions();
	test_symbols_at_addresses();
	test_dynamic_section();
	st_obj_close(obj);
	return check_summary();
}
