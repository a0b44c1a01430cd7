/* Damages copies of the objects in a directory, and makes every family of calls on each.
 *
 *	damage DIRECTORY FIRST COUNT
 *
 * The files are changed in place. A case's damage depends only on its number and the files. It fails
 * if it crashes, hangs, runs out of memory, has a call take a second, or makes the library recover
 * from a panic; the damaged file is then left beside the directory. */
#include <ftw.h>
#include <limits.h>
#include <st_ext.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "guest_check.h"

enum { MOST_FIXTURES = 2000, CASES_PER_CHILD = 500, SPARE_MEMORY_MB = 512, HANG_SECONDS = 60 };

/* Shared with the child, so that it tells how far a dead one came. */
static struct progress {
	long number, opened;
	const char *call;
	double slowest;
} *progress;

static double call_began, case_began;

static double processor_seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

static void begin_call(const char *call)
{
	progress->call = call;
	call_began = seconds_now();
}

static int end_call(int status)
{
	double taken = seconds_now() - call_began;
	if (taken > progress->slowest) {
		/* On a busy machine most of that may have been spent waiting. */
		double used = processor_seconds() - case_began;
		taken = taken < used ? taken : used;
		progress->slowest = taken > progress->slowest ? taken : progress->slowest;
	}
	if (taken > 1 || status == ST_E_CHUNK_INTERNAL) {
		fprintf(stderr, "status %d after %.2f s\n", status, taken);
		_exit(WRONG);
	}
	return status;
}

#define CALL(call) (begin_call(#call), end_call(call))
#include "damage_calls.h"

static struct fixture {
	char *path;
	char *user; /* the object for which this is a debug file, or NULL */
	unsigned char *bytes;
	size_t size;
} fixtures[MOST_FIXTURES];
static int fixture_count;

static int note_fixture(const char *path, const struct stat *status, int kind)
{
	st_obj_t *obj;
	if (kind != FTW_F || st_obj_open(&obj, path, ST_RDONLY | ST_FORCE) != 0)
		return 0;
	st_obj_close(obj);
	struct fixture *fixture = &fixtures[fixture_count++];
	*fixture = (struct fixture){.path = realpath(path, NULL), .bytes = malloc(status->st_size), .size = status->st_size};
	FILE *stream = fopen(path, "rb");
	return fread(fixture->bytes, fixture->size, 1, stream) != 1 || fclose(stream) || fixture_count == MOST_FIXTURES;
}

static int by_path(const void *a, const void *b) { return strcmp(((struct fixture *)a)->path, ((struct fixture *)b)->path); }

static void note_debug_files(char *user)
{
	st_obj_t *obj;
	stx_debug_file_t *files = NULL;
	size_t count = 0;
	char path[PATH_MAX];
	st_obj_open(&obj, user, ST_RDONLY | ST_FORCE);
	stx_obj_prepare(obj);
	stx_obj_debug_files(obj, &files, &count);
	for (size_t i = 0; i < count; i++) {
		struct fixture key = {.path = realpath(STX_AT(stx_debug_file_t, files, i)->path, path)};
		struct fixture *used = key.path ? bsearch(&key, fixtures, fixture_count, sizeof key, by_path) : NULL;
		if (used && used->path != user)
			used->user = user;
	}
	stx_free(files);
	st_obj_close(obj);
}

static uint64_t random_state;

static uint64_t random_below(uint64_t limit)
{
	uint64_t mixed = random_state += 0x9e3779b97f4a7c15;
	mixed = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93;
	mixed = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93;
	return (mixed ^ mixed >> 32) % limit;
}

/* Much of a small object is padding, where damage does nothing. */
static size_t random_place(const unsigned char *bytes, size_t size)
{
	size_t place = random_below(size);
	for (int tries = 0; tries < 20 && bytes[place] == 0; tries++)
		place = random_below(size);
	return random_below(4) ? place : (place + random_below(16)) % size;
}

static size_t damage_once(unsigned char *bytes, size_t size)
{
	const uint64_t extremes[] = {0, 1, 0x7f, 0x80, 0xff, 0x7fff, 0xffff, 0x7fffffff, 0x80000000, 0xfffffff0, 0xffffffff,
				     INT64_MAX, UINT64_MAX - 7, UINT64_MAX, size, size - 1};
	size_t place = random_place(bytes, size), room = size - place, width = 1 << random_below(4);
	switch (random_below(20)) {
	case 0:
		return place + 1;
	case 1:
		memset(bytes + place, random_below(2) ? 0xff : 0x80, random_below(room < 64 ? room : 64));
		break;
	case 2 ... 3: {
		size_t from = random_below(size), most = size - (from > place ? from : place);
		memmove(bytes + place, bytes + from, random_below(most < 64 ? most : 64));
		break;
	}
	case 4 ... 8:
		memcpy(bytes + place, &extremes[random_below(sizeof extremes / sizeof *extremes)], width < room ? width : room);
		break;
	case 9 ... 12:
		bytes[place] ^= 1 << random_below(8);
		break;
	case 13 ... 15:
		bytes[place] += random_below(9) - 4;
		break;
	default:
		bytes[place] = random_below(256);
	}
	return size;
}

static void store(const char *path, const unsigned char *bytes, size_t size)
{
	int descriptor = open(path, O_WRONLY | O_CREAT, 0644);
	if (write(descriptor, bytes, size) != (ssize_t)size || ftruncate(descriptor, size) != 0 || close(descriptor) != 0) {
		perror(path);
		exit(1);
	}
}

static struct fixture *fixture_for(long number) { return &fixtures[number % fixture_count]; }

static void store_damaged(long number, const char *path)
{
	struct fixture *fixture = fixture_for(number);
	size_t size = fixture->size;
	unsigned char *bytes = memcpy(malloc(size), fixture->bytes, size);
	random_state = number * 0x2545f4914f6cdd1d;
	for (int left = 1 << random_below(5); left > 0; left--)
		size = damage_once(bytes, size);
	store(path, bytes, size);
	free(bytes);
}

static void restore(struct fixture *fixture) { store(fixture->path, fixture->bytes, fixture->size); }

static int run_cases(long end)
{
#ifndef __SANITIZE_ADDRESS__
	rlim_t most = (memory_figure("VmData") << 10) + ((rlim_t)SPARE_MEMORY_MB << 20);
	setrlimit(RLIMIT_DATA, &(struct rlimit){most, most});
#endif
	if (!freopen("/dev/null", "w", stdout))
		return WRONG;
	for (; progress->number < end; progress->number++) {
		struct fixture *fixture = fixture_for(progress->number);
		store_damaged(progress->number, fixture->path);
		alarm(HANG_SECONDS);
		case_began = processor_seconds();
		progress->opened += ask_everything(fixture->path, random_below(2));
		if (fixture->user)
			ask_everything(fixture->user, random_below(2));
		restore(fixture);
	}
	return RIGHT;
}

static void report(const char *directory, int outcome)
{
	char kept[PATH_MAX];
	snprintf(kept, sizeof kept, "%s.%ld", directory, progress->number);
	store_damaged(progress->number, kept);
	fprintf(stderr, "case %ld, of %s: outcome %d in %s; kept as %s\n", progress->number,
		fixture_for(progress->number)->path, outcome, progress->call, kept);
}

int main(int argc, char **argv)
{
	if (argc != 4 || ftw(argv[1], note_fixture, 16) != 0 || fixture_count == 0) {
		fprintf(stderr, "usage: %s DIRECTORY FIRST COUNT, with up to %d objects in DIRECTORY\n", argv[0], MOST_FIXTURES);
		return 2;
	}
	qsort(fixtures, fixture_count, sizeof *fixtures, by_path);
	for (int i = 0; i < fixture_count; i++)
		note_debug_files(fixtures[i].path);

	progress = mmap(NULL, sizeof *progress, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	progress->number = atol(argv[2]);
	long count = atol(argv[3]), end = progress->number + count;
	while (progress->number < end) {
		pid_t child = fork();
		if (child == 0)
			_exit(run_cases(progress->number + CASES_PER_CHILD < end ? progress->number + CASES_PER_CHILD : end));
		int outcome = outcome_within(child, CASES_PER_CHILD * HANG_SECONDS);
		if (!CHECK_EQ(outcome, RIGHT)) {
			report(argv[1], outcome);
			restore(fixture_for(progress->number++));
		}
	}
	/* Damage that every open refused would test nothing. */
	CHECK(progress->opened > count / 2);
	printf("%ld copies of %d files, %ld opened, slowest call %.0f ms; ", count, fixture_count, progress->opened,
	       progress->slowest * 1000);
	return check_summary();
}
