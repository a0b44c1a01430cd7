/* A file that is truncated, rewritten, replaced or deleted while it is open. */
#include <fcntl.h>
#include <sys/mman.h>

#include "guest_lookup.h"

static char *sample;
static size_t sample_size;

static char *fresh_copy(void)
{
	unlink(ST_FIXTURES "/changing");
	return write_file("changing", sample, sample_size);
}

static void truncate_it(const char *path) { require(truncate(path, 0), path); }
static void halve_it(const char *path) { require(truncate(path, sample_size / 2), path); }
static void delete_it(const char *path) { require(unlink(path), path); }

static void overwrite_it(const char *path)
{
	size_t size;
	char *other = read_file(ECOFF "program", &size);
	FILE *stream = fopen(path, "r+b");
	require(!stream || fwrite(other, size, 1, stream) != 1 || fclose(stream), path);
	free(other);
}

static void replace_it(const char *path)
{
	delete_it(path);
	write_file("changing", "text", 4);
}

static void test_change(void (*change)(const char *), bool keeps_answers)
{
	for (int is_warm = 0; is_warm <= 1; is_warm++) {
		char *path = fresh_copy();
		st_obj_t *obj = open_object(path);
		if (is_warm)
			SUCCEEDS(look_up(obj));
		/* Longer than a tick of the clock that stamps files. */
		usleep(20000);
		change(path);
		usleep(100);
		int statuses[] = {look_up(obj), look_up_in_batch(obj), stx_obj_prepare(obj)};
		for (int i = 0; i < 3; i++)
			CHECK(keeps_answers ? statuses[i] == 0 : statuses[i] != WRONG_ANSWER);
		SUCCEEDS(st_obj_close(obj));
	}
}

/* No look at the file can forestall these faults. */
static int shrinking;

static int shrink_and_grow(void)
{
	enum { WORTH_HELPERS = 128 << 10 };
	return ftruncate(shrinking, 0) || pwrite(shrinking, sample, sample_size, 0) < 0 || ftruncate(shrinking, WORTH_HELPERS);
}

static int read_shrinking_file(void)
{
	for (int i = 0; i < 1500; i++) {
		st_obj_t *obj;
		if (st_obj_open(&obj, ST_FIXTURES "/changing", ST_RDONLY) != 0)
			continue;
		stx_obj_prepare(obj);
		look_up(obj);
		look_up_in_batch(obj);
		if (st_obj_close(obj) != 0)
			return WRONG;
	}
	return open_look_up_close();
}

static void test_truncation_during_calls(void)
{
	shrinking = open(fresh_copy(), O_WRONLY);
	struct crew crew = {.work = shrink_and_grow, .size = 1};
	start_crew(&crew);
	SUCCEEDS(read_shrinking_file());
	CHECK_EQ(in_child(read_shrinking_file), RIGHT);
	CHECK_EQ(stop_crew(&crew), 0);
	close(shrinking);
}

static void *lost_image;

static int read_lost_image(void)
{
	unsigned short stamp;
	return st_mem_get_format_versions(lost_image, &stamp, &stamp) == 0 ? WRONG : open_look_up_close();
}

static int read_with_all_signals_blocked(void)
{
	sigset_t all;
	sigfillset(&all);
	return pthread_sigmask(SIG_SETMASK, &all, NULL) ?: read_lost_image();
}

/* So it is, too, on a thread whose first call was made in a signal handler. */
static int read_with_no_signal_stack(void)
{
	return read_lost_image() ?: sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL) ?: read_lost_image() ?: read_lost_image();
}

static void test_certain_fault(void)
{
	char *path = fresh_copy();
	int descriptor = open(path, O_RDONLY);
	lost_image = mmap(NULL, sample_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
	require(lost_image == MAP_FAILED || close(descriptor), path);
	truncate_it(path);
	SUCCEEDS(read_lost_image());
	CHECK_EQ(in_child(read_lost_image), RIGHT);
	CHECK_EQ(in_child(read_with_no_signal_stack), RIGHT);
	/* Only a thread's first call unblocks the faults, so the work must not be repeated. */
	struct crew once = {.work = read_with_all_signals_blocked, .size = 1, .stop = true};
	start_crew(&once);
	CHECK_EQ(stop_crew(&once), 0);
	munmap(lost_image, sample_size);
}

static void test_rebuilt_module(void)
{
	char *path = fresh_copy(), *name;
	st_obj_t *obj = open_object(path);
	st_addr_t address;
	SUCCEEDS(entry_address(obj, &address));
	struct uwx_env *env = uwx_init();
	struct uwx_symbol_cache *old = NULL, *new = NULL;
	GIVES_STR(uwx_find_symbol(env, &old, path, address, &name, NULL), name, "sample_entry");

	for (char *found; (found = memmem(sample, sample_size, "sample_entry", 12));)
		memcpy(found, "sample_later", 12);
	fresh_copy();
	GIVES_STR(uwx_find_symbol(env, &new, path, address, &name, NULL), name, "sample_later");
	GIVES_STR(uwx_find_symbol(env, &old, path, address, &name, NULL), name, "sample_entry");
	SUCCEEDS(look_up(obj));
	uwx_release_symbol_cache(env, old);
	uwx_release_symbol_cache(env, new);
	uwx_free(env);
	SUCCEEDS(st_obj_close(obj));
}

int main(void)
{
	sample = read_file(SUBJECT, &sample_size);
	test_change(delete_it, true);
	test_change(replace_it, true);
	test_change(truncate_it, false);
	test_change(halve_it, false);
	test_change(overwrite_it, false);
	test_truncation_during_calls();
	test_certain_fault();
	test_rebuilt_module();
	return check_summary();
}
