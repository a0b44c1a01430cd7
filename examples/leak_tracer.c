/* A leak tracer: it wraps malloc, saves the IPs of each caller's stack, and at the end names the
 * stacks of the blocks that were not freed. A full one would wrap calloc and realloc the same way.
 *
 *	$ cc -g -o leak_tracer leak_tracer.c $(pkg-config --cflags --libs libuwx)
 *	$ ./leak_tracer
 *	...
 *	100 bytes leaked from
 *	  make_greeting at .../leak_tracer.c:...
 *	  main at .../leak_tracer.c:...
 *	...
 */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <st_ext.h>
#include <stdio.h>
#include <uwx.h>

extern void *__libc_malloc(size_t size);
extern void __libc_free(void *block);

enum { MAX_BLOCKS = 1024, MAX_DEPTH = 16 };

static struct record {
	void *block;
	size_t size;
	int depth;
	void *ips[MAX_DEPTH]; /* the first is in malloc itself */
} records[MAX_BLOCKS];

/* The lock guards the records. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_int tracing;

static struct record *find_record(const void *block)
{
	for (struct record *record = records; record < records + MAX_BLOCKS; record++)
		if (record->block == block)
			return record;
	return NULL;
}

__attribute__((noinline)) void *malloc(size_t size)
{
	void *block = __libc_malloc(size);
	if (!block || !tracing)
		return block;
	struct record made = {.block = block, .size = size};
	made.depth = stx_backtrace(made.ips, MAX_DEPTH);
	pthread_mutex_lock(&lock);
	struct record *record = find_record(NULL);
	if (record)
		*record = made;
	pthread_mutex_unlock(&lock);
	return block;
}

void free(void *block)
{
	if (block && tracing) {
		pthread_mutex_lock(&lock);
		struct record *record = find_record(block);
		if (record)
			record->block = NULL;
		pthread_mutex_unlock(&lock);
	}
	__libc_free(block);
}

static void print_call(struct uwx_env *env, struct uwx_symbol_cache **cache, void *return_address)
{
	Dl_info module;
	if (!dladdr(return_address, &module))
		return;
	/* One byte back is inside the call; the return address may belong to the next line. */
	uint64_t relip = (uint64_t)return_address - 1 - (uint64_t)module.dli_fbase;
	int inline_context = 0, line;
	do {
		char *inlined, *function, *file;
		if (uwx_find_source_info(env, cache, (char *)module.dli_fname, relip, relip, inline_context, &inlined,
					 &function, NULL, &file, &line, &inline_context) != UWX_OK) {
			fprintf(stderr, "  %s + %#" PRIx64 "\n", module.dli_fname, relip);
			return;
		}
		fprintf(stderr, "  %s at %s:%d\n", inlined ? inlined : function ? function : "??",
			file ? file : module.dli_fname, line);
	} while (inline_context);
}

static void report_leaks(void)
{
	tracing = 0;
	struct uwx_env *env = uwx_init();
	struct uwx_symbol_cache *cache = NULL;
	for (const struct record *record = records; record < records + MAX_BLOCKS; record++) {
		if (!record->block)
			continue;
		fprintf(stderr, "%zu bytes leaked from\n", record->size);
		for (int i = 1; i < record->depth; i++)
			print_call(env, &cache, record->ips[i]);
	}
	uwx_release_symbol_cache(env, cache);
	uwx_free(env);
}

/* The rest is a program with a leak. */

static char *make_greeting(const char *name)
{
	char *greeting = malloc(100);
	if (!greeting)
		abort();
	snprintf(greeting, 100, "hello, %s", name);
	return greeting;
}

int main(void)
{
	puts("tracing"); /* first, so that the stream's buffer is not taken for a leak */
	tracing = 1;
	char *greeting = make_greeting("freed");
	puts(greeting);
	free(greeting);
	puts(make_greeting("leaked"));
	report_leaks();
	return 0;
}
