/* What the tests of self-unwinding share: the manual's set-up, and a walk that records each frame. */
#ifndef CTESTS_WALKER_H
#define CTESTS_WALKER_H

#include <execinfo.h>
#include <uwx_self.h>

#include "check.h"

#ifdef __clang__
#define OWN_FRAME __attribute__((noinline))
#else
#define OWN_FRAME __attribute__((noipa))
#endif
#define INLINED static inline __attribute__((always_inline))
#define NO_TAIL_CALL() __asm__ volatile("")
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

enum { MAX_FRAMES = 256, SIGNAL_FRAME = 257 };

struct walker {
	struct uwx_env *env;
	struct uwx_self_info *info;
};

struct walk {
	int count, signal_frames;
	int status; /* that ended it */
	uint64_t ips[MAX_FRAMES];
};

static inline struct walker walker_of(struct uwx_env *env)
{
	struct walker walker = {env, uwx_self_init_info(env)};
	uwx_register_callbacks(env, (intptr_t)walker.info, uwx_self_copyin, uwx_self_lookupip);
	return walker;
}

static inline void walker_free(struct walker walker)
{
	CHECK_EQ(uwx_self_free_info(walker.info), UWX_OK);
	CHECK_EQ(uwx_free(walker.env), UWX_OK);
}

static inline uint64_t reg(struct walker walker, int regid)
{
	uint64_t value = 0;
	uwx_get_reg(walker.env, regid, &value);
	return value;
}

/* Walks on from the current frame, through signal frames. */
static inline void walk_on(struct walker walker, struct walk *walk)
{
	walk->count = walk->signal_frames = 0;
	do {
		walk->ips[walk->count++] = reg(walker, UWX_REG_IP);
		walk->status = uwx_step(walker.env);
		if (walk->status == UWX_ABI_FRAME && uwx_get_abi_context_code(walker.env) == SIGNAL_FRAME) {
			walk->signal_frames++;
			walk->status = uwx_self_do_context_frame(walker.env, walker.info);
		}
	} while (walk->status == UWX_OK && walk->count < MAX_FRAMES);
}

INLINED void walk_from_here(struct walker walker, struct walk *walk)
{
	uwx_self_init_context(walker.env);
	walk_on(walker, walk);
	NO_TAIL_CALL();
}

static inline int walk_holds(const struct walk *walk, const void *ip)
{
	for (int i = 0; i < walk->count; i++)
		if (walk->ips[i] == (uint64_t)ip)
			return 1;
	return 0;
}

/* Frame 0 is left out: it is another call in the same function. */
INLINED void check_against_backtrace(struct walker walker, struct walk *walk)
{
	void *expected[MAX_FRAMES];
	int count = backtrace(expected, MAX_FRAMES);
	walk_from_here(walker, walk);
	CHECK_EQ(walk->status, UWX_BOTTOM);
	CHECK(count >= 3);
	CHECK_EQ(walk->count, count);
	for (int i = 1; i < count && i < walk->count; i++)
		CHECK_EQ(walk->ips[i], expected[i]);
}

#endif
