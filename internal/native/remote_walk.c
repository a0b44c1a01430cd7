//go:build amd64 || arm64

/* The callbacks of a walk that Go makes. */
#include "_cgo_export.h"

static int ask(intptr_t token, struct remote_question *question) { return go_remote_ask(token, question); }

static int use_modules_rules(int request, uint64_t ip, intptr_t token, uint64_t **vector) { return UWX_LKUP_UTABLE; }

int remote_walk_begin(struct native_context *context, intptr_t token)
{
	context->source = (struct native_source){.token = token, .copyin = go_remote_copyin, .lookupip = use_modules_rules};
	return native_begin_remote(context, ask, token);
}
