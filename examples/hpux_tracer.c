/* A stack tracer as written on HP-UX. It saves the IPs, and names them afterwards: dlmodinfo and
 * dlgetname give the module, and uwx_find_source_info the rest.
 *
 *	$ flags=$(pkg-config --cflags --libs libuwx-hpux)
 *	$ cc -g $flags hpux_tracer.c -lunwind && ./a.out
 *	...
 *	... print_stack [.../hpux_tracer.c:...] in .../a.out
 *	... work [.../hpux_tracer.c:...] in .../a.out
 *	...
 */
#include <dlfcn.h>
#include <stdio.h>
#include <uwx.h>
#include <uwx_self.h>

#define MAX_DEPTH 64

static void print_ip(struct uwx_env *env, struct uwx_symbol_cache **cache, uint64_t ip)
{
	struct load_module_desc desc;
	char *module, *inlined, *function, *file;
	int line, inline_context = 0;
	uint64_t relip;

	printf("0x%lx", (unsigned long)ip);
	if (dlmodinfo(ip, &desc, sizeof desc, NULL, 0, 0) == 0 || (module = dlgetname(&desc, sizeof desc, NULL, 0, 0)) == NULL) {
		printf("\n");
		return;
	}
	/* One byte back is inside the call; the return address may belong to the next line. */
	relip = ip - 1 - desc.text_base;
	while (uwx_find_source_info(env, cache, module, relip, relip, inline_context, &inlined, &function, NULL, &file, &line,
				    &inline_context) == UWX_OK) {
		printf(" %s", inlined ? inlined : function ? function : "??");
		if (file)
			printf(" [%s:%d]", file, line);
		if (inline_context == 0)
			break;
		printf(" inlined into");
	}
	printf(" in %s\n", module);
}

static int print_stack(void)
{
	uint64_t ips[MAX_DEPTH];
	int depth = 0, i, status;
	struct uwx_symbol_cache *cache = NULL;
	struct uwx_env *env = uwx_init();
	struct uwx_self_info *info = uwx_self_init_info(env);

	uwx_register_callbacks(env, (intptr_t)info, uwx_self_copyin, uwx_self_lookupip);
	for (status = uwx_self_init_context(env); status == UWX_OK && depth < MAX_DEPTH; status = uwx_step(env))
		uwx_get_reg(env, UWX_REG_IP, &ips[depth++]);

	for (i = 0; i < depth; i++)
		print_ip(env, &cache, ips[i]);
	uwx_release_symbol_cache(env, cache);
	uwx_self_free_info(info);
	uwx_free(env);
	return status;
}

/* The rest is a program to trace. */

static int work(void) { return print_stack() == UWX_BOTTOM; }

int main(void) { return work() ? 0 : 1; }
