/* uwx_find_symbol, uwx_find_source_info and their cache, on this program and the C library. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <unistd.h>
#include <uwx.h>

#include "check.h"
#include "probe.h"

static char program[] = "/proc/self/exe";
static uint64_t call, entry;

struct found {
	char *inlined, *function, *file;
	uint64_t offset;
	int line, context;
};

static int find(struct uwx_env *env, struct uwx_symbol_cache **cache, char *module, uint64_t relip, int context, struct found *f)
{
	*f = (struct found){program, program, program, 7, 7, 7};
	return uwx_find_source_info(env, cache, module, relip, relip, context, &f->inlined, &f->function, &f->offset, &f->file,
				    &f->line, &f->context);
}

static void check_cleared(const struct found *f) { CHECK(!f->inlined && !f->function && !f->file && !f->offset && !f->line && !f->context); }

/* Returns the first status that is not UWX_OK. */
static int check_chain(struct uwx_env *env, struct uwx_symbol_cache **cache)
{
	const char *inlined[] = {"probe_inner", "probe_middle", NULL};
	int lines[] = {probe.inner_line, probe.middle_line, probe.outer_line};
	struct found f = {0};
	for (int level = 0; level < 3; level++) {
		int status = find(env, cache, program, call, f.context, &f);
		if (status != UWX_OK) {
			check_cleared(&f);
			return status;
		}
		CHECK_STR(f.inlined, inlined[level]);
		CHECK_STR(f.function, "probe_outer");
		CHECK_EQ(f.offset, call - entry);
		CHECK_SUFFIX(f.file, "/ctests/support/probe.h");
		CHECK_EQ(f.line, lines[level]);
		CHECK_EQ(f.context != 0, level < 2);
	}
	return UWX_OK;
}

static void test_one_cache_serves_both_calls_and_many_modules(struct uwx_env *env)
{
	struct uwx_symbol_cache *cache = NULL;
	Dl_info libc;
	char *ours, *theirs, *again;
	uint64_t offset;
	void *div_address = dlsym(RTLD_NEXT, "div");
	CHECK(dladdr(div_address, &libc));
	CHECK_EQ(uwx_find_symbol(env, &cache, program, call, &ours, &offset), UWX_OK);
	CHECK_EQ(offset, call - entry);
	struct uwx_symbol_cache *first = cache;
	CHECK_EQ(uwx_find_symbol(env, &cache, (char *)libc.dli_fname, (char *)div_address - (char *)libc.dli_fbase, &theirs, &offset), UWX_OK);
	CHECK_EQ(offset, 0);
	CHECK_EQ(check_chain(env, &cache), UWX_OK);
	CHECK(cache && cache == first);
	uwx_release_symbol_cache(env, cache);
	CHECK_STR(ours, "probe_outer");
	CHECK_STR(theirs, "div");
	CHECK_EQ(uwx_find_symbol(env, NULL, program, call, &again, NULL), UWX_OK);
	CHECK(again == ours); /* so asking for ever takes no more memory */
}

static void test_later_levels_belong_to_their_own_question(struct uwx_env *env)
{
	struct uwx_symbol_cache *cache = NULL;
	struct found f;
	char module[sizeof program], *function;
	int context;
	strcpy(module, program);
	CHECK_EQ(uwx_find_source_info(env, &cache, module, call, call, 0, NULL, NULL, NULL, NULL, NULL, &context), UWX_OK);
	CHECK_EQ(uwx_find_source_info(env, &cache, module, call, call, context, NULL, &function, NULL, NULL, NULL, NULL), UWX_OK);
	CHECK_STR(function, "probe_outer");

	CHECK_EQ(find(env, &cache, module, call, 0, &f), UWX_OK);
	CHECK_EQ(find(env, &cache, module, (uint64_t)1 << 40, context, &f), UWX_ERR_NOSYM);
	module[1] = '?';
	CHECK_EQ(find(env, &cache, module, call, context, &f), UWX_ERR_NOSYM);
	uwx_release_symbol_cache(env, cache);
	CHECK_EQ(find(env, &cache, program, call, context, &f), UWX_ERR_NOSYM);
}

static void test_any_output_may_be_null(struct uwx_env *env)
{
	int line = 0;
	CHECK_EQ(uwx_find_symbol(env, NULL, program, call, NULL, NULL), UWX_OK);
	CHECK_EQ(uwx_find_source_info(env, NULL, program, call, call, 0, NULL, NULL, NULL, NULL, NULL, NULL), UWX_OK);
	CHECK_EQ(uwx_find_source_info(env, NULL, program, call, entry, 0, NULL, NULL, NULL, NULL, &line, NULL), UWX_OK);
	CHECK_EQ(line, probe.inner_line);
}

static void test_hint_claims_the_address_just_past_a_function(struct uwx_env *env)
{
	struct uwx_symbol_cache *cache = NULL;
	char *name;
	uint64_t end = entry, offset;
	while (uwx_find_symbol(env, &cache, program, end, &name, &offset) == UWX_OK && strcmp(name, "probe_outer") == 0)
		end++;
	CHECK(end > call);
	CHECK_EQ(uwx_find_source_info(env, &cache, program, end, entry, 0, NULL, &name, &offset, NULL, NULL, NULL), UWX_OK);
	CHECK_STR(name, "probe_outer");
	CHECK_EQ(offset, end - entry);
	uwx_release_symbol_cache(env, cache);
}

static void test_failures(struct uwx_env *env)
{
	struct uwx_symbol_cache *cache = NULL, *made_up = (struct uwx_symbol_cache *)8, *foreign = (struct uwx_symbol_cache *)env;
	char *unreadable[] = {"/no/such/file", "/", "/dev/null", "Makefile", "", NULL}, *name = program;
	struct found f;
	for (size_t i = 0; i < sizeof unreadable / sizeof *unreadable; i++) {
		CHECK_EQ(uwx_find_symbol(env, &cache, unreadable[i], call, &name, NULL), UWX_ERR_NOSYM);
		CHECK_EQ(find(env, &cache, unreadable[i], call, 0, &f), UWX_ERR_NOSYM);
		check_cleared(&f);
	}
	CHECK_EQ(uwx_find_symbol(env, &cache, program, (uint64_t)1 << 40, &name, NULL), UWX_ERR_NOSYM);
	CHECK(name == program);
	CHECK_EQ(find(env, &cache, program, (uint64_t)1 << 40, 0, &f), UWX_ERR_NOSYM);
	CHECK_EQ(find(env, &cache, program, call, 99, &f), UWX_ERR_NOSYM);
	CHECK_EQ(find(env, &cache, program, call, -1, &f), UWX_ERR_NOSYM);
	CHECK_EQ(find(NULL, &cache, program, call, 0, &f), UWX_ERR_NOENV);
	CHECK_EQ(uwx_find_symbol(NULL, &cache, program, call, &name, NULL), UWX_ERR_NOENV);
	CHECK_EQ(find(env, &made_up, program, call, 0, &f), UWX_ERR_NOSYM);
	CHECK_EQ(find(env, &foreign, program, call, 0, &f), UWX_ERR_NOSYM);
	uwx_release_symbol_cache(env, made_up);
	uwx_release_symbol_cache(env, foreign);
	uwx_release_symbol_cache(env, NULL);
	CHECK_EQ(check_chain(env, &cache), UWX_OK);
	uwx_release_symbol_cache(env, cache);
	CHECK_EQ(find(env, &cache, program, call, 0, &f), UWX_ERR_NOSYM);
	uwx_release_symbol_cache(env, cache);
}

static struct {
	char *start;
	size_t size;
} blocks[256];
static int allocations, live_blocks, failing_allocation;

static void *counting_alloc(size_t size)
{
	if (++allocations == failing_allocation)
		return NULL;
	blocks[live_blocks].size = size;
	return blocks[live_blocks++].start = memset(malloc(size), 0xa5, size);
}

static int block_holding(const void *address)
{
	int i = live_blocks - 1;
	while (i >= 0 && (uintptr_t)address - (uintptr_t)blocks[i].start >= blocks[i].size)
		i--;
	return i;
}

static void counting_free(void *block)
{
	int i = block_holding(block);
	if (CHECK(i >= 0 && blocks[i].start == block)) {
		free(memset(block, 0x5a, blocks[i].size));
		blocks[i] = blocks[--live_blocks];
	}
}

/* Names enough of the C library to make the table of strings grow. Returns whether all went well. */
static int use_counted_memory(void)
{
	struct uwx_env *env = uwx_init();
	struct uwx_symbol_cache *cache = NULL;
	struct found f;
	Dl_info libc;
	char *near = dlsym(RTLD_NEXT, "div");
	if (!env || !CHECK(dladdr(near, &libc)))
		return 0;
	int status = check_chain(env, &cache);
	for (int i = 0; i < 200 && status == UWX_OK; i++) {
		int named = uwx_find_symbol(env, &cache, (char *)libc.dli_fname, near - (char *)libc.dli_fbase + 500 * i, &f.function, NULL);
		if (named == UWX_OK)
			CHECK(block_holding(f.function) >= 0);
		else if (named != UWX_ERR_NOSYM)
			status = named;
	}
	CHECK(status == UWX_OK || status == UWX_ERR_NOMEM);
	/* A failure leaves nothing broken. */
	CHECK_EQ(check_chain(env, &cache), UWX_OK);
	CHECK_EQ(find(env, &cache, program, call, 0, &f), UWX_OK);
	CHECK(block_holding(env) >= 0 && block_holding(cache) >= 0);
	CHECK(block_holding(f.inlined) >= 0 && block_holding(f.function) >= 0 && block_holding(f.file) >= 0);
	uwx_release_symbol_cache(env, cache);
	CHECK_EQ(uwx_free(env), UWX_OK);
	return status == UWX_OK;
}

static void test_every_block_is_freed_whichever_allocation_fails(void)
{
	CHECK_EQ(uwx_register_alloc_cb(counting_alloc, counting_free), UWX_OK);
	CHECK(use_counted_memory());
	CHECK_EQ(live_blocks, 0);
	int needed = allocations;
	CHECK(needed >= 6);
	for (failing_allocation = 1; failing_allocation <= needed; failing_allocation++) {
		allocations = 0;
		CHECK(!use_counted_memory());
		CHECK_EQ(live_blocks, 0);
	}
}

int main(void)
{
	Dl_info self;
	struct uwx_env *env = uwx_init();
	probe_outer();
	CHECK(dladdr((void *)probe_outer, &self));
	call = probe.call - (uintptr_t)self.dli_fbase;
	entry = (uintptr_t)probe_outer - (uintptr_t)self.dli_fbase;
	CHECK_EQ(check_chain(env, NULL), UWX_OK);
	test_one_cache_serves_both_calls_and_many_modules(env);
	test_later_levels_belong_to_their_own_question(env);
	test_any_output_may_be_null(env);
	test_hint_claims_the_address_just_past_a_function(env);
	test_failures(env);
	CHECK_EQ(uwx_free(env), UWX_OK);
	test_every_block_is_freed_whichever_allocation_fails();
	return check_summary();
}
