/* The names and source position of the current frame, asked of the lookup callback. This is C so
 * that a native frame can be named from a small signal stack, and with the gate open. */
#include "env.h"
#include "unwind_context.h"

enum question { ASK_MODULE, ASK_FUNCTION, ASK_POSITION };

/* Bounds the inline levels of a frame, which a callback could make endless. */
enum { MAX_INLINE_STEPS = 1024 };

static int resolve(struct uwx_env *env, struct frame_place *place)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	frame_names_refresh(env);
	if (!env->native.active)
		return itanium_resolve(env, place);
	*place = (struct frame_place){
		.ip = env->native.ip,
		.address_mask = UINT64_MAX,
		.is_caller = native_lookup_ip(&env->native) != env->native.ip,
	};
	return native_resolve(&env->native, &place->function_start);
}

static uint64_t function_start(const struct uwx_env *env, const struct frame_place *place)
{
	return env->names.frame.function_start ? env->names.frame.function_start : place->function_start;
}

/* An address in the instruction that the frame is executing. */
static uint64_t executing_ip(const struct frame_place *place) { return place->ip - place->is_caller; }

static int take_position_key(struct uwx_env *env, uint64_t key, uint64_t value)
{
	struct source_position *position = &env->names.frame.position;
	if (key < UWX_KEY_SRCFILE || key > UWX_KEY_INLINE)
		return UWX_OK;
	env->names.frame.has_position = true;
	if (key == UWX_KEY_SRCFILE)
		return frame_names_keep(env, &position->file, value);
	if (key == UWX_KEY_IFUNC)
		return frame_names_keep(env, &position->inlined_function, value);
	*(key == UWX_KEY_LINENUM ? &position->line : &position->outer_level) = (int)value;
	return UWX_OK;
}

static int take_key(struct uwx_env *env, enum question question, uint64_t key, uint64_t value)
{
	if (key == UWX_KEY_MODULE)
		return frame_names_keep(env, &env->names.frame.module, value);
	if (key == UWX_KEY_TBASE) {
		env->text_base = value;
		env->names.frame.has_text_base = true;
	}
	/* A position is asked for before the return address, which may be in another function. */
	if (question == ASK_POSITION)
		return take_position_key(env, key, value);
	if (key == UWX_KEY_FUNCSTART)
		env->names.frame.function_start = value;
	return key == UWX_KEY_FUNC ? frame_names_keep(env, &env->names.frame.function, value) : UWX_OK;
}

static int ask(struct uwx_env *env, const struct frame_place *place, enum question question)
{
	if (!env->lookupip)
		return UWX_ERR_NOCALLBACKS;
	uint64_t request[LOOKUP_VECTOR_WORDS] = {0}, *vector = request, *next = request;
	if (function_start(env, place)) {
		*next++ = UWX_KEY_FUNCSTART;
		*next++ = function_start(env, place);
	}
	if (question == ASK_POSITION) {
		*next++ = UWX_KEY_INLINE;
		*next++ = (uint64_t)env->names.frame.inline_level;
	}
	/* A native call can be the last instruction of its function, and of its module. */
	uint64_t ip = question == ASK_POSITION || env->native.active ? executing_ip(place) : place->ip;
	lookupip_cb lookupip = env->lookupip;
	int answer = lookupip(question == ASK_MODULE ? UWX_LKUP_MODULE : UWX_LKUP_SYMBOLS, ip, env->token, &vector);
	if (answer != UWX_LKUP_SYMINFO)
		return answer == UWX_ERR_BUSY || answer == UWX_ERR_FORKED || answer == UWX_ERR_NOMEM ? answer : UWX_OK;

	int status = UWX_OK;
	for (int i = 0; vector && status == UWX_OK && vector[2 * i] != UWX_KEY_END; i++)
		status = i < MAX_VECTOR_PAIRS ? take_key(env, question, vector[2 * i], vector[2 * i + 1]) : UWX_ERR_BADKEY;
	lookupip(UWX_LKUP_FREE, 0, env->token, &vector);
	return status;
}

int uwx_get_funcstart(struct uwx_env *env, uint64_t *funcstart)
{
	env = env_behind(env);
	struct frame_place place;
	int status = resolve(env, &place);
	if (status == UWX_OK && !function_start(env, &place))
		status = ask(env, &place, ASK_FUNCTION);
	if (status != UWX_OK)
		return status;
	if (!function_start(env, &place))
		return UWX_ERR_NOSYM;
	STORE(funcstart, function_start(env, &place));
	return UWX_OK;
}

int uwx_get_module_info(struct uwx_env *env, char **modp, uint64_t *text_base)
{
	env = env_behind(env);
	struct frame_place place;
	int status = resolve(env, &place);
	if (status == UWX_OK && !env->names.frame.module)
		status = ask(env, &place, ASK_MODULE);
	if (status != UWX_OK)
		return status;
	STORE(modp, env->names.frame.module);
	STORE(text_base, env->text_base);
	return UWX_OK;
}

int uwx_get_sym_info(struct uwx_env *env, char **modp, char **symp, uint64_t *offsetp)
{
	if (is_unwind_context(env)) { /* whose callers ignore the status */
		STORE(modp, NULL);
		STORE(symp, NULL);
		STORE(offsetp, 0);
		env = env_behind(env);
	}
	struct frame_place place;
	int status = resolve(env, &place);
	if (status == UWX_OK && !env->names.frame.function)
		status = ask(env, &place, ASK_FUNCTION);
	if (status != UWX_OK)
		return status;
	uint64_t start = function_start(env, &place);
	STORE(modp, env->names.frame.module);
	STORE(symp, env->names.frame.function);
	STORE(offsetp, start ? (place.ip - start) & place.address_mask : UINT64_MAX);
	return UWX_OK;
}

static bool module_is_placed(const struct uwx_env *env)
{
	bool table_gave_base = !env->native.active && env->walk.base_serial == env->walk.serial + 1;
	return env->names.frame.module && (env->names.frame.has_text_base || table_gave_base);
}

/* Serves a callback that knows modules but not source positions. */
static int read_position_from_module(struct uwx_env *env, const struct frame_place *place)
{
	int status = module_is_placed(env) ? UWX_OK : ask(env, place, ASK_MODULE);
	if (status != UWX_OK || !module_is_placed(env))
		return status;
	uint64_t ip = executing_ip(place), start = function_start(env, place);
	struct source_position *position = &env->names.frame.position;
	status = uwx_find_source_info(env, &env->symbols, env->names.frame.module, (ip - env->text_base) & place->address_mask,
				      ((start ? start : ip) - env->text_base) & place->address_mask,
				      env->names.frame.inline_level, &position->inlined_function, NULL, NULL,
				      &position->file, &position->line, &position->outer_level);
	return status == UWX_ERR_NOSYM ? UWX_OK : status;
}

static int find_position(struct uwx_env *env)
{
	struct frame_place place;
	int status = resolve(env, &place);
	if (status != UWX_OK || env->names.frame.has_position)
		return status;
	env->names.frame.position = (struct source_position){0};
	status = ask(env, &place, ASK_POSITION);
	if (status == UWX_OK && !env->names.frame.has_position)
		status = read_position_from_module(env, &place);
	env->names.frame.has_position = status == UWX_OK;
	return status;
}

int uwx_get_source_info(struct uwx_env *env, char **ifuncp, char **srcfilep, int *linenump, int *inline_contextp)
{
	env = env_behind(env);
	int status = find_position(env);
	if (status != UWX_OK)
		return status;
	const struct source_position *position = &env->names.frame.position;
	STORE(ifuncp, position->inlined_function);
	STORE(srcfilep, position->file);
	STORE(linenump, position->line);
	STORE(inline_contextp, position->outer_level);
	return UWX_OK;
}

int uwx_step_inline(struct uwx_env *env)
{
	int status = find_position(env);
	if (status != UWX_OK)
		return status;
	int outer_level = env->names.frame.position.outer_level;
	if (outer_level == 0 || outer_level == env->names.frame.inline_level ||
	    env->names.frame.inline_steps == MAX_INLINE_STEPS)
		return uwx_step(env);
	env->names.frame.inline_level = outer_level;
	env->names.frame.inline_steps++;
	env->names.frame.has_position = false;
	return UWX_OK;
}
