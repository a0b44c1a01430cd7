//go:build amd64 || arm64

/* The modules and memory of a walk's process, whether that is this one or another. */
#include "frame.h"

/* The library that glibc's backtrace uses, and that keeps registered rules. */
#define UNWINDER_NAME "libgcc_s.so.1"

static bool ask(const struct native_context *context, struct remote_question *question)
{
	return context->remote.ask(context->remote.token, question) == UWX_OK;
}

/* A question is large for a signal stack, so those who ask one are kept out of line. */
#define REMOTE static __attribute__((noinline))

REMOTE bool remote_is_open(const struct native_context *context)
{
	return ask(context, &(struct remote_question){.kind = REMOTE_IS_OPEN});
}

bool target_is_open(const struct native_context *context) { return !is_remote(context) || remote_is_open(context); }

bool target_read(struct native_context *context, uint64_t address, void *into, uint64_t size)
{
	if (!is_remote(context))
		return memory_read(&context->readable, address, into, size);
	return context->source.copyin(UWX_COPYIN_UINFO, into, address, size, context->source.token) == (int)size;
}

REMOTE bool enter_remote_module(struct native_context *context, uint64_t address, bool *is_loader)
{
	struct remote_question question = {.kind = REMOTE_MODULE, .address = address};
	struct native_module *module = &context->module;
	*module = (struct native_module){0};
	if (!ask(context, &question))
		return false;
	module->code = question.segment;
	module->executable = question.executable;
	*is_loader = question.is_loader;
	cfi_read_header(question.header, &module->table);
	module->table.code_base += question.displacement;
	module->table.bounds = question.copy;
	module->table.displacement = question.displacement;
	return true;
}

bool target_enter_module(struct native_context *context, uint64_t address)
{
	if (is_remote(context))
		return enter_remote_module(context, address, &(bool){false});
	return span_holds(context->module.code, address, 1) || module_find(address, &context->module);
}

bool target_is_loader(struct native_context *context, uint64_t address)
{
	bool is_loader = false;
	if (is_remote(context))
		enter_remote_module(context, address, &is_loader);
	else
		is_loader = target_enter_module(context, address) && module_is_loader(&context->module);
	return is_loader && context->module.executable;
}

REMOTE bool remote_file_table(struct native_context *context, struct cfi_table *table)
{
	struct remote_question question = {.kind = REMOTE_FILE_TABLE, .address = context->module.code.start};
	bool found = ask(context, &question);
	*table = files_table_of(&question.index, question.bias);
	return found;
}

bool target_file_table(struct native_context *context, struct cfi_table *table)
{
	if (is_remote(context))
		return remote_file_table(context, table);
	if (!context->in_handler)
		context->source.index_module(&context->module);
	return files_table(&context->module, table);
}

REMOTE bool remote_view(struct native_context *context, struct span memory, struct cfi_table *table)
{
	struct remote_question question = {.kind = REMOTE_COPY, .segment = memory};
	bool found = ask(context, &question);
	*table = (struct cfi_table){.bounds = question.copy, .displacement = question.displacement};
	return found;
}

bool target_view(struct native_context *context, struct span memory, struct cfi_table *table)
{
	enum { PAGE = 4096 };
	if (is_remote(context))
		return remote_view(context, memory, table);
	for (uint64_t at = memory.start; at < memory.end; at = (at | (PAGE - 1)) + 1)
		if (!target_read(context, at, &(char){0}, 1))
			return false;
	*table = (struct cfi_table){.bounds = memory};
	return true;
}

REMOTE struct span remote_unwinder_data(struct native_context *context)
{
	struct remote_question question = {.kind = REMOTE_UNWINDER_DATA};
	ask(context, &question);
	return question.segment;
}

struct span target_unwinder_data(struct native_context *context)
{
	static _Atomic uint64_t last_found;
	if (is_remote(context))
		return remote_unwinder_data(context);
	struct native_module module;
	if (module_find(last_found, &module) && __builtin_strstr(module.loaded_as, UNWINDER_NAME))
		return module.code;
	module_find(last_found = module_data_by_name(UNWINDER_NAME), &module);
	return module.code;
}
