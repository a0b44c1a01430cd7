// The class UnwindExpress, and the macros as constant expressions.
#include <uwx.h>

#include "check.h"

static_assert(UWX_KEY_SPILL(UWX_REG_GR(4)) == 0x1042 && UWX_DISP_REG(UWX_REG_BR(1)) == 0x3014, "");
static_assert(UWX_GET_DISP_REGID(UWX_DISP_REG(UWX_REG_FR(2))) == 0x202, "");
static_assert(UWX_GET_DISP_CODE(UWX_DISP_RSTK(0x100)) == 6 && UWX_GET_DISP_OFFSET(UWX_DISP_PSPREL(24)) == 24, "");
static_assert(UWX_GET_DISP_ADDR(UWX_DISP_MSTK(0x6000000000000008)) == 0x6000000000000008, "");

static int copyin(int, char *loc, uint64_t rem, int len, intptr_t)
{
	memcpy(loc, &rem, sizeof rem);
	return len;
}

static int lookup(int request, uint64_t, intptr_t, uint64_t **vecp)
{
	static uint64_t answer[] = {UWX_KEY_MODULE, (uintptr_t) "jit", UWX_KEY_FUNC, (uintptr_t) "stub",
				    UWX_KEY_FUNCSTART, 0x1000, UWX_KEY_FSIZE, 32, UWX_KEY_END, 0};
	*vecp = answer;
	return request == UWX_LKUP_LOOKUP ? UWX_LKUP_FDESC : UWX_LKUP_NOTFOUND;
}

int main()
{
	UnwindExpress unwinder;
	uint64_t value, image[2] = {1, 2};
	char *module, *function, path[] = "testdata/ia64/walk-be";
	int number;
	struct uwx_symbol_cache *cache = NULL;

	uwx_register_callbacks(unwinder.get_env(), 0, copyin, lookup);
	CHECK_EQ(unwinder.init_context(0x1020, 0x8000, 0x9000, 0), UWX_OK);
	CHECK(unwinder.get_sym_info(&module, &function, &value) == UWX_OK && value == 0x20);
	CHECK_STR(function, "stub");
	CHECK_EQ(unwinder.get_module_info(&module, &value), UWX_OK);
	CHECK_STR(module, "jit");
	CHECK(unwinder.get_funcstart(&value) == UWX_OK && value == 0x1000);
	CHECK(unwinder.get_source_info(NULL, NULL, &number, NULL) == UWX_OK && number == 0);
	CHECK_EQ(unwinder.set_reg(UWX_REG_GR(4), 44), UWX_OK);
	CHECK_EQ(unwinder.set_fr(UWX_REG_FR(2), image), UWX_OK);
	CHECK_EQ(unwinder.step(), UWX_OK);
	CHECK_EQ(unwinder.step_inline(), UWX_OK);
	CHECK(unwinder.get_reg(UWX_REG_SP, &value) == UWX_OK && value == 0x8040);
	CHECK(unwinder.get_nat(UWX_REG_GR(4), &number) == UWX_OK && number == 0);
	CHECK_EQ(unwinder.init_history(), UWX_OK);
	CHECK(unwinder.get_spill_loc(UWX_REG_IP, &value) == UWX_OK && value == UWX_DISP_REG(UWX_REG_IP));
	CHECK_EQ(unwinder.get_abi_context_code(), 0);

	CHECK(unwinder.find_symbol(&cache, path, 0x130, &function, &value) == UWX_OK && value == 0x10);
	CHECK_STR(function, "descend");
	CHECK_EQ(unwinder.find_source_info(&cache, path, 0x130, 0x130, 0, NULL, NULL, NULL, NULL, &number, NULL), UWX_OK);
	CHECK_EQ(number, 22);
	unwinder.release_symbol_cache(cache);
	return check_summary();
}
