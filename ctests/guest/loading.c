/* What loading and using the library leaves of the host's state. This program is not linked with it:
 * each test runs in a child that loads it afresh. */
#include <fcntl.h>
#include <pthread.h>
#include <sys/resource.h>

#include "guest_dlopen.h"

/* The figure in docs/process-safety.md */
enum { LEAST_ADDRESS_SPACE_MB = 1500 };

static char *own_path;

enum { LOW_FILE_LIMIT = 200 };

static void lower_file_limit(void)
{
	struct rlimit limit;
	getrlimit(RLIMIT_NOFILE, &limit);
	limit.rlim_cur = LOW_FILE_LIMIT;
	CHECK_EQ(setrlimit(RLIMIT_NOFILE, &limit), 0);
}

static int files_are_untouched(void)
{
	lower_file_limit();
	int descriptors = count_descriptors();
	void *library = load_libst();
	CHECK_EQ(sysconf(_SC_OPEN_MAX), LOW_FILE_LIMIT);
	use(library, ENOUGH_TO_COLLECT);
	st_obj_t *obj;
	CHECK_EQ(FUNCTION(library, st_obj_open)(&obj, SUBJECT, ST_RDONLY), 0);
	CHECK_EQ(sysconf(_SC_OPEN_MAX), LOW_FILE_LIMIT);
	CHECK_EQ(count_descriptors(), descriptors);
	return checks_outcome();
}

static int load_repeatedly(void)
{
	void *library = load_libst();
	use(library, 1);
	void *first = FUNCTION(library, st_obj_open);
	for (int i = 0; i < 100; i++) {
		CHECK_EQ(dlclose(library), 0);
		library = load(i % 2 ? LIBRARY_DIRECTORY "/libst.so" : LIBRARY_DIRECTORY "/libuwx.so");
		use(library, 1);
	}
	void *other = load(LIBRARY_DIRECTORY "/libuwx.so");
	CHECK(other == library && FUNCTION(other, st_obj_open) == first);
	return checks_outcome();
}

static int fork_straight_after_loading(void)
{
	load_libst();
	return in_child(load_and_use);
}

/* Each of these would end the process, or print, or start a collector, if Go saw it. */
static char *const go_settings[] = {"GOMEMLIMIT=nonsense", "GODEBUG=gctrace=1,inittrace=1,asyncpreemptoff=0", "GOGC=1",
				    "GOMAXPROCS=100000000", NULL};

static int run_with_go_settings(void)
{
	lower_file_limit();
	char preload[] = "LD_PRELOAD=" LIBRARY_DIRECTORY "/libst.so";
	char *environment[] = {go_settings[0], go_settings[1], go_settings[2], go_settings[3], preload, NULL};
#ifdef __SANITIZE_ADDRESS__ /* whose own library must be loaded first */
	environment[4] = NULL;
#endif
	execve(own_path, (char *[]){own_path, "again", NULL}, environment);
	return WRONG;
}

static int check_go_settings(void)
{
	CHECK_EQ(sysconf(_SC_OPEN_MAX), LOW_FILE_LIMIT);
	int complaints = dup(STDERR_FILENO), printed = fileno(tmpfile());
	dup2(printed, STDERR_FILENO);
	load_and_use();
	dup2(complaints, STDERR_FILENO);
	CHECK_EQ(lseek(printed, 0, SEEK_END), 0);
	for (int i = 0; go_settings[i]; i++)
		CHECK_STR(environ[i], go_settings[i]);
	return checks_outcome();
}

static int fit_in_address_space(void)
{
#ifndef __SANITIZE_ADDRESS__
	rlim_t most = (rlim_t)LEAST_ADDRESS_SPACE_MB << 20;
	CHECK_EQ(setrlimit(RLIMIT_AS, &(struct rlimit){most, most}), 0);
#endif
	return load_and_use();
}

/* A fork takes time for each of these. With the runtime left to itself, loading takes 17. */
static int take_few_page_tables(void)
{
	enum { MOST_TABLES = 12 };
	long before = memory_figure("VmPTE");
	load_libst();
	long taken = (memory_figure("VmPTE") - before) * 1024 / getpagesize();
	printf("%ld page tables, ", taken);
	fflush(stdout);
#ifndef __SANITIZE_ADDRESS__ /* whose shadow memory takes its own */
	CHECK(taken <= MOST_TABLES);
#endif
	return checks_outcome();
}

static void *handlers_library;

static void call_from_fork_handler(void)
{
	st_obj_t *obj;
	CHECK_EQ(FUNCTION(handlers_library, st_obj_open)(&obj, SUBJECT, ST_RDONLY), EDEADLK);
}

static int use_after_handlers(void)
{
	use(handlers_library, 1);
	return checks_outcome();
}

static int refuse_earlier_fork_handlers(void)
{
	pthread_atfork(call_from_fork_handler, call_from_fork_handler, call_from_fork_handler);
	handlers_library = load_libst();
	return in_child(use_after_handlers) ?: use_after_handlers() ?: in_child(use_after_handlers) ?: use_after_handlers();
}

int main(int argc, char **argv)
{
	if (argc > 1)
		return check_go_settings();
	own_path = argv[0];
	CHECK_EQ(in_child(files_are_untouched), RIGHT);
	CHECK_EQ(in_child(load_repeatedly), RIGHT);
	CHECK_EQ(in_child(fork_straight_after_loading), RIGHT);
	CHECK_EQ(in_child(take_few_page_tables), RIGHT);
	CHECK_EQ(in_child(refuse_earlier_fork_handlers), RIGHT);
	CHECK_EQ(in_child(run_with_go_settings), RIGHT);
	CHECK_EQ(in_child(fit_in_address_space), RIGHT);
	return check_summary();
}
