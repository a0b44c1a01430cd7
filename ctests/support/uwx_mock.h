/* An Itanium target made of arrays, whose callbacks keep a log of what they are asked. */
#ifndef CTESTS_UWX_MOCK_H
#define CTESTS_UWX_MOCK_H

#include <stdarg.h>
#include <uwx.h>

#include "check.h"

/* The log shows addresses as offsets from these. */
#define TEXT UINT64_C(0x4000000000000000)
#define STACK UINT64_C(0x60000fff00000000)
#define BACKING UINT64_C(0x6000080000000000)

#define CFM(locals) ((locals) << 7 | ((locals) + 2))
#define CODE(function) (mock.base + 0x10000 + 0x100 * (function))
#define BYTES(...) (const unsigned char[]){__VA_ARGS__}, sizeof((const unsigned char[]){__VA_ARGS__})
#define WORDS(...) (const uint64_t[]){__VA_ARGS__, UWX_KEY_END, 0}
#define CHECK_LOG(want) (CHECK_STR(mock.log, want), mock.log[0] = '\0')

/* An empty prologue that puts rp in r33 and ar.pfs in r34; the header of a 31-slot body. */
#define LINKS 0x00, 0xb0, 0xa1, 0xb1, 0x22
#define BODY 0x3f

enum { MOCK_TOKEN = 77, FIRST_BLOCK = 0x8000 };

struct mock_answer {
	int kind;
	const uint64_t *vector;
};

static struct {
	struct uwx_env *env;
	uint64_t base;
	int big_endian, narrow, functions;
	size_t blocks_end;
	unsigned char text[0x10000];
	uint64_t stack[1024], backing[1024];
	/* Answers to LOOKUP, used in turn; after them the table is the answer. */
	struct mock_answer script[4];
	int script_at;
	struct mock_answer names; /* the answer to SYMBOLS and MODULE */
	uint64_t *unfreed;
	int fail_request;
	uint64_t fail_at;
	void (*during_lookup)(void);
	char log[4096];
} mock;

__attribute__((format(printf, 1, 2))) static inline void mock_log(const char *format, ...)
{
	va_list arguments;
	size_t used = strlen(mock.log);
	va_start(arguments, format);
	vsnprintf(mock.log + used, sizeof mock.log - used, format, arguments);
	va_end(arguments);
}

static inline int mock_copyin(int request, char *loc, uint64_t rem, int len, intptr_t tok)
{
	/* A register of the starting context holds 0x1000 + its id. */
	const uint64_t registers[2] = {0x1000 + rem, 0x2000 + rem};
	const void *sources[] = {NULL, mock.text, mock.stack, mock.backing, registers};
	const uint64_t bases[] = {0, mock.base, STACK, BACKING, rem};
	const size_t sizes[] = {0, sizeof mock.text, sizeof mock.stack, sizeof mock.backing, sizeof registers};
	uint64_t offset = rem - bases[request];
	if (mock.narrow && request == UWX_COPYIN_UINFO)
		offset = (uint32_t)offset;
	uint64_t shown = request == UWX_COPYIN_REG ? rem : offset;
	mock_log("%s%" PRIx64 "/%d ", (const char *[]){"", "u", "m", "r", "reg"}[request], shown, len);
	if (tok != MOCK_TOKEN || (uintptr_t)loc % len != 0 || offset > sizes[request] - len)
		return 0;
	if (request == mock.fail_request && shown == mock.fail_at)
		return len - 1;
	memcpy(loc, (const char *)sources[request] + offset, len);
	return len;
}

static inline int mock_lookup(int request, uint64_t ip, intptr_t tok, uint64_t **vecp)
{
	static uint64_t table[10];
	if (request == UWX_LKUP_FREE) {
		mock_log(ip == 0 && *vecp == mock.unfreed ? "free " : "wrong-free ");
		mock.unfreed = NULL;
		return 0;
	}
	mock_log("%s%" PRIx64 "(", (const char *[]){"", "lookup", "", "symbols", "module"}[request], ip - mock.base);
	for (const uint64_t *pair = *vecp; pair[0] != UWX_KEY_END; pair += 2)
		mock_log("%s%" PRIu64 "=%" PRIx64, pair == *vecp ? "" : ",", pair[0], pair[1] & 0xffffff);
	mock_log(tok == MOCK_TOKEN ? ") " : ") wrong-token ");
	if (mock.during_lookup)
		mock.during_lookup();

	struct mock_answer answer = request == UWX_LKUP_LOOKUP ? mock.script[mock.script_at] : mock.names;
	if (request == UWX_LKUP_LOOKUP && answer.vector) {
		mock.script_at++;
	} else if (request == UWX_LKUP_LOOKUP) {
		memcpy(table,
		       (WORDS(UWX_KEY_TBASE, mock.base, UWX_KEY_UFLAGS, (uint64_t)mock.narrow << 63, UWX_KEY_USTART, mock.base,
			      UWX_KEY_UEND, mock.base + mock.functions * (mock.narrow ? 12 : 24))),
		       sizeof table);
		answer = (struct mock_answer){UWX_LKUP_UTABLE, table};
	}
	*vecp = mock.unfreed = (uint64_t *)answer.vector;
	return answer.kind;
}

static inline void mock_put(size_t offset, size_t size, uint64_t value)
{
	for (size_t i = 0; i < size; i++)
		mock.text[offset + (mock.big_endian ? size - 1 - i : i)] = value >> 8 * i;
}

/* Adds the next function, at CODE(n), to the table. */
static inline void mock_function(const unsigned char *descriptors, size_t length)
{
	size_t word = mock.narrow ? 4 : 8, entry = 3 * word * mock.functions, words = (length + word - 1) / word;
	uint64_t start = CODE(mock.functions++) - mock.base;
	mock_put(entry, word, start);
	mock_put(entry + word, word, start + 0x100);
	mock_put(entry + 2 * word, word, mock.blocks_end);
	mock_put(mock.blocks_end, 8, UINT64_C(1) << 48 | words);
	memcpy(mock.text + mock.blocks_end + 8, descriptors, length);
	mock.blocks_end += 8 + words * word;
}

/* Frees the last target's environment and begins an empty target. */
static inline struct uwx_env *mock_begin(int big_endian, int narrow)
{
	uwx_free(mock.env);
	memset(&mock, 0, sizeof mock);
	mock.base = narrow ? UINT64_C(0x60000000c0000000) : TEXT;
	mock.big_endian = big_endian;
	mock.narrow = narrow;
	mock.blocks_end = FIRST_BLOCK;
	mock.env = uwx_init();
	uwx_set_remote(mock.env, big_endian);
	uwx_register_callbacks(mock.env, MOCK_TOKEN, mock_copyin, mock_lookup);
	return mock.env;
}

/* Starts a walk with r32 at backing[0x20] and sp at stack[0x20]. */
static inline void mock_start(uint64_t ip)
{
	mock.script_at = 0;
	mock.log[0] = '\0';
	uwx_init_context(mock.env, ip, STACK + 0x100, BACKING + 0x100, CFM(8));
}

/* Makes a frame with LINKS at the starting point return to ip. */
static inline void mock_return_to(uint64_t ip)
{
	mock.backing[0x21] = ip;
	mock.backing[0x22] = CFM(4);
}

static inline void mock_script(int turn, int kind, const uint64_t *vector)
{
	mock.script[turn] = (struct mock_answer){kind, vector};
}

/* These return the status in place of a result, if that is not UWX_OK. */
static inline uint64_t reg_of(int regid)
{
	uint64_t value[2];
	int status = uwx_get_reg(mock.env, regid, value);
	return status == UWX_OK ? value[0] : (uint64_t)status;
}

static inline uint64_t place_of(int regid)
{
	uint64_t place;
	int status = uwx_get_spill_loc(mock.env, regid, &place);
	return status == UWX_OK ? place : (uint64_t)status;
}

static inline int nat_of(int regid)
{
	int nat, status = uwx_get_nat(mock.env, regid, &nat);
	return status == UWX_OK ? nat : status;
}

#endif
