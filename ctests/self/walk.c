/* Steps and registers, against glibc's backtrace and the compiler's own builtins. */
#include <alloca.h>
#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <ucontext.h>

#include "walker.h"

static struct walker walker;
static jmp_buf escape;

static OWN_FRAME void compare(void)
{
	struct walk walk;
	for (int remembered = 0; remembered < 2; remembered++)
		check_against_backtrace(walker, &walk);
}

static OWN_FRAME void recurse(int depth)
{
	if (depth)
		recurse(depth - 1);
	else
		compare();
	NO_TAIL_CALL();
}

static OWN_FRAME void use(void *memory)
{
	__asm__ volatile("" : : "r"(memory) : "memory");
	compare();
	NO_TAIL_CALL();
}

static OWN_FRAME void realign(size_t size)
{
	_Alignas(256) char aligned[256];
	use(alloca(size));
	use(aligned);
	NO_TAIL_CALL();
}

static OWN_FRAME void take_a_large_frame(void)
{
	char large[200000];
	realign(100);
	use(large);
	NO_TAIL_CALL();
}

static int compare_inside_qsort(const void *left, const void *right)
{
	compare();
	return *(const int *)left - *(const int *)right;
}

static OWN_FRAME __attribute__((noreturn)) void never_return(void)
{
	compare();
	longjmp(escape, 1);
}

static OWN_FRAME void end_with_a_call(void) { never_return(); }

static void *test_shapes_of_frame(void *unused)
{
	recurse(40);
	take_a_large_frame();
	qsort((int[]){3, 1, 2}, 3, sizeof(int), compare_inside_qsort);
	if (!setjmp(escape))
		end_with_a_call();
	return unused;
}

static OWN_FRAME void test_registers(void)
{
	uint64_t value, location, return_address = (uint64_t)__builtin_return_address(0);
	CHECK_EQ(uwx_self_init_context(walker.env), UWX_OK);
	uint64_t sp = reg(walker, UWX_REG_SP), caller_sp = reg(walker, UWX_REG_PSP);
	CHECK(sp <= (uint64_t)&value && (uint64_t)&value < caller_sp);
	CHECK_EQ(reg(walker, UWX_REG_RP), return_address);
#ifdef __x86_64__
	CHECK_EQ(caller_sp, (char *)__builtin_frame_address(0) + 16);
#endif
	CHECK_EQ(uwx_get_spill_loc(walker.env, UWX_REG_IP, &location), UWX_OK);
	CHECK_EQ(location, UWX_DISP_REG(UWX_REG_IP));

	static const int itanium_only[] = {UWX_REG_BSP,   UWX_REG_CFM,   UWX_REG_PFS,   UWX_REG_PREDS,  UWX_REG_GP,
					   UWX_REG_GR(4), UWX_REG_FR(2), UWX_REG_BR(1), UWX_REG_GR(32), -1};
	for (int i = 0; i < COUNT(itanium_only); i++) {
		CHECK_EQ(uwx_get_reg(walker.env, itanium_only[i], &value), UWX_ERR_BADREGID);
		CHECK_EQ(uwx_set_reg(walker.env, itanium_only[i], 0), UWX_ERR_BADREGID);
		CHECK_EQ(uwx_get_spill_loc(walker.env, itanium_only[i], &value), UWX_ERR_BADREGID);
	}

	CHECK_EQ(uwx_step(walker.env), UWX_OK);
	CHECK_EQ(reg(walker, UWX_REG_IP), return_address);
	CHECK_EQ(reg(walker, UWX_REG_SP), caller_sp);
	CHECK_EQ(uwx_get_spill_loc(walker.env, UWX_REG_IP, &location), UWX_OK);
	if (CHECK_EQ(UWX_GET_DISP_CODE(location), UWX_DISP_MSTK(0))) /* it may be stored with a signature */
		CHECK_EQ(*(uint64_t *)UWX_GET_DISP_ADDR(location) << 16, return_address << 16);

	while (uwx_step(walker.env) == UWX_OK)
		value = reg(walker, UWX_REG_IP);
	CHECK_EQ(uwx_step(walker.env), UWX_BOTTOM);
	CHECK_EQ(reg(walker, UWX_REG_IP), value);
	CHECK_EQ(reg(walker, UWX_REG_RP), 0);
}

static void test_errno_is_kept(void)
{
	struct walk walk;
	errno = EXDEV;
	struct walker fresh = walker_of(uwx_init());
	walk_from_here(fresh, &walk);
	uwx_set_reg(fresh.env, UWX_REG_SP, 8);
	uwx_step(fresh.env);
	CHECK_EQ(errno, EXDEV);
	walker_free(fresh);
}

static void test_misuse(void)
{
	CHECK(!uwx_self_init_info(NULL));
	CHECK_EQ(uwx_self_free_info(NULL), UWX_OK);
	CHECK_EQ(uwx_self_free_info((struct uwx_self_info *)8), UWX_ERR_NOENV);
	CHECK_EQ(uwx_self_init_context(NULL), UWX_ERR_NOENV);
	CHECK_EQ(uwx_self_do_context_frame(NULL, walker.info), UWX_ERR_NOENV);
	CHECK_EQ(uwx_self_init_from_sigcontext(NULL, walker.info, NULL), UWX_ERR_NOENV);
	CHECK_EQ(uwx_self_init_from_sigcontext(walker.env, walker.info, NULL), UWX_ERR_UCACCESS);

	struct uwx_env *bare = uwx_init();
	CHECK_EQ(uwx_self_init_context(bare), UWX_OK);
	CHECK_EQ(uwx_step(bare), UWX_ERR_NOCALLBACKS);
	CHECK_EQ(uwx_self_do_context_frame(bare, walker.info), UWX_SELF_ERR_BADABICONTEXT);
	uwx_free(bare);
}

static struct walk fiber_walk;
static void *fiber_caller;

static OWN_FRAME void walk_in_fiber(void)
{
	fiber_caller = __builtin_return_address(0);
	walk_from_here(walker, &fiber_walk);
}

static void run_fiber(void)
{
	walk_in_fiber();
	NO_TAIL_CALL();
}

static void test_fiber(void)
{
	static char stack[64 << 10];
	static ucontext_t fiber, home;
	getcontext(&fiber);
	fiber.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
	fiber.uc_link = &home;
	makecontext(&fiber, run_fiber, 0);
	swapcontext(&home, &fiber);
	CHECK_EQ(fiber_walk.ips[1], fiber_caller);
	CHECK_EQ(fiber_walk.count, 3);
}

int main(void)
{
	walker = walker_of(uwx_init());
	test_shapes_of_frame(NULL);
	pthread_t thread;
	CHECK(pthread_create(&thread, NULL, test_shapes_of_frame, NULL) == 0 && pthread_join(thread, NULL) == 0);
	test_registers();
	test_errno_is_kept();
	test_misuse();
	test_fiber();
	walker_free(walker);
	return check_summary();
}
