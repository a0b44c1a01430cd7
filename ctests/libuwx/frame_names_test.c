/* The names and source positions of an Itanium frame, as the lookup callback gives them. */
#include "uwx_mock.h"

#define STRING(text) ((uintptr_t)(text))

static char *module, *function, *inlined, *file;
static uint64_t number;
static int line, level;

static struct uwx_env *begin_resolved(void)
{
	mock_begin(0, 0);
	mock_function(BYTES(LINKS, BODY));
	mock_function(BYTES(LINKS, BODY));
	mock_return_to(CODE(1) + 0x20);
	mock_start(CODE(0) + 0x11);
	reg_of(UWX_REG_RP);
	mock.log[0] = '\0';
	return mock.env;
}

static void answer(const uint64_t *vector) { mock.names = (struct mock_answer){UWX_LKUP_SYMINFO, vector}; }

static void test_names_are_asked_once_a_frame(void)
{
	char name[] = "work";
	struct uwx_env *env = begin_resolved();
	CHECK_EQ(uwx_get_funcstart(env, &number), UWX_OK);
	CHECK_EQ(number, CODE(0));
	answer(WORDS(UWX_KEY_MODULE, STRING("prog"), 99, 0));
	CHECK_EQ(uwx_get_module_info(env, &module, &number), UWX_OK);
	CHECK_EQ(number, TEXT);
	char *first = module;
	answer(WORDS(UWX_KEY_MODULE, STRING("prog"), UWX_KEY_FUNC, STRING(name), UWX_KEY_FUNCSTART, CODE(0) - 0x100));
	for (int i = 0; i < 2; i++) {
		CHECK_EQ(uwx_get_sym_info(env, &module, &function, &number), UWX_OK);
		name[0] = 'X';
		CHECK_EQ(uwx_get_module_info(env, NULL, NULL), UWX_OK);
	}
	CHECK_LOG("module10011(19=10000) free symbols10011(19=10000) free ");
	CHECK_STR(first, "prog");
	CHECK_STR(function, "work");
	CHECK_EQ(number, 0x111);

	mock.names.kind = UWX_LKUP_ERR;
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_EQ(uwx_get_sym_info(env, &module, &function, &number), UWX_OK);
	CHECK_SUFFIX(mock.log, "symbols10120(19=10100) ");
	CHECK(!module && !function && number == 0x20);
}

static void test_names_that_come_with_the_rules(void)
{
	struct uwx_env *env = begin_resolved();
	mock_script(0, UWX_LKUP_FDESC, WORDS(UWX_KEY_MODULE, STRING("jit"), UWX_KEY_FUNC, STRING("stub")));
	mock_start(CODE(7));
	CHECK_EQ(uwx_get_sym_info(env, &module, &function, &number), UWX_OK);
	CHECK_LOG("lookup10700(2=3) free ");
	CHECK_STR(module, "jit");
	CHECK_STR(function, "stub");
	CHECK_EQ(number, UINT64_MAX);
	CHECK_EQ(uwx_get_funcstart(env, &number), UWX_ERR_NOSYM);
	answer(WORDS(UWX_KEY_FUNCSTART, CODE(6)));
	CHECK_EQ(uwx_get_funcstart(env, &number), UWX_OK);
	CHECK_EQ(number, CODE(6));
	CHECK_LOG("symbols10700() symbols10700() free ");
}

static void test_inline_levels(void)
{
	struct uwx_env *env = begin_resolved();
	answer(WORDS(UWX_KEY_SRCFILE, STRING("a.h"), UWX_KEY_LINENUM, 3, UWX_KEY_IFUNC, STRING("inner"), UWX_KEY_INLINE, 9));
	CHECK_EQ(uwx_get_source_info(env, &inlined, &file, &line, &level), UWX_OK);
	CHECK(line == 3 && level == 9);
	char *inner = inlined, *header = file;
	CHECK_EQ(uwx_step_inline(env), UWX_OK);
	answer(WORDS(UWX_KEY_SRCFILE, STRING("a.c"), UWX_KEY_LINENUM, 40));
	CHECK_EQ(uwx_get_source_info(env, &inlined, &file, &line, &level), UWX_OK);
	CHECK_LOG("symbols10011(19=10000,23=0) free symbols10011(19=10000,23=9) free ");
	CHECK(!inlined && line == 40 && level == 0);
	CHECK_STR(file, "a.c");
	CHECK_STR(inner, "inner");
	CHECK_STR(header, "a.h");
	CHECK_EQ(reg_of(UWX_REG_IP), CODE(0) + 0x11);

	CHECK_EQ(uwx_step_inline(env), UWX_OK);
	CHECK_EQ(reg_of(UWX_REG_IP), CODE(1) + 0x20);
	CHECK_EQ(uwx_get_source_info(env, NULL, NULL, NULL, NULL), UWX_OK);
	CHECK_SUFFIX(mock.log, "symbols1011f(19=10100,23=0) free ");
}

static void test_endless_inline_levels(void)
{
	uint64_t vector[] = {UWX_KEY_INLINE, 1, UWX_KEY_END, 0};
	struct uwx_env *env = begin_resolved();
	answer(vector);
	while (vector[1] < 5000 && reg_of(UWX_REG_IP) == CODE(0) + 0x11 && uwx_step_inline(env) == UWX_OK)
		vector[1]++;
	CHECK_EQ(reg_of(UWX_REG_IP), CODE(1) + 0x20);
}

static void test_no_position(void)
{
	struct uwx_env *env = mock_begin(0, 0);
	CHECK_EQ(uwx_get_source_info(env, NULL, NULL, NULL, NULL), UWX_ERR_NOCONTEXT);
	CHECK_EQ(uwx_get_funcstart(env, NULL), UWX_ERR_NOCONTEXT);
	env = begin_resolved();
	answer(WORDS(UWX_KEY_MODULE, STRING("testdata/ia64/absent")));
	CHECK_EQ(uwx_get_source_info(env, &inlined, &file, &line, &level), UWX_OK);
	CHECK(!inlined && !file && line == 0 && level == 0);
}

static void test_positions_from_the_module_file(char *path)
{
	struct uwx_env *env = begin_resolved();
	mock_return_to(TEXT + 0x150);
	answer(WORDS(UWX_KEY_MODULE, STRING(path)));
	mock_start(TEXT + 0x161);
	uwx_set_reg(env, UWX_REG_AR_PFS, 0);
	CHECK_EQ(uwx_get_source_info(env, &inlined, &file, &line, &level), UWX_OK);
	CHECK_SUFFIX(file, "walk.c");
	CHECK_EQ(line, 11);

	/* The call is on line 24, and returns to line 25. */
	mock_start(CODE(0));
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_EQ(uwx_get_source_info(env, &inlined, &file, &line, &level), UWX_OK);
	CHECK_EQ(line, 24);
}

int main(void)
{
	test_names_are_asked_once_a_frame();
	test_names_that_come_with_the_rules();
	test_inline_levels();
	test_endless_inline_levels();
	test_no_position();
	test_positions_from_the_module_file("testdata/ia64/walk-le");
	test_positions_from_the_module_file("testdata/ia64/walk-be");
	return check_summary();
}
