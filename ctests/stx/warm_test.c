/* The calls that C answers once the tables are built give what the batch call does, which is all Go:
 * also beside a close, with a cache that environments share, and in a forked child. */
#include <cmplrs/demangle_string.h>
#include <errno.h>
#include <pthread.h>
#include <st_ext.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <sys/wait.h>
#include <unistd.h>
#include <uwx.h>

#include "st_check.h"

#define BUILT "testdata/elf/built/"

enum { MOST_ADDRESSES = 4096, THREADS = 3 };

/* More than an environment remembers. */
static struct module {
	char *path;
	st_obj_t *reference;
	st_addr_t text, addresses[MOST_ADDRESSES];
	size_t count;
	stx_answer_t *answers;
} modules[] = {{.path = BUILT "gcc"},     {.path = BUILT "clang"},    {.path = BUILT "thumb"},
	       {.path = BUILT "lto-gcc"}, {.path = BUILT "gcc-dwo5"}, {.path = ECOFF "program"}};

enum { MODULES = sizeof modules / sizeof *modules };

static atomic_long wrong, right;
static atomic_bool done;

static void tally(bool holds) { holds ? right++ : wrong++; }

static bool same(const char *got, const char *want) { return got && want ? strcmp(got, want) == 0 : got == want; }

static void check_tally(void)
{
	CHECK_EQ(atomic_exchange(&wrong, 0), 0);
	CHECK(atomic_exchange(&right, 0) > 100);
}

static st_obj_t *open_mangled(const char *path)
{
	st_obj_t *obj;
	require(st_obj_open(&obj, path, ST_MANGLE_NAMES), path);
	return obj;
}

/* Keeps the addresses that have a line. */
static void load(struct module *m)
{
	st_proc_t first;
	st_addr_t start = 0;
	st_line_t line;
	m->reference = open_mangled(m->path);
	require(st_obj_text_start(m->reference, &m->text) || st_proc_sort(m->reference) ||
			st_proc_sorted_start(m->reference, &first) || st_proc_addr(m->reference, first, &start),
		m->path);
	for (st_addr_t address = start; address < start + MOST_ADDRESSES; address++)
		if (st_addr_to_line(m->reference, address, &line) == 0)
			m->addresses[m->count++] = address;
	require(stx_addrs_to_frames(m->reference, m->addresses, m->count, &m->answers), m->path);
}

static const stx_frame_t *frame_of(const struct module *m, size_t i, size_t level)
{
	const stx_answer_t *answer = STX_AT(stx_answer_t, m->answers, i);
	return level < answer->frame_count ? STX_AT(stx_frame_t, answer->frames, level) : NULL;
}

static const char *procedure_of(const struct module *m, size_t i)
{
	return frame_of(m, i, STX_AT(stx_answer_t, m->answers, i)->frame_count - 1)->raw_name;
}

static void ask_libst(st_obj_t *obj, const struct module *m)
{
	for (size_t i = 0; i < m->count; i++) {
		st_proc_t proc;
		st_file_t file;
		st_line_t line;
		char *name = NULL, *path = NULL;
		tally(st_addr_to_line(obj, m->addresses[i], &line) == 0 && line == (st_line_t)frame_of(m, i, 0)->line);
		tally(st_addr_to_file(obj, m->addresses[i], &file) == 0 && st_file_name(obj, file, &path) == 0 &&
		      same(path, frame_of(m, i, 0)->file));
		if (st_addr_to_proc(obj, m->addresses[i], &proc) == 0)
			st_proc_name(obj, proc, &name);
		tally(same(name, procedure_of(m, i)));
	}
}

static void ask_libuwx(struct uwx_env *env, struct uwx_symbol_cache **cache, const struct module *m, size_t i)
{
	uint64_t relip = m->addresses[i] - m->text, offset, symbol_offset;
	char *inlined, *function, *file, *symbol = NULL;
	int line, level = 0;
	uwx_find_symbol(env, cache, m->path, relip, &symbol, &symbol_offset);
	do {
		const stx_frame_t *want = frame_of(m, i, level), *outer = frame_of(m, i, level + 1);
		int status = uwx_find_source_info(env, cache, m->path, relip, relip, level, &inlined, &function, &offset, &file, &line, &level);
		tally(status == UWX_OK && line == (int)want->line && same(file, want->file) && !level == !outer &&
		      same(inlined, outer ? want->raw_name : NULL));
		/* One environment has one copy of each string. */
		tally(function == symbol && (!symbol || offset == symbol_offset));
	} while (level);
}

static void test_cold_and_warm_answers_agree(void)
{
	struct uwx_env *env = uwx_init();
	struct uwx_symbol_cache *cache = NULL;
	for (struct module *m = modules; m < modules + MODULES; m++) {
		st_obj_t *obj = open_mangled(m->path);
		for (int pass = 0; pass < 2; pass++) {
			ask_libst(obj, m);
			for (size_t i = 0; i < m->count; i++)
				ask_libuwx(env, &cache, m, i);
		}
		SUCCEEDS(st_obj_close(obj));
	}
	unsigned seed = 1;
	for (int i = 0; i < 5000; i++) {
		const struct module *m = &modules[rand_r(&seed) % MODULES];
		ask_libuwx(env, &cache, m, rand_r(&seed) % m->count);
		if (i % 1000 == 0)
			uwx_release_symbol_cache(env, cache), cache = NULL;
	}
	uwx_release_symbol_cache(env, cache);
	uwx_free(env);
	check_tally();
}

static void test_warm_handles_and_flags_are_checked(void)
{
	const struct module *m = &modules[0];
	st_obj_t *obj = open_mangled(m->path);
	st_proc_t proc;
	st_file_t file;
	st_line_t line;
	st_addr_t address;
	char *name;
	ask_libst(obj, m);
	SUCCEEDS(st_sym_value(obj, external(obj, "_Z5outeri"), &address));
	SUCCEEDS(st_addr_to_proc(obj, address, &proc));
	SUCCEEDS(st_addr_to_file(obj, address, &file));
	FAILS_WITH(st_proc_name(obj, file, &name), ST_E_PROC_RANGE, name, NULL);
	FAILS_WITH(st_file_name(obj, proc, &name), ST_E_FILE_RANGE, name, NULL);
	FAILS_WITH(st_proc_name(m->reference, proc, &name), ST_E_PROC_RANGE, name, NULL);
	GIVES_STR(st_proc_name(obj, proc, &name), name, "_Z5outeri");
	SUCCEEDS(st_set_mangled_name_flag(obj, MLD_SHOW_DEMANGLED_NAME));
	GIVES_STR(st_proc_name(obj, proc, &name), name, "outer");
	st_free_name(obj, name);
	SUCCEEDS(st_obj_close(obj));
	st_obj_t *successor = open_mangled(m->path);
	ask_libst(successor, m);
	FAILS_WITH(st_addr_to_line(obj, address, &line), ST_E_INVALID_OBJ, line, 0);
	SUCCEEDS(st_obj_close(successor));
	check_tally();
}

static void beside_threads(void *(*work)(void *), void *argument, void (*meanwhile)(void))
{
	pthread_t threads[THREADS];
	done = false;
	for (int i = 0; i < THREADS; i++)
		require(pthread_create(&threads[i], NULL, work, argument), "pthread_create");
	meanwhile();
	done = true;
	for (int i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);
	check_tally();
}

static _Atomic(st_obj_t *) shared;

static void *ask_lines(void *unused)
{
	for (size_t i = 0, answers = 0; !done || answers < 100; i = (i + 1) % modules[0].count) {
		st_line_t line;
		st_status_t status = st_addr_to_line(shared, modules[0].addresses[i], &line);
		if (status == 0 ? line != (st_line_t)frame_of(&modules[0], i, 0)->line : status != ST_E_INVALID_OBJ)
			wrong++;
		if (status == 0 && answers++ < 100)
			right++;
	}
	return unused;
}

static void replace_the_object(void)
{
	for (int round = 0; round < 100; round++) {
		st_obj_t *next = open_mangled(modules[0].path);
		require(stx_obj_prepare(next), "stx_obj_prepare");
		require(st_obj_close(atomic_exchange(&shared, next)), "st_obj_close");
	}
}

/* The other threads do not exist in the child, so that its close must not wait for them. */
static void fork_children(void)
{
	for (int round = 0; round < 10; round++) {
		pid_t child = fork();
		if (child == 0) {
			st_line_t line;
			st_addr_t address = modules[0].addresses[0];
			bool holds = st_addr_to_line(shared, address, &line) == 0 && line == (st_line_t)frame_of(&modules[0], 0, 0)->line;
			st_status_t closed = st_obj_close(shared);
			_exit(!holds || (closed == 0 ? st_addr_to_line(shared, address, &line) != ST_E_INVALID_OBJ : closed != ENOTRECOVERABLE));
		}
		int status;
		tally(waitpid(child, &status, 0) == child && status == 0);
	}
}

static void *ask_chains_of_one_cache(void *cache)
{
	struct uwx_env *env = uwx_init();
	for (size_t i = 0; i < 20000; i++)
		ask_libuwx(env, cache, &modules[0], i % 16 * 7 % modules[0].count);
	uwx_free(env);
	return NULL;
}

static void do_nothing(void) {}

static void test_threads(void)
{
	shared = open_mangled(modules[0].path);
	beside_threads(ask_lines, NULL, replace_the_object);
	beside_threads(ask_lines, NULL, fork_children);
	SUCCEEDS(st_obj_close(shared));

	struct uwx_env *env = uwx_init();
	struct uwx_symbol_cache *cache = NULL;
	ask_libuwx(env, &cache, &modules[0], 0);
	beside_threads(ask_chains_of_one_cache, &cache, do_nothing);
	uwx_release_symbol_cache(env, cache);
	uwx_free(env);
}

int main(void)
{
	for (struct module *m = modules; m < modules + MODULES; m++)
		load(m);
	test_cold_and_warm_answers_agree();
	test_warm_handles_and_flags_are_checked();
	test_threads();
	for (struct module *m = modules; m < modules + MODULES; m++) {
		stx_free(m->answers);
		SUCCEEDS(st_obj_close(m->reference));
	}
	return check_summary();
}
