/* Walks the stack of a made-up Itanium target through the two callbacks. Each of its functions has
 * a frame of 32 bytes, with the return address at offset 16 and ar.pfs at 24. The example
 * ia64_trace.c takes the same steps from the unwind tables of a real program.
 *
 *	$ cc -o uwx_step_frames uwx_step_frames.c $(pkg-config --cflags --libs libuwx)
 *	$ ./uwx_step_frames
 *	ip 4030, sp 8000
 *	ip 4150, sp 8020
 *	ip 4270, sp 8040
 */
#include <stdio.h>
#include <string.h>
#include <uwx.h>

#define STACK_BASE 0x8000

/* A return address of 0 marks the outermost frame. */
static const uint64_t stack[] = {0, 0, 0x4150, 0, 0, 0, 0x4270, 0, 0, 0, 0, 0};

static int copy_in(int request, char *loc, uint64_t rem, int len, intptr_t tok)
{
	(void)tok;
	if (request != UWX_COPYIN_MSTACK || rem - STACK_BASE > sizeof stack - len)
		return 0;
	memcpy(loc, (const char *)stack + (rem - STACK_BASE), len);
	return len;
}

static int look_up(int request, uint64_t ip, intptr_t tok, uint64_t **vecp)
{
	static uint64_t frame[] = {
		UWX_KEY_FSIZE, 32,
		UWX_KEY_SPILL(UWX_REG_RP), UWX_DISP_SPREL(16),
		UWX_KEY_SPILL(UWX_REG_PFS), UWX_DISP_SPREL(24),
		UWX_KEY_END, 0,
	};
	(void)ip;
	(void)tok;
	if (request != UWX_LKUP_LOOKUP)
		return UWX_LKUP_NOTFOUND;
	*vecp = frame;
	return UWX_LKUP_FDESC;
}

int main(void)
{
	struct uwx_env *env = uwx_init();
	uwx_set_remote(env, 0);
	uwx_register_callbacks(env, 0, copy_in, look_up);

	int status = uwx_init_context(env, 0x4030, STACK_BASE, 0x20000, 0);
	while (status == UWX_OK) {
		uint64_t ip, sp;
		uwx_get_reg(env, UWX_REG_IP, &ip);
		uwx_get_reg(env, UWX_REG_SP, &sp);
		printf("ip %" PRIx64 ", sp %" PRIx64 "\n", ip, sp);
		status = uwx_step(env);
	}
	if (status != UWX_BOTTOM)
		fprintf(stderr, "the walk failed with status %d\n", status);
	uwx_free(env);
	return status != UWX_BOTTOM;
}
