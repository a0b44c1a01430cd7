/* Whole walks of Itanium stacks: deep ones, ones with a signal frame, and ones that never end. */
#include "uwx_mock.h"

/* The address of the nth register ever pushed, of which 63 fit between NaT collections. */
static uint64_t *pushed(int n) { return &mock.backing[n + n / 63]; }

static uint64_t address_of(const uint64_t *word) { return BACKING + 8 * (word - mock.backing); }

static void test_a_deep_stack(int big_endian, int narrow)
{
	enum { FRAMES = 60 };
	int first[FRAMES + 1] = {0}, right = 0;
	struct uwx_env *env = mock_begin(big_endian, narrow);
	for (int i = 0; i < FRAMES; i++) {
		mock_function(BYTES(LINKS, 0xe0, 0, i, BODY));
		first[i + 1] = first[i] + 3 + i * 7 % 23;
		*pushed(first[i]) = 1000 + i;
		*pushed(first[i] + 1) = i ? CODE(i - 1) + 0x20 : 0;
		*pushed(first[i] + 2) = i ? CFM(first[i] - first[i - 1]) : 0;
	}
	uint64_t sp = STACK;
	uwx_init_context(env, CODE(FRAMES - 1) + 0x20, sp, address_of(pushed(first[FRAMES - 1])), CFM(3));
	for (int i = FRAMES - 1; i >= 0; sp += 16 * i--) {
		right += reg_of(UWX_REG_IP) == CODE(i) + 0x20 && reg_of(UWX_REG_SP) == sp &&
			 reg_of(UWX_REG_BSP) == address_of(pushed(first[i])) && reg_of(UWX_REG_GR(32)) == 1000u + i &&
			 uwx_step(env) == (i ? UWX_OK : UWX_BOTTOM);
	}
	CHECK_EQ(right, FRAMES);
}

/* A kernel debugger's heap: 8 KB, of which each block takes 16 bytes more. */
static void *take_from_small_heap(size_t size)
{
	static _Alignas(16) char heap[8192];
	static size_t used;
	size = 16 + (size + 15) / 16 * 16;
	return size > sizeof heap - used ? NULL : heap + (used += size) - size + 16;
}

static void leave_in_small_heap(void *block) { (void)block; }

static void test_a_small_heap(void)
{
	uwx_register_alloc_cb(take_from_small_heap, leave_in_small_heap);
	test_a_deep_stack(0, 0);
	uwx_register_alloc_cb(NULL, NULL);
}

static void test_a_signal_frame(void)
{
	struct uwx_env *env = mock_begin(1, 0);
	mock_function(BYTES(LINKS, BODY));
	mock_function(BYTES(0x00, 0xff, 1, 1, BODY));
	mock_return_to(CODE(1) + 0x10);
	mock.backing[0x1c] = 0xc0de; /* r32 of the trampoline, which locates the saved context */
	mock_start(CODE(0));
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_EQ(uwx_get_abi_context_code(env), 0);
	for (int i = 0; i < 2; i++) {
		CHECK_EQ(uwx_step(env), UWX_ABI_FRAME);
		CHECK_EQ(uwx_get_abi_context_code(env), 257);
	}
	CHECK_EQ(uwx_get_sym_info(env, NULL, NULL, NULL), UWX_ABI_FRAME);
	CHECK_EQ(reg_of(UWX_REG_GR(32)), 0xc0de);

	/* The signal interrupted a leaf, which has no entry. Nor has the code that b0 points to. */
	mock_start(CODE(9) + 2);
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_EQ(uwx_get_abi_context_code(env), 0);
	CHECK_EQ(reg_of(UWX_REG_IP), 0x1000 + UWX_REG_BR(0));
	CHECK_EQ(uwx_step(env), UWX_ERR_NOUENTRY);
	CHECK_EQ(uwx_get_sym_info(env, NULL, NULL, NULL), UWX_OK);
}

static int walk_to_the_end(int *steps)
{
	int status;
	mock_start(CODE(0) + 0x10);
	uwx_set_reg(mock.env, UWX_REG_GR(4), CODE(0) + 0x10);
	uwx_set_reg(mock.env, UWX_REG_AR_PFS, 0);
	for (*steps = 0; *steps < 1000 && (status = uwx_step(mock.env)) == UWX_OK;)
		++*steps;
	return status;
}

static void test_stacks_that_loop(void)
{
	int steps;
	mock_begin(0, 0);
	mock_function(BYTES(LINKS, BODY));
	mock.backing[0x21] = CODE(0) + 0x10;
	CHECK_EQ(walk_to_the_end(&steps), UWX_ERR_CANTUNWIND);
	CHECK_EQ(steps, 0);

	/* Two frames, each of which gives the other as psp. */
	mock_begin(0, 0);
	mock_function(BYTES(LINKS, 0xe3, 0, BODY));
	mock.backing[0x21] = CODE(0) + 0x10;
	mock.stack[0x20] = STACK + 0x200;
	mock.stack[0x40] = STACK + 0x100;
	CHECK_EQ(walk_to_the_end(&steps), UWX_ERR_CANTUNWIND);
	CHECK(steps < 5);

	/* sp rises for ever, and the return address never leaves r4. */
	mock_begin(0, 0);
	mock_function(BYTES(0x00, 0xb0, 0x84, 0xe0, 0, 1, BODY));
	CHECK_EQ(walk_to_the_end(&steps), UWX_ERR_CANTUNWIND);
	CHECK_EQ(reg_of(UWX_REG_SP), STACK + 0x100 + 16 * steps);
}

static void check_descriptors(const unsigned char *descriptors, size_t length, int status)
{
	struct uwx_env *env = mock_begin(1, 0);
	mock_function(BYTES(LINKS, BODY));
	mock_function(descriptors, length);
	mock_return_to(CODE(1) + 0x10);
	mock_start(CODE(0));
	CHECK_EQ(uwx_step(env), UWX_OK);
	CHECK_EQ(uwx_step(env), status);
	CHECK_EQ(reg_of(UWX_REG_IP), CODE(1) + 0x10);
}

int main(void)
{
	for (int form = 0; form < 4; form++)
		test_a_deep_stack(form & 1, form >> 1);
	test_a_small_heap();
	test_a_signal_frame();
	test_stacks_that_loop();
	check_descriptors(BYTES(0x00, 0xba), UWX_ERR_BADUDESC);
	check_descriptors(BYTES(0, 0, 0, 0, 0, 0, 0, 0xe4), UWX_ERR_BADUDESC);
	check_descriptors(BYTES(0x20, 0xc0, 0, BODY), UWX_ERR_PROLOG_UF);
	check_descriptors(BYTES(BODY, 0xa1), UWX_ERR_UNDEFLABEL);
	check_descriptors(BYTES(LINKS, 0x21), UWX_ERR_NOUENTRY);
	check_descriptors(BYTES(0x00, 0xf0, 1, 0xff, 0x7f, BODY), UWX_ERR_COPYIN_MSTK);
	return check_summary();
}
