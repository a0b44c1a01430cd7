/* The extensions, on this program and on a stripped copy of it. */
#define _GNU_SOURCE
#include <errno.h>
#include <limits.h>
#include <link.h>
#include <signal.h>
#include <st_ext.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "check.h"
#include "probe.h"

static uintptr_t bias;
static const ElfW(Phdr) * segments;
static int segment_count;
static st_addr_t call;
static int in_data = 1;
static char in_bss[1 << 16];

static int note_program(struct dl_phdr_info *info, size_t size, void *unused)
{
	(void)size, (void)unused;
	bias = info->dlpi_addr, segments = info->dlpi_phdr, segment_count = info->dlpi_phnum;
	return 1;
}

static void check_probe(const stx_answer_t *answer)
{
	const char *names[] = {"probe_inner", "probe_middle", "probe_outer"};
	int lines[] = {probe.inner_line, probe.middle_line, probe.outer_line};
	CHECK_EQ(answer->size, sizeof(stx_answer_t));
	CHECK_EQ(answer->reason, 0);
	if (!CHECK_EQ(answer->frame_count, 3))
		return;
	for (size_t i = 0; i < 3; i++) {
		const stx_frame_t *frame = STX_AT(stx_frame_t, answer->frames, i);
		CHECK_EQ(frame->size, sizeof(stx_frame_t));
		CHECK_STR(frame->function, names[i]);
		CHECK_STR(frame->raw_name, names[i]);
		CHECK_SUFFIX(frame->file, "/ctests/support/probe.h");
		CHECK_EQ(frame->line, lines[i]);
	}
	CHECK_EQ(STX_AT(stx_frame_t, answer->frames, 2)->column, sizeof "__attribute__((noinline)) void probe_outer(void) { ");
}

static void test_frames(st_obj_t *obj)
{
	stx_answer_t *answer;
	if (CHECK_EQ(stx_addr_to_frames(obj, call, &answer), 0))
		check_probe(answer);
	CHECK_EQ(stx_free(answer), 0);
	CHECK_EQ(stx_free(answer), EINVAL);
	CHECK_EQ(stx_free(NULL), 0);
	CHECK_EQ(stx_addr_to_frames(obj, (st_addr_t)-1, &answer), ST_E_TEXT_ADDR);
	CHECK(!answer);
	CHECK_EQ(stx_addr_to_frames(obj, call, NULL), ST_E_NULL_ARGUMENT);

	/* The start-up code has a symbol and no lines. */
	extern char _start[];
	if (CHECK_EQ(stx_addr_to_frames(obj, (uintptr_t)_start - bias, &answer), 0)) {
		CHECK_EQ(answer->reason, ST_E_NO_LINES);
		CHECK_STR(answer->frames->function, "_start");
		CHECK_STR(answer->frames->file, NULL);
	}
	stx_free(answer);
}

void mangled(int) __asm__("_ZN5space4workEi");
void mangled(int value) { in_data = value; }

static void test_names_follow_the_flags(st_obj_t *obj)
{
	struct {
		unsigned flags;
		const char *name;
	} forms[] = {{0x08, "space::work"}, {0x0a, "space::work(int)"}, {0x01, "_ZN5space4workEi"}, {0x08, "space::work"}};
	for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
		stx_answer_t *answer;
		CHECK_EQ(st_set_mangled_name_flag(obj, forms[i].flags), 0);
		if (CHECK_EQ(stx_addr_to_frames(obj, (uintptr_t)mangled - bias, &answer), 0)) {
			CHECK_STR(answer->frames->function, forms[i].name);
			CHECK_STR(answer->frames->raw_name, "_ZN5space4workEi");
		}
		stx_free(answer);
	}
}

static void test_batch_keeps_order_past_misses(st_obj_t *obj)
{
	enum { COUNT = 20000 };
	static st_addr_t addresses[COUNT];
	stx_answer_t *answers;
	st_addr_t text;
	unsigned long size;
	CHECK_EQ(stx_section_range(obj, ".text", &text, &size), 0);
	for (size_t i = 0; i < COUNT; i++)
		addresses[i] = i % 7 == 0 ? (st_addr_t)-i : text + i * 7919 % size;
	addresses[COUNT - 1] = call;
	if (!CHECK_EQ(stx_addrs_to_frames(obj, addresses, COUNT, &answers), 0))
		return;
	size_t wrong = 0;
	for (size_t i = 0; i < COUNT; i++) {
		const stx_answer_t *answer = STX_AT(stx_answer_t, answers, i);
		st_line_t line;
		wrong += answer->reason != st_addr_to_line(obj, addresses[i], &line) ||
			 (answer->frame_count ? answer->frames->line : 0) != (unsigned)line;
	}
	CHECK_EQ(wrong, 0);
	CHECK_EQ(STX_AT(stx_answer_t, answers, 7)->reason, ST_E_TEXT_ADDR);
	CHECK_EQ(STX_AT(stx_answer_t, answers, 7)->frame_count, 0);
	check_probe(STX_AT(stx_answer_t, answers, COUNT - 1));
	CHECK_EQ(stx_free(answers), 0);
	CHECK_EQ(stx_addrs_to_frames(obj, NULL, 0, &answers), 0);
	CHECK(!answers);
	CHECK_EQ(stx_addrs_to_frames(obj, NULL, 1, &answers), ST_E_NULL_ARGUMENT);
	CHECK_EQ(stx_addrs_to_frames(obj, addresses, (size_t)-1, &answers), E2BIG);
	CHECK_EQ(stx_addrs_to_frames(obj, (st_addr_t *)8192, 1, &answers), ST_E_OBJECT_INVALID);
}

static void test_line_to_addresses(st_obj_t *obj)
{
	st_addr_t *addresses, entry = (uintptr_t)probe_outer - bias;
	size_t count;
	if (CHECK_EQ(stx_line_to_addrs(obj, "ctests/support/probe.h", probe.inner_line, &addresses, &count), 0))
		CHECK(count > 0 && addresses[0] >= entry && addresses[0] <= call);
	CHECK_EQ(stx_free(addresses), 0);
	CHECK_EQ(stx_line_to_addrs(obj, "probe.h", 1, &addresses, &count), ST_E_LINE_ADDR);
	CHECK_EQ(stx_line_to_addrs(obj, "robe.h", probe.inner_line, &addresses, &count), ST_E_FILE_RANGE);
	CHECK(!addresses && count == 0);
}

static void test_offsets_and_sections(st_obj_t *obj)
{
	st_addr_t address;
	unsigned long size;
	for (int i = 0; i < segment_count; i++) {
		if (segments[i].p_type == PT_LOAD) {
			CHECK_EQ(stx_offset_to_addr(obj, segments[i].p_offset + 5, &address), 0);
			CHECK_EQ(address, segments[i].p_vaddr + 5);
		} else if (segments[i].p_type == PT_DYNAMIC) {
			CHECK_EQ(stx_section_range(obj, ".dynamic", &address, &size), 0);
			CHECK(address == segments[i].p_vaddr && size == segments[i].p_memsz);
		}
	}
	CHECK_EQ(stx_offset_to_addr(obj, 1UL << 40, &address), ST_E_INVALID_ADDR);
	CHECK_EQ(stx_section_range(obj, ".absent", &address, &size), ST_E_SECTION_NAME);
	CHECK(address == 0 && size == 0);
}

static void test_runtime_addresses(const char *program)
{
	const void *places[] = {(void *)probe.call, "a constant", &in_data, in_bss, in_bss + sizeof in_bss - 1};
	char path[PATH_MAX], on_stack;
	st_addr_t address;
	pid_t child = fork();
	if (child == 0)
		_exit(pause());
	for (size_t i = 0; i < 2 * sizeof places / sizeof *places; i++) {
		CHECK_EQ(stx_runtime_to_addr(i % 2 ? child : 0, (uintptr_t)places[i / 2], &address, path, sizeof path), 0);
		CHECK_EQ(address, (uintptr_t)places[i / 2] - bias);
		CHECK_STR(path, program);
	}
	CHECK(kill(child, SIGKILL) == 0 && waitpid(child, NULL, 0) == child);
	CHECK_EQ(stx_runtime_to_addr(child, probe.call, &address, path, sizeof path), ESRCH);
	CHECK_EQ(stx_runtime_to_addr(0, (uintptr_t)&on_stack, &address, path, sizeof path), ST_E_ADDR_OBJ);
	CHECK_EQ(stx_runtime_to_addr(0, probe.call, &address, path, 3), ERANGE);
	CHECK(address == 0 && path[0] == '\0');
}

static void test_build_id(st_obj_t *obj)
{
	const unsigned char *id;
	size_t length;
	st_obj_t *old;
	if (CHECK_EQ(stx_obj_build_id(obj, &id, &length), 0))
		CHECK(length == 5 && memcmp(id, "\x01\x23\x00\x67\x89", 5) == 0);
	CHECK_EQ(st_obj_open(&old, "testdata/ecoff/program", 0), 0);
	CHECK_EQ(stx_obj_build_id(old, &id, &length), ST_E_INVALID_TAG);
	CHECK(!id && length == 0);
	st_obj_close(old);
}

/* Reports whether the stripped copy gets its lines, and checks that it says from where. */
static int finds_debug_file(void)
{
	st_obj_t *obj;
	st_line_t line;
	stx_debug_file_t *files;
	size_t count;
	CHECK_EQ(st_obj_open(&obj, STX_FIXTURES "/stripped", 0), 0);
	int found = st_addr_to_line(obj, call, &line) == 0 && line == probe.inner_line;
	if (CHECK_EQ(stx_obj_debug_files(obj, &files, &count), 0) && CHECK(count > 0)) {
		const stx_debug_file_t *last = STX_AT(stx_debug_file_t, files, count - 1);
		CHECK_EQ(last->role, STX_ROLE_DEBUG);
		CHECK_EQ(last->outcome, found ? STX_FILE_USED : STX_FILE_MISSING);
		CHECK_STR(last->path, found ? STX_FIXTURES "/.build-id/01/23006789.debug" : "/usr/lib/debug/.build-id/01/23006789.debug");
	}
	CHECK_EQ(st_obj_close(obj), 0);
	CHECK_EQ(stx_free(files), 0);
	return found;
}

static void test_debug_path(void)
{
	unsetenv("ST_DEBUG_PATH");
	CHECK(!finds_debug_file());
	CHECK_EQ(stx_set_debug_path("/no/such/place::" STX_FIXTURES), 0);
	CHECK(finds_debug_file());
	CHECK_EQ(stx_set_debug_path(NULL), 0);
	CHECK(!finds_debug_file());
	setenv("ST_DEBUG_PATH", STX_FIXTURES, 1);
	CHECK(finds_debug_file());
}

static void test_closed_object(st_obj_t *obj)
{
	stx_answer_t *answer;
	stx_debug_file_t *files;
	size_t count;
	CHECK_EQ(st_obj_close(obj), 0);
	CHECK_EQ(stx_obj_prepare(obj), ST_E_INVALID_OBJ);
	CHECK_EQ(stx_addrs_to_frames(obj, &call, 1, &answer), ST_E_INVALID_OBJ);
	CHECK_EQ(stx_obj_debug_files(obj, &files, &count), ST_E_INVALID_OBJ);
	CHECK(!answer && !files && count == 0);
}

int main(void)
{
	char program[PATH_MAX];
	st_obj_t *obj;
	probe_outer();
	dl_iterate_phdr(note_program, NULL);
	call = probe.call - bias;
	if (!CHECK(realpath("/proc/self/exe", program)) || !CHECK_EQ(st_obj_open(&obj, program, 0), 0))
		return check_summary();
	test_batch_keeps_order_past_misses(obj);
	CHECK_EQ(stx_obj_prepare(obj), 0);
	test_frames(obj);
	test_names_follow_the_flags(obj);
	test_line_to_addresses(obj);
	test_offsets_and_sections(obj);
	test_runtime_addresses(program);
	test_build_id(obj);
	test_debug_path();
	test_closed_object(obj);
	return check_summary();
}
