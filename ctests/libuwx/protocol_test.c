/* What a step asks of the callbacks, in which order, and what it makes of each answer. */
#include <sys/mman.h>

#include "uwx_mock.h"

static struct uwx_env *begin_with_two_functions(int big_endian, int narrow)
{
	mock_begin(big_endian, narrow);
	mock_function(BYTES(LINKS, 0xe0, 0, 2, 0xe4, 0, BODY));
	mock_function(BYTES(0x00, 0xb0, 0x80, BODY)); /* rp in r0 */
	mock_return_to(CODE(1) + 0x20);
	mock_start(CODE(0) + 0x11);
	return mock.env;
}

static void test_table(int big_endian)
{
	struct uwx_env *env = begin_with_two_functions(big_endian, 0);
	CHECK_LOG("");
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_LOG("lookup10011(2=3) u18/8 u20/8 u0/8 u8/8 u10/8 free u8000/8 u8008/8 u8010/8 r108/8 r110/8 ");
	CHECK_EQ(reg_of(UWX_REG_IP), CODE(1) + 0x20);
	CHECK_EQ(reg_of(UWX_REG_SP), STACK + 0x120);
	CHECK_EQ(reg_of(UWX_REG_BSP), BACKING + 0xe0);
	CHECK_EQ(reg_of(UWX_REG_CFM), CFM(4));
	CHECK_EQ(uwx_step(env), UWX_BOTTOM);
	mock.log[0] = '\0';
	CHECK_EQ(uwx_step(env), UWX_BOTTOM);
	CHECK_LOG("");

	mock_start(CODE(0) + 0x11);
	uwx_set_reg(env, UWX_REG_PREDS, 0x41);
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_LOG("lookup10011(2=3,1=41) free r108/8 r110/8 ");
	mock_start(CODE(0) + 0x30);
	CHECK_EQ(reg_of(UWX_REG_RP), CODE(1) + 0x20);
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_LOG("lookup10030(2=3) free r108/8 r110/8 ");
}

static void test_32_bit_table(int big_endian)
{
	uint64_t start, offset;
	struct uwx_env *env = begin_with_two_functions(big_endian, 1);
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_LOG("lookup10011(2=3) uc/4 u10/4 u0/4 u4/4 u8/4 free u8000/4 u8004/4 u8008/8 u8010/4 r108/8 r110/8 ");
	CHECK_EQ(uwx_step(env), UWX_BOTTOM);
	CHECK_LOG("lookup10120(2=3) uc/4 u10/4 u14/4 free u8014/4 u8018/4 u801c/4 rege/8 ");

	mock_start(0xc0010011);
	CHECK_EQ(uwx_get_funcstart(env, &start), UWX_OK);
	CHECK_EQ(start, 0x60000000c0010000);
	CHECK_EQ(uwx_get_sym_info(env, NULL, NULL, &offset), UWX_OK);
	CHECK_EQ(offset, 0x11);
	CHECK_EQ(reg_of(UWX_REG_PSP), STACK + 0x120);
}

static void test_failed_reads(void)
{
	static const struct {
		int request, at, status;
	} cases[] = {
		{UWX_COPYIN_UINFO, 0x18, UWX_ERR_COPYIN_UTBL},    {UWX_COPYIN_UINFO, 0x08, UWX_ERR_COPYIN_UTBL},
		{UWX_COPYIN_UINFO, 0x10, UWX_ERR_COPYIN_UTBL},    {UWX_COPYIN_UINFO, 0x8000, UWX_ERR_COPYIN_UINFO},
		{UWX_COPYIN_UINFO, 0x8010, UWX_ERR_COPYIN_UINFO}, {UWX_COPYIN_RSTACK, 0x108, UWX_ERR_COPYIN_RSTK},
		{UWX_COPYIN_RSTACK, 0x110, UWX_ERR_COPYIN_RSTK},
	};
	for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
		struct uwx_env *env = begin_with_two_functions(0, 0);
		mock.fail_request = cases[i].request;
		mock.fail_at = cases[i].at;
		CHECK_EQ(uwx_step(env), cases[i].status);
		CHECK(strstr(mock.log, " free "));
		CHECK_EQ(reg_of(UWX_REG_IP), CODE(0) + 0x11);
		mock.fail_request = 0;
		CHECK_EQ(uwx_step(env), UWX_OK);
	}
}

static void check_answer(int kind, const uint64_t *vector, int status, const char *log)
{
	struct uwx_env *env = begin_with_two_functions(0, 0);
	mock_script(0, kind, vector);
	CHECK_EQ(uwx_step(env), status);
	CHECK_STR(mock.log + strlen("lookup10011(2=3) "), log);
	if (status != UWX_OK)
		CHECK_EQ(uwx_step(env), UWX_OK); /* asks again, and gets the table */
}

static void test_answers(void)
{
	static uint64_t endless[1024];
	for (size_t i = 0; i < 1024; i++)
		endless[i] = UWX_KEY_GP;
	check_answer(UWX_LKUP_NOTFOUND, WORDS(0), UWX_ERR_IPNOTFOUND, "");
	check_answer(UWX_LKUP_ERR, WORDS(0), UWX_ERR_LOOKUPERR, "");
	check_answer(UWX_LKUP_SYMINFO, WORDS(0), UWX_ERR_LOOKUPERR, "");
	check_answer(UWX_LKUP_UTABLE, WORDS(UWX_KEY_TBASE, TEXT, UWX_KEY_USTART, TEXT), UWX_ERR_BADKEY, "free ");
	check_answer(UWX_LKUP_UTABLE, WORDS(UWX_KEY_TBASE, 1, UWX_KEY_USTART, 1, UWX_KEY_UEND, 1, UWX_KEY_UINFO, 1),
		     UWX_ERR_BADKEY, "free ");
	check_answer(UWX_LKUP_UTABLE, endless, UWX_ERR_BADKEY, "free ");
	check_answer(UWX_LKUP_UINFO, endless, UWX_ERR_BADKEY, "free ");
	check_answer(UWX_LKUP_UINFO, WORDS(UWX_KEY_UINFO, TEXT + FIRST_BLOCK, 99, 0, UWX_KEY_FUNCSTART, TEXT + 0x10000),
		     UWX_OK, "free u8000/8 u8008/8 u8010/8 r108/8 r110/8 ");
	check_answer(UWX_LKUP_FDESC, WORDS(0), UWX_OK, "free reg300/8 rege/8 ");
	check_answer(UWX_LKUP_FDESC, WORDS(UWX_KEY_CONTEXT, 257), UWX_ABI_FRAME, "free ");
	check_answer(UWX_LKUP_FDESC, WORDS(UWX_KEY_FSIZE, 16, UWX_KEY_CONTEXT, 257), UWX_ERR_CANTUNWIND, "free ");
	check_answer(UWX_LKUP_FDESC, WORDS(99, 0), UWX_ERR_CANTUNWIND, "free ");
	check_answer(UWX_LKUP_FDESC, WORDS(UWX_KEY_SPILL(UWX_REG_IP), UWX_DISP_SPREL(0)), UWX_ERR_CANTUNWIND, "free ");
	check_answer(UWX_LKUP_FDESC, WORDS(UWX_KEY_SPILL(UWX_REG_RP), UWX_DISP_SPPLUS(8)), UWX_ERR_CANTUNWIND, "free ");
	check_answer(UWX_LKUP_FDESC, WORDS(UWX_KEY_SPILL(UWX_REG_RP), UWX_DISP_REG(UWX_REG_RP)), UWX_ERR_CANTUNWIND, "free ");
}

static void test_frame_description(void)
{
	struct uwx_env *env = begin_with_two_functions(0, 0);
	mock_script(0, UWX_LKUP_FDESC,
		    WORDS(UWX_KEY_FSIZE, 48, UWX_KEY_SPILL(UWX_REG_RP), UWX_DISP_SPREL(16), UWX_KEY_SPILL(UWX_REG_PFS),
			  UWX_DISP_REG(UWX_REG_GR(34)), UWX_KEY_SPILL(UWX_REG_BR(1)), UWX_DISP_PSPREL(24),
			  UWX_KEY_SPILL(UWX_REG_LC), UWX_DISP_MSTK(STACK + 8), UWX_KEY_GP, 0x600));
	mock.stack[0x22] = CODE(1);
	CHECK_EQ(reg_of(UWX_REG_GP), 0x600);
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_LOG("lookup10011(2=3) free m110/8 r110/8 m128/8 m8/8 ");
	CHECK_EQ(reg_of(UWX_REG_IP), CODE(1));
	CHECK_EQ(reg_of(UWX_REG_SP), STACK + 0x130);
}

static void test_remap(void)
{
	uint64_t offset;
	struct uwx_env *env = begin_with_two_functions(0, 0);
	const uint64_t *remap = WORDS(UWX_KEY_NEWIP, CODE(0) + 0x21);
	mock_script(0, UWX_LKUP_REMAP, remap);
	mock_start(TEXT + 0x990000);
	CHECK_EQ(uwx_get_sym_info(env, NULL, NULL, &offset), UWX_OK);
	CHECK_LOG("lookup990000(2=3) lookup10021(5=10021) u18/8 u20/8 u0/8 u8/8 u10/8 free u8000/8 u8008/8 u8010/8 "
		  "symbols10021(19=10000) ");
	CHECK_EQ(offset, 0x21);
	CHECK_EQ(reg_of(UWX_REG_IP), TEXT + 0x990000);
	CHECK_EQ(reg_of(UWX_REG_PSP), STACK + 0x120);

	mock_script(1, UWX_LKUP_REMAP, remap);
	mock_start(TEXT + 0x990000);
	CHECK_EQ(uwx_step(env), UWX_ERR_LOOKUPERR);
	CHECK_LOG("lookup990000(2=3) lookup10021(5=10021) ");
}

static void test_rules_die_with_their_module(void)
{
	struct uwx_env *env = begin_with_two_functions(0, 0);
	const size_t frame_size = FIRST_BLOCK + 8 + 7;
	CHECK_EQ(reg_of(UWX_REG_PSP), STACK + 0x120);

	/* Another module, with a shorter table, takes the address. */
	mock.functions = 1;
	mock.text[frame_size] = 3;
	mock_start(CODE(0) + 0x11);
	CHECK_EQ(reg_of(UWX_REG_PSP), STACK + 0x130);

	/* It goes, and one of the same shape comes. */
	mock_script(0, UWX_LKUP_NOTFOUND, WORDS(0));
	mock_start(CODE(0) + 0x40);
	CHECK_EQ(uwx_step(env), UWX_ERR_IPNOTFOUND);
	mock.text[frame_size] = 4;
	CHECK_EQ(reg_of(UWX_REG_PSP), STACK + 0x140);

	/* Nothing in the answers shows the next change, so the client says so. */
	mock.text[frame_size] = 5;
	uwx_register_callbacks(env, MOCK_TOKEN, mock_copyin, mock_lookup);
	uwx_set_reg(env, UWX_REG_IP, CODE(0) + 0x40);
	CHECK_EQ(reg_of(UWX_REG_PSP), STACK + 0x150);

	/* A lone block is read every time. */
	for (int size = 6; size < 8; size++) {
		mock_script(0, UWX_LKUP_UINFO, WORDS(UWX_KEY_UINFO, TEXT + FIRST_BLOCK, UWX_KEY_FUNCSTART, CODE(0)));
		mock.text[frame_size] = size;
		mock_start(CODE(0) + 0x11);
		CHECK_EQ(reg_of(UWX_REG_PSP), STACK + 0x100 + 16 * size);
	}
}

static void test_a_large_table_is_read_once(void)
{
	struct uwx_env *env = mock_begin(0, 0);
	for (int i = 0; i < 1200; i++)
		mock_function(BYTES(LINKS, 0xe0, 0, i % 100, BODY));
	mock_return_to(CODE(0));
	for (int pass = 0; pass < 2; pass++) {
		int right = 0, reads = 0;
		for (int i = 0; i < 1200; i++) {
			mock_start(CODE(i * 7 % 1200) + 0x10);
			right += uwx_step(env) == UWX_OK && reg_of(UWX_REG_SP) == STACK + 0x100 + 16 * (i * 7 % 100);
			reads += strstr(mock.log, " u") != NULL;
		}
		CHECK_EQ(right, 1200);
		CHECK_EQ(reads, pass == 0 ? 1200 : 0);
	}
}

static void test_local_mode(void)
{
	begin_with_two_functions(0, 0);
	uwx_free(mock.env);
	struct uwx_env *env = mock.env = uwx_init();
	uwx_register_callbacks(env, MOCK_TOKEN, mock_copyin, mock_lookup);
	mock.base = (uintptr_t)mock.text;
	mock_function(BYTES(0x00, 0xf0, 1, 4, 0xb1, 0x22, BODY)); /* rp at sp + 16 */
	mock.stack[2] = 0x1230;
	uwx_init_context(env, CODE(2) + 0x10, (uintptr_t)mock.stack, BACKING + 0x100, CFM(8));
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_LOG("lookup10210(2=3) free r110/8 ");
	CHECK_EQ(reg_of(UWX_REG_IP), 0x1230);

	char *pages = mmap(NULL, 2 << 16, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	mprotect(pages + (1 << 16), 1 << 16, PROT_NONE);
	const uint64_t guard = (uintptr_t)pages + (1 << 16), bad[] = {0, guard, guard - 4, STACK};
	for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
		uwx_init_context(env, CODE(2) + 0x10, bad[i] - 16, BACKING + 0x100, CFM(8));
		CHECK_EQ(uwx_step(env), UWX_ERR_COPYIN_MSTK);
		mock_script(0, UWX_LKUP_UTABLE, WORDS(UWX_KEY_TBASE, 0, UWX_KEY_USTART, bad[i], UWX_KEY_UEND, bad[i] + 24));
		mock_script(1, UWX_LKUP_UINFO, WORDS(UWX_KEY_UINFO, bad[i]));
		mock_start(CODE(2));
		CHECK_EQ(uwx_step(env), UWX_ERR_COPYIN_UTBL);
		CHECK_EQ(uwx_step(env), UWX_ERR_COPYIN_UINFO);
	}
}

static void call_back_in(void)
{
	CHECK_EQ(reg_of(UWX_REG_IP), CODE(0) + 0x11);
	CHECK_EQ(reg_of(UWX_REG_GR(33)), CODE(1) + 0x20);
	CHECK_EQ(reg_of(UWX_REG_RP), UWX_ERR_BUSY);
	CHECK_EQ(uwx_step(mock.env), UWX_ERR_BUSY);
	CHECK_EQ(uwx_init_context(mock.env, 0, 0, 0, 0), UWX_ERR_BUSY);
	CHECK_EQ(uwx_free(mock.env), UWX_ERR_BUSY);
	struct uwx_env *other = uwx_init();
	CHECK_EQ(uwx_step(other), UWX_ERR_NOCONTEXT);
	uwx_free(other);
}

static void test_callbacks_that_call_the_library(void)
{
	struct uwx_env *env = begin_with_two_functions(0, 0);
	mock.during_lookup = call_back_in;
	CHECK_EQ(reg_of(UWX_REG_RP), CODE(1) + 0x20);
	mock_start(CODE(0) + 0x11);
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_EQ(reg_of(UWX_REG_IP), CODE(1) + 0x20);
}

static void test_missing_callbacks(void)
{
	struct uwx_env *env = begin_with_two_functions(0, 0);
	uwx_register_callbacks(env, MOCK_TOKEN, mock_copyin, NULL);
	CHECK_EQ(uwx_step(env), UWX_ERR_NOCALLBACKS);
	uwx_register_callbacks(env, MOCK_TOKEN, NULL, mock_lookup);
	CHECK_EQ(uwx_step(env), UWX_ERR_NOCALLBACKS);
	CHECK_EQ(reg_of(UWX_REG_GR(32)), UWX_ERR_NOCALLBACKS);
	CHECK_LOG("");
}

int main(void)
{
	for (int big_endian = 0; big_endian < 2; big_endian++) {
		test_table(big_endian);
		test_32_bit_table(big_endian);
	}
	test_failed_reads();
	test_answers();
	test_frame_description();
	test_remap();
	test_rules_die_with_their_module();
	test_a_large_table_is_read_once();
	test_local_mode();
	test_callbacks_that_call_the_library();
	test_missing_callbacks();
	return check_summary();
}
