//go:build amd64 || arm64

/* The two callbacks for unwinding the running program, and their state. */
#include <uwx_self.h>

#include "env.h"
#include "guest/gate.h"
#include "native/readable.h"
#include "self_request.h"
#include "self_source.h"

enum { FIRST_TEXT_SIZE = 2048, RECENT_INFOS = 61 };

struct uwx_self_info {
	uintptr_t seal;
	struct uwx_env *env;
	uint64_t vector[LOOKUP_VECTOR_WORDS];
	char *text; /* the strings of the last answer */
	size_t text_size;
	char first_text[FIRST_TEXT_SIZE];
};

static uintptr_t seal_of(const struct uwx_self_info *info) { return (uintptr_t)info ^ 0x7577785f73656c66; }

/* Addresses at which an info was seen, which spare a callback the system call. */
static _Atomic(const struct uwx_self_info *) recent_infos[RECENT_INFOS];

static bool is_live(const struct uwx_self_info *info)
{
	bool is_recent = info && recent_infos[(uintptr_t)info % RECENT_INFOS] == info;
	if (!is_recent && ((uintptr_t)info % sizeof info->seal || !page_is_readable((uintptr_t)info)))
		return false;
	if (info->seal != seal_of(info))
		return false;
	if (!is_recent)
		recent_infos[(uintptr_t)info % RECENT_INFOS] = info;
	return env_is_live(info->env);
}

/* The two callbacks, at the addresses that the program has for them. */
static _Atomic(copyin_cb) programs_self_copyin = uwx_self_copyin;
static _Atomic(lookupip_cb) programs_self_lookupip = uwx_self_lookupip;

static void learn_programs_addresses(void)
{
	static atomic_bool learnt;
	if (learnt)
		return;
	programs_self_copyin = address_in_program("uwx_self_copyin", uwx_self_copyin);
	programs_self_lookupip = address_in_program("uwx_self_lookupip", uwx_self_lookupip);
	learnt = true;
}

const struct native_source self_source = {
	.copyin = uwx_self_copyin,
	.lookupip = uwx_self_lookupip,
	.reads_directly = true,
	.finds_directly = true,
	.index_module = index_module,
	.is_go_code = is_go_code_address};

void self_use_callbacks(struct uwx_env *env)
{
	struct native_source *source = &env->native.source;
	*source = self_source;
	source->token = env->token;
	source->copyin = env->copyin;
	source->lookupip = env->lookupip;
	source->reads_directly = env->copyin == uwx_self_copyin || env->copyin == programs_self_copyin;
	source->finds_directly = env->lookupip == uwx_self_lookupip || env->lookupip == programs_self_lookupip;
}

/* The rest of uwx_self_init_context, which is in assembly. */
__attribute__((visibility("hidden"))) int self_begin(struct uwx_env *env, void *unused, const uint64_t *preserved, uint64_t sp)
{
	return env_is_live(env) ? native_begin(&env->native, preserved, sp) : UWX_ERR_NOENV;
}

int uwx_self_init_from_sigcontext(struct uwx_env *env, struct uwx_self_info *info, ucontext_t *ucontext)
{
	return env_is_live(env) ? native_begin_at_signal(&env->native, ucontext) : UWX_ERR_NOENV;
}

int uwx_self_do_context_frame(struct uwx_env *env, struct uwx_self_info *info)
{
	return env_is_live(env) ? native_cross_signal_frame(&env->native) : UWX_ERR_NOENV;
}

struct uwx_self_info *uwx_self_init_info(struct uwx_env *env)
{
	struct uwx_self_info *info = env_is_live(env) ? env_allocate(env, sizeof *info) : NULL;
	if (!info)
		return NULL;
	info->seal = seal_of(info);
	info->env = env;
	info->text = info->first_text;
	info->text_size = sizeof info->first_text;
	learn_programs_addresses();
	self_use_callbacks(env);
	index_all_modules();
	return info;
}

static void release_text(struct uwx_self_info *info)
{
	if (info->text != info->first_text)
		env_release(info->env, info->text);
}

int uwx_self_free_info(struct uwx_self_info *info)
{
	if (!is_live(info))
		return info ? UWX_ERR_NOENV : UWX_OK;
	release_text(info);
	info->seal = 0;
	recent_infos[(uintptr_t)info % RECENT_INFOS] = NULL;
	env_release(info->env, info);
	return UWX_OK;
}

int uwx_self_copyin(int request, char *loc, uint64_t rem, int len, intptr_t tok)
{
	struct span known = {0};
	bool is_memory = request == UWX_COPYIN_UINFO || request == UWX_COPYIN_MSTACK || request == UWX_COPYIN_RSTACK;
	return is_memory && loc && len > 0 && memory_read(&known, rem, loc, len) ? len : 0;
}

static uint64_t *put(uint64_t *vector, uint64_t key, uint64_t value)
{
	vector[0] = key;
	vector[1] = value;
	vector[2] = vector[3] = UWX_KEY_END;
	return vector + 2;
}

static uint64_t *put_string(uint64_t *vector, uint64_t key, const char *text)
{
	return text ? put(vector, key, (uint64_t)text) : vector;
}

static int answer_lookup(uint64_t *vector, uint64_t ip)
{
	/* A call may be the last instruction of its segment. */
	struct native_module module;
	bool found = module_find(ip, &module) || module_find(ip - 1, &module);
	if (is_signal_trampoline(module.code, ip)) {
		put(vector, UWX_KEY_CONTEXT, SIGNAL_FRAME_CODE);
		return UWX_LKUP_FDESC;
	}
	if (!found)
		return UWX_LKUP_ERR;
	vector = put(vector, UWX_KEY_TBASE, module.text_base);
	vector = put(vector, UWX_KEY_UFLAGS, 0);
	vector = put(vector, UWX_KEY_USTART, (uint64_t)module.table.entries);
	put(vector, UWX_KEY_UEND, (uint64_t)module.table.entries + module.table.count * sizeof *module.table.entries);
	return UWX_LKUP_UTABLE;
}

/* The room at least doubles, so that a client that never frees loses little. */
static int find_names(struct uwx_self_info *info, struct native_module *module, struct names_request *names)
{
	for (;;) {
		names->text = info->text;
		names->capacity = info->text_size;
		int status = request_names(module, names);
		if (status != UWX_OK || names->needed <= info->text_size)
			return status;
		size_t size = names->needed > 2 * info->text_size ? names->needed : 2 * info->text_size;
		char *text = env_allocate(info->env, size);
		if (!text)
			return UWX_ERR_NOMEM;
		release_text(info);
		info->text = text;
		info->text_size = size;
	}
}

static int answer_names(struct uwx_self_info *info, int request, uint64_t ip, const uint64_t *question)
{
	struct native_module module;
	if (!module_find(ip, &module))
		return UWX_LKUP_ERR;
	uint64_t level = 0;
	struct names_request names = {.ip = ip};
	names.wants_source = vector_find(question, UWX_KEY_INLINE, &level);
	names.level = level;

	uint64_t *vector = put_string(info->vector, UWX_KEY_MODULE, module_path(&module));
	vector = put(vector, UWX_KEY_TBASE, module.text_base);
	if (request == UWX_LKUP_MODULE)
		return UWX_LKUP_SYMINFO;

	int status = find_names(info, &module, &names);
	if (status != UWX_OK)
		return status;
	if (names.function)
		vector = put(put_string(vector, UWX_KEY_FUNC, names.function), UWX_KEY_FUNCSTART, ip - names.offset);
	if (names.wants_source) {
		vector = put_string(vector, UWX_KEY_SRCFILE, names.file);
		vector = put_string(vector, UWX_KEY_IFUNC, names.inlined);
		put(put(vector, UWX_KEY_LINENUM, names.line), UWX_KEY_INLINE, names.next_level);
	}
	return UWX_LKUP_SYMINFO;
}

int uwx_self_lookupip(int request, uint64_t ip, intptr_t tok, uint64_t **vecp)
{
	struct uwx_self_info *info = (struct uwx_self_info *)tok;
	if (request == UWX_LKUP_FREE)
		return 0;
	if (!vecp || !is_live(info))
		return UWX_LKUP_ERR;
	int answer = UWX_LKUP_ERR;
	if (request == UWX_LKUP_LOOKUP)
		answer = answer_lookup(info->vector, ip);
	else if (request == UWX_LKUP_MODULE || request == UWX_LKUP_SYMBOLS)
		answer = answer_names(info, request, ip, *vecp);
	if (answer > UWX_LKUP_ERR)
		*vecp = info->vector;
	return answer;
}
