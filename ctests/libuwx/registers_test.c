/* Registers, NaT bits and history of an Itanium context, before and after steps. */
#include <limits.h>

#include "uwx_mock.h"

static void test_the_starting_frame(void)
{
	uint64_t pair[2];
	struct uwx_env *env = mock_begin(0, 0);
	CHECK_EQ(reg_of(UWX_REG_RP), UWX_ERR_NOCONTEXT);
	CHECK_EQ(reg_of(UWX_REG_GR(32)), UWX_ERR_NOCONTEXT);
	mock_start(CODE(0));
	mock.backing[0x40] = 63; /* the word after a NaT collection */
	mock.backing[0x3f] = UINT64_C(1) << 0x21;
	CHECK_EQ(reg_of(UWX_REG_GR(12)), STACK + 0x100);
	CHECK_EQ(reg_of(UWX_REG_GR(0)), 0);
	CHECK_LOG("");
	CHECK_EQ(reg_of(UWX_REG_GR(63)), 63);
	CHECK_EQ(reg_of(UWX_REG_GR(4)), 0x1104);
	CHECK_EQ(reg_of(UWX_REG_GR(4)), 0x1104);
	CHECK_EQ(reg_of(UWX_REG_BR(7)), 0x1307);
	CHECK_EQ(uwx_get_reg(env, UWX_REG_FR(127), pair), UWX_OK);
	CHECK(pair[0] == 0x127f && pair[1] == 0x227f);
	CHECK_EQ(uwx_get_reg(env, UWX_REG_FR(1), pair), UWX_OK);
	CHECK(pair[0] == 0xffff && pair[1] == UINT64_C(1) << 63);
	CHECK_EQ(nat_of(UWX_REG_GR(33)), 1);
	CHECK_EQ(nat_of(UWX_REG_GR(63)), 0);
	CHECK_LOG("r200/8 reg104/8 reg104/8 reg307/8 reg27f/16 r1f8/8 r3f8/8 ");
	CHECK_EQ(nat_of(UWX_REG_GR(0)), 0);
	CHECK_EQ(nat_of(UWX_REG_GR(4)), UWX_ERR_BADREGID);
	CHECK_EQ(place_of(UWX_REG_GR(63)), UWX_DISP_RSTK(BACKING + 0x200));
	CHECK_EQ(place_of(UWX_REG_GR(12)), UWX_DISP_REG(UWX_REG_SP));
	CHECK_EQ(place_of(UWX_REG_FR(9)), UWX_DISP_REG(UWX_REG_FR(9)));
	CHECK_EQ(place_of(UWX_REG_FR(1)), UWX_ERR_BADREGID);
	CHECK_EQ(uwx_get_reg(env, UWX_REG_FR(2), NULL), UWX_OK);
	CHECK_EQ(uwx_get_nat(env, UWX_REG_GR(0), NULL), UWX_OK);
	CHECK_EQ(uwx_get_spill_loc(env, UWX_REG_IP, NULL), UWX_OK);
	mock.fail_request = UWX_COPYIN_REG;
	mock.fail_at = UWX_REG_LC;
	CHECK_EQ(reg_of(UWX_REG_LC), UWX_ERR_COPYIN_REG);
}

static void test_which_registers_each_call_takes(void)
{
	uint64_t image[2] = {1, 2};
	struct uwx_env *env = mock_begin(0, 0);
	int wrong = 0;
	for (int id = -300; id < 0x500; id++) {
		int file = id >> 8, n = id & 0xff;
		int settable = (file == 0 && n < 16) || (file == 1 && ((n >= 4 && n <= 7) || n == 12)) ||
			       (file == 3 && n >= 1 && n <= 5);
		int preserved_float = file == 2 && ((n >= 2 && n <= 5) || (n >= 16 && n <= 31));
		int exists = settable || ((file == 1 || file == 2) && n < 128) || (file == 3 && n < 8);
		wrong += uwx_set_reg(env, id, BACKING) != (settable ? UWX_OK : UWX_ERR_BADREGID);
		wrong += uwx_set_fr(env, id, image) != (preserved_float ? UWX_OK : UWX_ERR_BADREGID);
		wrong += (settable && reg_of(id) != BACKING) || (preserved_float && reg_of(id) != 1);
		wrong += (uwx_get_reg(env, id, NULL) != UWX_ERR_BADREGID) != exists;
	}
	CHECK_EQ(wrong, 0);
	CHECK_EQ(reg_of(INT_MIN), UWX_ERR_BADREGID);
	CHECK_EQ(uwx_set_fr(env, UWX_REG_FR(2), NULL), UWX_ERR_BADREGID);
}

/* The first function spills r4, r5, b1 and f2, and keeps r6 in r36; the second keeps r7 in r4. */
static struct uwx_env *begin_with_spills(void)
{
	mock_begin(0, 0);
	mock_function(BYTES(LINKS, 0xe0, 0, 4, 0xd3, 0x81, 0xc1, 0xf1, 0x04, 36, BODY));
	mock_function(BYTES(LINKS, 0xf1, 0x08, 4, BODY));
	mock_return_to(CODE(1) + 0x10);
	mock.backing[0x1d] = CODE(2);
	mock.backing[0x24] = 6;
	mock.backing[0x3f] = UINT64_C(1) << 0x24;
	memcpy(&mock.stack[0x25], (uint64_t[]){4, 5, 0xb1, 0xf2, 0xf22}, 40);
	mock_start(CODE(0) + 0x10);
	uwx_set_reg(mock.env, UWX_REG_UNAT, UINT64_C(1) << 0x25);
	return mock.env;
}

static void test_preserved_registers(void)
{
	uint64_t pair[2];
	struct uwx_env *env = begin_with_spills();
	CHECK_EQ(place_of(UWX_REG_RP), UWX_DISP_RSTK(BACKING + 0x108));
	mock.log[0] = '\0';
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_LOG("m128/8 m130/8 r120/8 r1f8/8 m138/8 m140/16 ");
	CHECK_EQ(reg_of(UWX_REG_GR(4)), 4);
	CHECK_EQ(reg_of(UWX_REG_GR(6)), 6);
	CHECK_EQ(reg_of(UWX_REG_BR(1)), 0xb1);
	CHECK_EQ(uwx_get_reg(env, UWX_REG_FR(2), pair), UWX_OK);
	CHECK(pair[0] == 0xf2 && pair[1] == 0xf22);
	CHECK_EQ(reg_of(UWX_REG_PRIUNAT), 0x5);
	CHECK_EQ(nat_of(UWX_REG_GR(5)), 0);
	CHECK_EQ(place_of(UWX_REG_BR(1)), UWX_DISP_MSTK(STACK + 0x138));
	CHECK_EQ(place_of(UWX_REG_IP), UWX_DISP_RSTK(BACKING + 0x108));
	CHECK_EQ(place_of(UWX_REG_SP), UWX_DISP_NONE);
	CHECK_EQ(place_of(UWX_REG_BSP), UWX_DISP_REG(UWX_REG_BSP));

	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_EQ(reg_of(UWX_REG_GR(7)), 4);
	CHECK_EQ(nat_of(UWX_REG_GR(7)), 1);
	CHECK_EQ(place_of(UWX_REG_GR(7)), UWX_DISP_MSTK(STACK + 0x128));
	CHECK_EQ(uwx_init_history(env), UWX_OK);
	CHECK_EQ(place_of(UWX_REG_GR(7)), UWX_DISP_REG(UWX_REG_GR(7)));
	CHECK_EQ(reg_of(UWX_REG_GR(7)), 4);
	mock_start(CODE(0));
	CHECK_EQ(reg_of(UWX_REG_GR(7)), 0x1107);
}

static void test_nofr(void)
{
	struct uwx_env *env = begin_with_spills();
	CHECK_EQ(uwx_set_nofr(env), UWX_OK);
	mock_start(CODE(0) + 0x10);
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_EQ(reg_of(UWX_REG_FR(2)), 0x1202);
	mock_start(CODE(0) + 0x10);
	CHECK_EQ(uwx_set_fr(env, UWX_REG_FR(3), (uint64_t[]){3, 33}), UWX_OK);
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_EQ(reg_of(UWX_REG_FR(2)), 0xf2);
	CHECK_EQ(reg_of(UWX_REG_FR(3)), 3);
}

static void test_a_context_set_by_hand(void)
{
	struct uwx_env *env = mock_begin(0, 0);
	const uint64_t values[] = {CODE(0), STACK, BACKING + 0x100, CFM(8)};
	mock_function(BYTES(LINKS, BODY));
	mock_return_to(CODE(5));
	for (int id = UWX_REG_IP; id <= UWX_REG_CFM; id++) {
		CHECK_EQ(uwx_step(env), UWX_ERR_NOCONTEXT);
		uwx_set_reg(env, id, values[id]);
	}
	CHECK_EQ(reg_of(UWX_REG_RP), CODE(5));
	uwx_set_reg(env, UWX_REG_RP, CODE(6));
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_EQ(reg_of(UWX_REG_IP), CODE(6));
}

static void test_gp_is_the_frames_own(void)
{
	struct uwx_env *env = begin_with_spills();
	mock_script(0, UWX_LKUP_FDESC, WORDS(UWX_KEY_GP, 0x111));
	mock_script(1, UWX_LKUP_FDESC, WORDS(UWX_KEY_GP, 0x222));
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_EQ(reg_of(UWX_REG_GP), 0x222);
}

static void test_add_to_bsp(void)
{
	int wrong = 0;
	CHECK_EQ(uwx_add_to_bsp(0x1f8, 0), 0x200);
	for (uint64_t from = BACKING; from < BACKING + 0x1f8; from += 8) {
		uint64_t to = from;
		for (int count = 0; count < 1000; count++, to += to % 0x200 == 0x1f0 ? 16 : 8)
			wrong += uwx_add_to_bsp(from, count) != to || uwx_add_to_bsp(to, -count) != from;
	}
	CHECK_EQ(wrong, 0);
}

int main(void)
{
	test_the_starting_frame();
	test_which_registers_each_call_takes();
	test_preserved_registers();
	test_nofr();
	test_a_context_set_by_hand();
	test_gp_is_the_frames_own();
	test_add_to_bsp();
	return check_summary();
}
