/* Environments and their allocators. */
#include "uwx_mock.h"

static int live_blocks, allocations, failing_allocation;

static void *dirty_alloc(size_t size)
{
	if (++allocations == failing_allocation)
		return NULL;
	live_blocks++;
	return memset(malloc(size), 0xa5, size);
}

static void counted_free(void *block)
{
	live_blocks--;
	free(block);
}

static void *parm_alloc(void *parm, size_t size)
{
	*(size_t *)parm += size;
	return dirty_alloc(size);
}

static void parm_free(void *parm, void *block)
{
	*(size_t *)parm = 0;
	counted_free(block);
}

static void test_an_environment_keeps_its_allocator(void)
{
	CHECK_EQ(uwx_register_alloc_cb(dirty_alloc, counted_free), UWX_OK);
	struct uwx_env *env = uwx_init();
	CHECK_EQ(allocations, 1);
	CHECK_EQ(uwx_step(env), UWX_ERR_NOCONTEXT);
	CHECK_EQ(uwx_get_abi_context_code(env), 0);
	uwx_register_alloc_cb(NULL, NULL);
	CHECK_EQ(uwx_free(uwx_init()), UWX_OK);
	CHECK_EQ(live_blocks, 1);
	CHECK_EQ(uwx_free(env), UWX_OK);
	CHECK_EQ(live_blocks, 0);
}

static void test_config(void)
{
	size_t bytes = 0;
	int status = 1;
	struct uwx_config config = {UWX_CONFIG_ALLOC | UWX_CONFIG_ASYNC, parm_alloc, parm_free, &bytes};
	struct uwx_env *env = uwx_init_config(&config, &status);
	CHECK(env && status == UWX_OK && bytes > 0 && bytes <= 16384);
	uwx_free(env);
	CHECK_EQ(bytes, 0);

	failing_allocation = allocations + 1;
	CHECK(!uwx_init_config(&config, &status));
	CHECK_EQ(status, UWX_ERR_NOMEM);

	config.flags = UWX_CONFIG_ASYNC;
	env = uwx_init_config(&config, NULL);
	CHECK(env && live_blocks == 0);
	CHECK_EQ(uwx_free(env), UWX_OK);
	CHECK_EQ(uwx_set_nofr(env), UWX_ERR_NOENV); /* its memory is unmapped by now */
	CHECK((env = uwx_init_config(NULL, NULL)));
	uwx_free(env);
}

static void check_is_refused(struct uwx_env *env)
{
	uint64_t image[2] = {0, 0};
	const int statuses[] = {
		uwx_set_remote(env, 0),           uwx_set_nofr(env),
		uwx_init_history(env),            uwx_init_context(env, 0, 0, 0, 0),
		uwx_set_reg(env, 0, 0),           uwx_set_fr(env, UWX_REG_FR(2), image),
		uwx_get_reg(env, 0, NULL),        uwx_get_nat(env, 0, NULL),
		uwx_get_spill_loc(env, 0, NULL),  uwx_get_abi_context_code(env),
		uwx_step(env),                    uwx_step_inline(env),
		uwx_get_funcstart(env, NULL),     uwx_get_module_info(env, NULL, NULL),
		uwx_get_sym_info(env, 0, 0, 0),   uwx_get_source_info(env, NULL, NULL, NULL, NULL),
		uwx_register_callbacks(env, 0, NULL, NULL),
	};
	for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++)
		CHECK_EQ(statuses[i], UWX_ERR_NOENV);
	CHECK_EQ(uwx_free(env), env ? UWX_ERR_NOENV : UWX_OK);
}

static void test_what_is_not_an_environment(void)
{
	struct uwx_env *freed = uwx_init();
	uwx_free(freed);
	check_is_refused(freed);
	check_is_refused(NULL);
	check_is_refused((struct uwx_env *)0x1230);
	check_is_refused((struct uwx_env *)mock.stack);
}

/* Needs more room for names and for rules than an environment begins with. */
static int walk_with_long_names(void)
{
	static char name[5000];
	int status = mock_begin(0, 0) ? UWX_OK : UWX_ERR_NOMEM;
	memset(name, 'n', sizeof name - 1);
	const uint64_t *names = WORDS(UWX_KEY_FUNC, (uintptr_t)name, UWX_KEY_MODULE, (uintptr_t)name);
	mock.names = (struct mock_answer){UWX_LKUP_SYMINFO, names};
	for (int i = 0; i < 300 && status == UWX_OK; i++) {
		char *function;
		mock_function(BYTES(LINKS, BODY));
		mock_start(CODE(i));
		status = uwx_get_sym_info(mock.env, NULL, &function, NULL);
		if (mock.unfreed || (status == UWX_OK && strcmp(function, name) != 0))
			status = UWX_ERR_NOSYM;
	}
	uwx_free(mock.env);
	mock.env = NULL;
	return status;
}

static void test_each_allocation_may_fail(void)
{
	uwx_register_alloc_cb(dirty_alloc, counted_free);
	allocations = failing_allocation = 0;
	CHECK_EQ(walk_with_long_names(), UWX_OK);
	int needed = allocations, refused = 0;
	CHECK(needed > 3 && needed < 10);
	for (failing_allocation = 1; failing_allocation <= needed; failing_allocation++) {
		allocations = 0;
		int status = walk_with_long_names();
		CHECK(status == UWX_OK || status == UWX_ERR_NOMEM);
		CHECK_EQ(live_blocks, 0);
		refused += status == UWX_ERR_NOMEM;
	}
	CHECK(refused >= 2);
}

int main(void)
{
	test_an_environment_keeps_its_allocator();
	test_config();
	test_what_is_not_an_environment();
	test_each_allocation_may_fail();
	return check_summary();
}
