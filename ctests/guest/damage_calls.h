/* Every family of calls that reads a file, made on one whose right answers nobody knows. The includer
 * defines CALL, which makes a call and gives its status. */
#ifndef CTESTS_GUEST_DAMAGE_CALLS_H
#define CTESTS_GUEST_DAMAGE_CALLS_H

#include <fcntl.h>
#include <st_ext.h>
#include <stdlib.h>
#include <uwx.h>

#include "../../examples/ia64_image.h"

enum { MOST_ITEMS = 120, MOST_ADDRESSES = 64, MOST_FRAMES = 40 };

#define WALK(start, next) \
	for (int left = CALL(start) == 0 ? MOST_ITEMS : 0; left > 0; left = CALL(next) == 0 ? left - 1 : 0)

/* Outputs that nothing looks at */
static unsigned long any_long;
static unsigned int any_count;
static int any_int;
static st_bool_t any_truth;
static st_line_t any_line;
static char any_buffer[256];

/* What the library hands out is read, so that a bad pointer or length shows. */
static volatile unsigned long bytes_sum;

static void read_bytes(const void *bytes, size_t length)
{
	for (size_t i = 0; i < length; i++)
		bytes_sum += ((const unsigned char *)bytes)[i];
}

static void read_string(const char *text) { bytes_sum += text ? strlen(text) : 0; }

struct addresses {
	st_addr_t list[MOST_ADDRESSES];
	size_t count;
};

static void note_address(struct addresses *addresses, st_addr_t address)
{
	addresses->list[addresses->count < MOST_ADDRESSES ? addresses->count++ : address % MOST_ADDRESSES] = address;
}

static void ask_facts(st_obj_t *obj, struct addresses *addresses)
{
	char *text, **names;
	st_addr_t start;
	FILHDR *header;
	const unsigned char *id;
	size_t count;
	CALL(st_is_obj_shared(obj, &any_truth));
	CALL(st_is_obj_call_shared(obj, &any_truth));
	CALL(st_is_obj_stripped(obj, &any_truth));
	if (CALL(st_obj_soname(obj, &text)) == 0)
		read_string(text);
	if (CALL(st_obj_rpath(obj, &text)) == 0)
		read_string(text);
	for (int left = CALL(st_obj_libnames(obj, &names, &any_int)) == 0 ? any_int : 0; left > 0; left--)
		read_string(names[left - 1]);
	if (CALL(st_obj_filehdr(obj, &header)) == 0)
		read_bytes(header, sizeof *header);
	if (CALL(stx_obj_build_id(obj, &id, &count)) == 0)
		read_bytes(id, count);
	if (CALL(st_obj_text_start(obj, &start)) == 0 && CALL(st_obj_text_size(obj, &any_long)) == 0)
		note_address(addresses, start + any_long / 2);
	if (CALL(st_obj_data_start(obj, &start)) == 0 && CALL(st_obj_data_size(obj, &any_long)) == 0)
		note_address(addresses, start + 8);
	if (CALL(st_obj_bss_start(obj, &start)) == 0 && CALL(st_obj_bss_size(obj, &any_long)) == 0)
		note_address(addresses, start);
	if (CALL(stx_section_range(obj, ".text", &start, &any_long)) == 0)
		for (int part = 0; part < 8; part++)
			note_address(addresses, start + any_long / 8 * part);
	if (CALL(stx_offset_to_addr(obj, 0x100, &start)) == 0 && CALL(st_obj_mem_addr(obj, start, &start)) == 0)
		read_bytes((void *)start, 1);
	st_dynscn_t entry;
	CALL(st_dyn_count(obj, &any_count));
	CALL(st_dyn_find_tag(obj, 1, &entry));
	WALK(st_dyn_start(obj, &entry), st_dyn_next(obj, entry, &entry)) {
		CALL(st_dyn_tag(obj, entry, &any_count));
		CALL(st_dyn_value(obj, entry, &any_long));
		if (CALL(st_dyn_addr(obj, entry, &start)) == 0)
			read_bytes((void *)start, 1);
	}
}

static void ask_symbols(st_obj_t *obj, struct addresses *addresses)
{
	st_sym_t sym, other;
	char *name;
	CALL(st_obj_sym_count(obj, &any_count));
	WALK(st_obj_sym_start(obj, &sym), st_obj_sym_next(obj, sym, &sym)) {
		if (CALL(st_sym_name(obj, sym, &name)) == 0) {
			CALL(st_external_name_sym(obj, name, &other));
			st_free_name(obj, name);
		}
		if (CALL(st_sym_value(obj, sym, &any_long)) == 0 && left % 8 == 0)
			note_address(addresses, any_long);
		CALL(st_sym_name_copy(obj, sym, any_buffer, 16, &any_int));
		CALL(st_sym_type(obj, sym, &any_count));
		CALL(st_sym_class(obj, sym, &any_count));
		CALL(st_sym_size(obj, sym, &any_long));
		CALL(st_is_sym_weak(obj, sym, &any_truth));
		CALL(st_sym_to_file(obj, sym, &other));
		CALL(st_sym_to_outer_scope_sym(obj, sym, &other));
		CALL(st_end_sym(obj, sym, &other));
		CALL(st_proc_end_sym(obj, sym, &other));
	}
}

static void ask_procedures(st_obj_t *obj, struct addresses *addresses)
{
	st_proc_t proc;
	st_sym_t sym;
	st_pp_t part;
	char *name;
	WALK(st_obj_proc_start(obj, &proc), st_obj_proc_next(obj, proc, &proc)) {
		if (CALL(st_proc_addr(obj, proc, &any_long)) == 0)
			note_address(addresses, any_long + left % 5 * 4);
		if (CALL(st_proc_name(obj, proc, &name)) == 0) {
			read_string(name);
			st_free_name(obj, name);
		}
		CALL(st_proc_sym(obj, proc, &sym));
		CALL(st_proc_to_file(obj, proc, &any_long));
		CALL(st_is_alternate_entry(obj, proc, &any_truth));
		CALL(st_proc_start_line(obj, proc, &any_line));
		CALL(st_proc_end_line(obj, proc, &any_line));
		CALL(st_outer_proc_end_line(obj, proc, &any_line));
		CALL(st_frame_offset_to_sym(obj, proc, left % 8 * -8, &sym, &any_int));
		CALL(st_obj_proc_has_ppod(obj, proc, &any_truth));
		CALL(st_obj_proc_pp(obj, proc, &part));
	}
	WALK(st_proc_sorted_start(obj, &proc), st_proc_sorted_next(obj, proc, &proc)) {
	}
}

static void ask_files(st_obj_t *obj)
{
	st_file_t file;
	st_proc_t proc;
	st_addr_t *found;
	size_t count;
	char *name;
	WALK(st_obj_file_start(obj, &file), st_obj_file_next(obj, file, &file)) {
		CALL(st_lang_str(obj, file, any_buffer, sizeof any_buffer));
		CALL(st_is_file_locally_stripped(obj, file, &any_truth));
		CALL(st_file_sym_start(obj, file, &any_long));
		CALL(st_file_proc_count(obj, file, &any_count));
		any_line = 1;
		WALK(st_file_proc_start(obj, file, &proc), st_file_proc_next(obj, file, proc, &proc))
			CALL(st_proc_start_line(obj, proc, &any_line));
		if (CALL(st_file_name(obj, file, &name)) == 0 && CALL(stx_line_to_addrs(obj, name, any_line, &found, &count)) == 0) {
			read_bytes(found, count * sizeof *found);
			stx_free(found);
		}
	}
}

static void read_answers(stx_answer_t *answers, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		const stx_answer_t *answer = STX_AT(stx_answer_t, answers, i);
		CALL(answer->reason);
		for (size_t level = 0; level < answer->frame_count; level++) {
			const stx_frame_t *frame = STX_AT(stx_frame_t, answer->frames, level);
			read_string(frame->function);
			read_string(frame->raw_name);
			read_string(frame->file);
		}
	}
	stx_free(answers);
}

static void ask_addresses(st_obj_t *obj, const struct addresses *addresses)
{
	stx_answer_t *answers;
	st_sym_t sym;
	for (const st_addr_t *address = addresses->list; address < addresses->list + addresses->count; address++) {
		CALL(st_addr_to_line(obj, *address, &any_line));
		CALL(st_addr_to_file(obj, *address, &any_long));
		CALL(st_addr_to_proc(obj, *address, &any_long));
		CALL(st_addr_to_sym(obj, *address, &sym, &any_int));
		CALL(st_data_addr_to_sym(obj, *address, &sym, &any_int));
		if (CALL(stx_addr_to_frames(obj, *address, &answers)) == 0)
			read_answers(answers, 1);
	}
	if (CALL(stx_addrs_to_frames(obj, addresses->list, addresses->count, &answers)) == 0)
		read_answers(answers, addresses->count);
}

static void ask_tagged_sections(st_obj_t *obj)
{
	st_cmscn_t section;
	st_cm_sscn_t subsection;
	st_pt_t table;
	st_pp_t part;
	st_ppod_t entry;
	void *data, *procs, *options;
	long size;
	if (CALL(st_obj_cm_setup(obj, &section)) == 0) {
		WALK(st_cm_start(section, &subsection), st_cm_next(section, subsection, &subsection))
			if (CALL(st_cm_data(section, subsection, &any_count, &data)) == 0)
				read_bytes(data, any_count);
		CALL(st_cm_print(section, 1));
		if (CALL(st_cm_layout(section, &data, &size)) == 0)
			free(data);
		CALL(st_cm_cleanup(section));
	}
	if (CALL(st_obj_pt_setup(obj, &table)) != 0)
		return;
	WALK(st_pt_start(table, &part), st_pt_next(table, part, &part)) {
		WALK(st_pp_start(part, &entry), st_pp_next(part, entry, &entry))
			if (CALL(st_ppod_data(part, entry, &any_count, &data)) == 0)
				read_bytes(data, any_count);
		CALL(st_pp_print(part));
	}
	if (CALL(st_pt_layout(table, &data, &any_long, &procs, &any_long, &options, &any_long)) == 0) {
		free(data);
		free(procs);
		free(options);
	}
	CALL(st_pt_cleanup(table));
}

static void ask_libuwx(char *path, st_addr_t text_start, const struct addresses *addresses)
{
	struct uwx_env *env = uwx_init();
	struct uwx_symbol_cache *cache = NULL;
	char *inlined, *function, *file;
	uint64_t offset;
	for (size_t i = 0; i < addresses->count; i += 3) {
		uint64_t relip = addresses->list[i] - text_start;
		CALL(uwx_find_symbol(env, &cache, path, relip, &function, &offset));
		for (int level = 0, left = MOST_FRAMES; left > 0; left = level ? left - 1 : 0) {
			CALL(uwx_find_source_info(env, &cache, path, relip, relip, level, &inlined, &function, &offset, &file,
						  &any_int, &level));
			read_string(inlined);
			read_string(function);
			read_string(file);
		}
	}
	uwx_release_symbol_cache(env, cache);
	uwx_free(env);
}

/* Every word of the target's stacks and registers is an address in its code. */
static int copy_from_image(int request, char *destination, uint64_t address, int length, intptr_t token)
{
	const struct image *image = (const struct image *)token;
	if (request == UWX_COPYIN_UINFO)
		return image_copyin(image, destination, address, length);
	uint64_t word = image->text_base + address * 22 % (image->text_size | 1), words[] = {word, word};
	memcpy(destination, words, length);
	return length;
}

static int look_up_in_image(int request, uint64_t ip, intptr_t token, uint64_t **vector)
{
	return request == UWX_LKUP_LOOKUP ? image_lookup((const struct image *)token, ip, *vector) : UWX_LKUP_NOTFOUND;
}

static void unwind_itanium(const char *path, const struct addresses *addresses)
{
	struct image image;
	if (image_open(&image, path) == NULL) {
		struct uwx_env *env = uwx_init();
		uint64_t value[2];
		uwx_set_remote(env, image.big_endian);
		uwx_register_callbacks(env, (intptr_t)&image, copy_from_image, look_up_in_image);
		for (size_t i = 0; i < addresses->count; i++) {
			uwx_init_context(env, (addresses->list[i] & ~15) + i % 4 * 16 + i % 3, 0x10000, 0x20000, 0x60e);
			for (int left = MOST_FRAMES; left > 0 && CALL(uwx_step(env)) == UWX_OK; left--) {
				CALL(uwx_get_reg(env, UWX_REG_GR(4), value));
				CALL(uwx_get_spill_loc(env, UWX_REG_RP, value));
			}
		}
		uwx_free(env);
	}
	if (image.file)
		munmap((void *)image.file, image.file_size);
}

/* Which comes first decides whether a table is made for one lookup or for a walk. */
static void ask_object(st_obj_t *obj, struct addresses *addresses, bool prepare_first)
{
	stx_debug_file_t *files;
	size_t count;
	if (prepare_first)
		CALL(stx_obj_prepare(obj));
	ask_facts(obj, addresses);
	ask_addresses(obj, addresses);
	ask_procedures(obj, addresses);
	ask_symbols(obj, addresses);
	ask_files(obj);
	ask_addresses(obj, addresses);
	ask_tagged_sections(obj);
	if (CALL(stx_obj_debug_files(obj, &files, &count)) == 0)
		stx_free(files);
}

/* Reports whether the file could be opened. */
static bool ask_everything(char *path, bool prepare_first)
{
	st_object_type_t type;
	unsigned short stamp;
	char *text;
	CALL(st_object_type(path, &type));
	CALL(st_get_format_versions(path, &stamp, &stamp));
	if (CALL(st_get_version_byname(path, "cc", &any_long, &text)) == 0)
		free(text);

	st_obj_t *obj;
	st_bool_t is_archive;
	struct addresses addresses = {0};
	st_addr_t text_start = 0;
	bool is_open = CALL(st_obj_open(&obj, path, ST_RDONLY | ST_FORCE)) == 0;
	if (is_open) {
		if (CALL(st_is_obj_archive(obj, &is_archive)) == 0 && is_archive) {
			for (int left = MOST_ITEMS, status = 0; left > 0 && status != ST_E_ARCHIVE_END; left--)
				if ((status = CALL(st_ar_member_next(obj))) == 0)
					ask_object(obj, &addresses, prepare_first);
		} else {
			ask_object(obj, &addresses, prepare_first);
			CALL(st_obj_text_start(obj, &text_start));
		}
		CALL(st_obj_close(obj));
	}
	ask_libuwx(path, text_start, &addresses);
	unwind_itanium(path, &addresses);
	return is_open;
}

#endif
