/* A client that puts its own callbacks around the two standard ones, and their protocol. */
#include <dlfcn.h>

#include "walker.h"

static struct client {
	struct walker walker;
	int copyins, requests[UWX_LKUP_MODULE + 1];
	int refuses_copyin;
	uint64_t special_ip, *special_vector; /* a lookup of this IP gets this vector and answer */
	int special_answer;
} client;

static int copyin(int request, char *loc, uint64_t rem, int len, intptr_t tok)
{
	struct client *self = (struct client *)tok;
	self->copyins++;
	return self->refuses_copyin ? 0 : uwx_self_copyin(request, loc, rem, len, (intptr_t)self->walker.info);
}

static int lookupip(int request, uint64_t ip, intptr_t tok, uint64_t **vecp)
{
	struct client *self = (struct client *)tok;
	self->requests[request]++;
	if (request != UWX_LKUP_LOOKUP || ip != self->special_ip)
		return uwx_self_lookupip(request, ip, (intptr_t)self->walker.info, vecp);
	*vecp = self->special_vector;
	return self->special_answer;
}

static void walk_in_handler(int signal)
{
	struct walk walk;
	(void)signal;
	check_against_backtrace(client.walker, &walk);
	CHECK_EQ(walk.signal_frames, 1);
	CHECK_EQ(client.requests[UWX_LKUP_LOOKUP], walk.count);
	CHECK_EQ(client.requests[UWX_LKUP_FREE], walk.count);
	CHECK(client.copyins >= walk.count - 3);
}

static OWN_FRAME void test_names(void)
{
	char *module = NULL, *name = NULL;
	int line = 0, expected = (uwx_self_init_context(client.walker.env), __LINE__);
	CHECK_EQ(uwx_get_module_info(client.walker.env, &module, NULL), UWX_OK);
	CHECK_SUFFIX(module, "/callbacks");
	CHECK_EQ(client.requests[UWX_LKUP_MODULE], 1);
	CHECK_EQ(uwx_get_sym_info(client.walker.env, NULL, &name, NULL), UWX_OK);
	CHECK_STR(name, "test_names");
	CHECK_EQ(client.requests[UWX_LKUP_SYMBOLS], 1);
	CHECK_EQ(uwx_get_source_info(client.walker.env, NULL, NULL, &line, NULL), UWX_OK);
	CHECK_EQ(line, expected);
}

/* Steps from this function's frame, to which the callback gives an IP and an answer of its own. */
static OWN_FRAME void expect_step(int answer, uint64_t key, int status)
{
	enum { GENERATED_IP = 0x1230 };
	struct walker walker = client.walker;
	uint64_t slot, sp;
	uwx_self_init_context(walker.env);
	sp = reg(walker, UWX_REG_SP);
	uwx_get_spill_loc(walker.env, UWX_REG_RP, &slot);
	uint64_t caller_sp = reg(walker, UWX_REG_PSP), value = key == UWX_KEY_FSIZE ? caller_sp - sp : reg(walker, UWX_REG_IP);
	client.special_vector =
		(uint64_t[]){key, value, UWX_KEY_SPILL(UWX_REG_RP), UWX_DISP_SPREL(UWX_GET_DISP_ADDR(slot) - sp), 0, 0};
	client.special_ip = GENERATED_IP;
	client.special_answer = answer;
	uwx_set_reg(walker.env, UWX_REG_IP, GENERATED_IP);
	CHECK_EQ(uwx_step(walker.env), status);
	CHECK_EQ(reg(walker, UWX_REG_IP), status == UWX_OK ? (uint64_t)__builtin_return_address(0) : GENERATED_IP);
	CHECK_EQ(reg(walker, UWX_REG_SP), status == UWX_OK ? caller_sp : sp);
}

static void test_own_answers(void)
{
	expect_step(UWX_LKUP_FDESC, UWX_KEY_FSIZE, UWX_OK);
	expect_step(UWX_LKUP_REMAP, UWX_KEY_NEWIP, UWX_OK);
	expect_step(UWX_LKUP_REMAP, UWX_KEY_END, UWX_ERR_LOOKUPERR);
	expect_step(UWX_LKUP_NOTFOUND, UWX_KEY_END, UWX_ERR_IPNOTFOUND);
	expect_step(UWX_LKUP_ERR, UWX_KEY_END, UWX_ERR_LOOKUPERR);

	client.refuses_copyin = 1;
	uwx_self_init_context(client.walker.env);
	CHECK_EQ(uwx_step(client.walker.env), UWX_ERR_COPYIN_MSTK);
}

static void test_direct_calls(void)
{
	intptr_t token = (intptr_t)client.walker.info;
	uint64_t word = 0x1122334455667788, copy = 0, request[20] = {0}, *vector = request, ip = (uint64_t)test_names;
	CHECK_EQ(uwx_self_copyin(UWX_COPYIN_MSTACK, (char *)&copy, (uint64_t)&word, 8, token), 8);
	CHECK_EQ(copy, word);
	CHECK_EQ(uwx_self_copyin(UWX_COPYIN_UINFO, (char *)&copy, ip, 4, token), 4);
	CHECK_EQ(uwx_self_copyin(UWX_COPYIN_MSTACK, (char *)&copy, 16, 8, token), 0);
	CHECK_EQ(uwx_self_copyin(UWX_COPYIN_MSTACK, (char *)&copy, UINT64_MAX - 3, 8, token), 0);
	CHECK_EQ(uwx_self_copyin(UWX_COPYIN_REG, (char *)&copy, UWX_REG_PREDS, 8, token), 0);

	Dl_info program;
	dladdr((void *)ip, &program);
	CHECK_EQ(uwx_self_lookupip(UWX_LKUP_LOOKUP, ip, token, &vector), UWX_LKUP_UTABLE);
	CHECK_EQ(vector[0], UWX_KEY_TBASE);
	CHECK_EQ(vector[1], program.dli_fbase);
	CHECK_EQ(uwx_self_lookupip(UWX_LKUP_FREE, 0, token, &vector), 0);
	CHECK_EQ(uwx_self_lookupip(UWX_LKUP_LOOKUP, 16, token, &vector), UWX_LKUP_ERR);
	CHECK_EQ(uwx_self_lookupip(UWX_LKUP_SYMBOLS, 16, token, &vector), UWX_LKUP_ERR);
	CHECK_EQ(uwx_self_lookupip(99, ip, token, &vector), UWX_LKUP_ERR);
	CHECK_EQ(uwx_self_lookupip(UWX_LKUP_LOOKUP, ip, 16, &vector), UWX_LKUP_ERR);
}

int main(void)
{
	client.walker = walker_of(uwx_init());
	uwx_register_callbacks(client.walker.env, (intptr_t)&client, copyin, lookupip);
	signal(SIGUSR1, walk_in_handler);
	raise(SIGUSR1);
	test_names();
	test_own_answers();
	test_direct_calls();
	walker_free(client.walker);
	return check_summary();
}
