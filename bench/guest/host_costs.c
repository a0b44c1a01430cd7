/* What the library adds to its host's fork and start: host_costs LIBRARY EMPTY_LIBRARY OBJECT
 *
 * Each figure is taken in a new child, and the kinds take turns, so that noise falls on all alike. */
#include <dlfcn.h>
#include <st.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { RUNS = 101, FORKS_PER_RUN = 11 };

static const char *library_path, *empty_path, *object_path;
static void *library;
static double *from_child;

static double microseconds(void)
{
	struct timespec time;
	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1e6 + time.tv_nsec / 1e3;
}

static int ascending(const void *a, const void *b) { return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b); }

static double median(double *times, int count)
{
	qsort(times, count, sizeof *times, ascending);
	return times[count / 2];
}

static void await(pid_t child)
{
	int status;
	if (waitpid(child, &status, 0) != child || status != 0)
		abort();
}

static double in_child(double (*measure)(void))
{
	pid_t child = fork();
	if (child == 0) {
		*from_child = measure();
		_exit(0);
	}
	await(child);
	return *from_child;
}

static double load(const char *path)
{
	double began = microseconds();
	if (!(library = dlopen(path, RTLD_NOW)))
		abort();
	return microseconds() - began;
}

static double call(void)
{
	double began = microseconds();
	st_object_type_t type;
	if (((__typeof__(st_object_type) *)dlsym(library, "st_object_type"))(object_path, &type) != 0)
		abort();
	return microseconds() - began;
}

static double forking(void)
{
	double times[FORKS_PER_RUN];
	for (int i = 0; i < FORKS_PER_RUN; i++) {
		double began = microseconds();
		pid_t child = fork();
		if (child == 0)
			_exit(0);
		times[i] = microseconds() - began;
		await(child);
	}
	return median(times, FORKS_PER_RUN);
}

/* Its runtime starts on another thread, and is ready when a call returns. */
static double loading_empty(void)
{
	double began = microseconds();
	load(empty_path);
	((void (*)(void))dlsym(library, "empty"))();
	return microseconds() - began;
}

static double loading(void) { return load(library_path); }
static double loading_deferred(void) { return setenv("ST_START", "deferred", 1), loading(); }
static double first_call(void) { return loading(), call(); }
static double childs_first_call(void) { return first_call(), in_child(call); }
static double fork_at_rest(void) { return loading(), forking(); }
static double fork_after_call(void) { return first_call(), forking(); }
static double fork_deferred(void) { return loading_deferred(), forking(); }

/* A row with a yardstick is compared with the last one that has none. */
static struct row {
	const char *name;
	double (*measure)(void);
	const char *yardstick;
	double times[RUNS];
} rows[] = {{.name = "fork without the library", forking},
	    {.name = "fork at rest, before any call", fork_at_rest, "a bare fork (target 1.5)"},
	    {.name = "fork at rest, after a call", fork_after_call, "a bare fork (target 1.5)"},
	    {.name = "fork with a deferred start", fork_deferred, "a bare fork"},
	    {.name = "dlopen of an empty Go library, until ready", loading_empty},
	    {.name = "dlopen, until ready", loading, "the empty library (target 1.25)"},
	    {.name = "dlopen with a deferred start", loading_deferred, "the empty library"},
	    {.name = "the first call", first_call},
	    {.name = "a child's first call", childs_first_call}};

int main(int argc, char **argv)
{
	if (argc != 4)
		return 2;
	library_path = argv[1];
	empty_path = argv[2];
	object_path = argv[3];
	from_child = mmap(NULL, sizeof *from_child, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	struct row *end = rows + sizeof rows / sizeof *rows;
	for (int run = 0; run < RUNS; run++)
		for (struct row *row = rows; row < end; row++)
			row->times[run] = in_child(row->measure);
	double baseline = 0;
	for (struct row *row = rows; row < end; row++) {
		double taken = median(row->times, RUNS);
		printf("%-44s median %5.0f us", row->name, taken);
		if (row->yardstick)
			printf(", %.2f times %s", taken / baseline, row->yardstick);
		else
			baseline = taken;
		printf("\n");
	}
	return 0;
}
