/* The brief rows that have been computed, shared by all threads and environments without a lock. */
#ifndef LIBST_NATIVE_ROW_CACHE_H
#define LIBST_NATIVE_ROW_CACHE_H

#include <stdatomic.h>

#include "native.h"

enum { ROW_CACHE_BITS = 12, BRIEF_WORDS = sizeof(struct brief_row) / sizeof(uint64_t) };

/* What a row was computed from. A fingerprint of 0 means a module that cannot be unloaded. */
struct row_source {
	uint64_t fingerprint;
	uint64_t build; /* module_build, or if that is 0 the fingerprint again */
	uint32_t entry;
};

/* A reader takes a slot's contents only if its sequence is even, and the same before and after. */
struct row_slot {
	_Alignas(64) _Atomic uint32_t sequence;
	_Atomic uint32_t entry;
	_Atomic uint64_t key, fingerprint, build, brief[BRIEF_WORDS];
};

/* The part of a brief row that leads to the caller's IP, SP and frame pointer, in one word. Nothing that
 * it reads lies below its base. It is 0 for a row that does not fit. */
union row_link {
	uint64_t word;
	struct {
		uint32_t return_slot;   /* from the base */
		uint16_t based_on_fp : 1; /* otherwise on the SP */
		uint16_t cfa : 15;      /* from the return slot */
		int16_t fp_slot;        /* likewise; 0 if the frame pointer is not saved */
	};
};

/* A slot's link. The seal binds it to the key and the build, so that a reader needs no sequence. */
struct sealed_link {
	_Atomic uint64_t seal, link;
};

extern __attribute__((visibility("hidden"))) struct row_slot row_cache[1 << ROW_CACHE_BITS];
extern __attribute__((visibility("hidden"))) struct sealed_link row_links[1 << ROW_CACHE_BITS];

#define RELAXED_LOAD(object) atomic_load_explicit(&(object), memory_order_relaxed)
#define RELAXED_STORE(object, value) atomic_store_explicit(&(object), value, memory_order_relaxed)

/* A key has this slot and its neighbour to choose from. Each step of a walk waits for the result, and
 * return addresses are spread well enough to need no multiplication. */
static inline uint64_t row_cache_index(uint64_t key) { return (key ^ key >> ROW_CACHE_BITS) % (1 << ROW_CACHE_BITS); }

static inline struct row_slot *row_cache_slot(uint64_t key)
{
	uint64_t index = row_cache_index(key);
	return &row_cache[RELAXED_LOAD(row_cache[index].key) == key ? index : index ^ 1];
}

static inline uint64_t row_link_seal(uint64_t key, union row_link link) { return key ^ link.word * 0x61c88647; }

static inline bool row_link_get_at(uint64_t index, uint64_t key, uint64_t build, union row_link *link)
{
	link->word = RELAXED_LOAD(row_links[index].link);
	uint64_t sealed_build = RELAXED_LOAD(row_links[index].seal) ^ row_link_seal(key, *link);
	return __builtin_expect(!sealed_build || sealed_build == build, 1);
}

/* Gets the link of a row that has one, if its module stays loaded or is the given build. key is not 0. */
static inline bool row_link_get(uint64_t key, uint64_t build, union row_link *link)
{
	uint64_t index = row_cache_index(key);
	return row_link_get_at(index, key, build, link) || row_link_get_at(index ^ 1, key, build, link);
}

static inline union row_link row_link_of(const struct brief_row *row)
{
	int return_offset = row->offsets[PRESERVED_COUNT - 1], fp_offset = row->offsets[PRESERVED_FP];
	if (row->form != FRAME_BRIEF || (row->cfa_base != NATIVE_SP && row->cfa_base != NATIVE_FP) || return_offset == INT16_MIN ||
	    row->cfa_offset < -return_offset || row->cfa_offset < -fp_offset)
		return (union row_link){0};
	return (union row_link){.return_slot = row->cfa_offset + return_offset,
				.based_on_fp = row->cfa_base == NATIVE_FP,
				.cfa = -return_offset,
				.fp_slot = fp_offset ? fp_offset - return_offset : 0};
}

/* On failure *brief holds rubbish. */
static inline bool row_cache_get(uint64_t key, struct brief_row *brief, struct row_source *source)
{
	struct row_slot *slot = row_cache_slot(key);
	uint32_t sequence = atomic_load_explicit(&slot->sequence, memory_order_acquire);
	if (RELAXED_LOAD(slot->key) != key)
		return false;
	*source = (struct row_source){RELAXED_LOAD(slot->fingerprint), RELAXED_LOAD(slot->build), RELAXED_LOAD(slot->entry)};
#pragma GCC unroll 8
	for (int i = 0; i < BRIEF_WORDS; i++) {
		uint64_t word = RELAXED_LOAD(slot->brief[i]);
		__builtin_memcpy((char *)brief + i * sizeof word, &word, sizeof word);
	}
	atomic_thread_fence(memory_order_acquire);
	return sequence && sequence % 2 == 0 && RELAXED_LOAD(slot->sequence) == sequence;
}

/* Does nothing if another writer, perhaps the one that this signal interrupted, holds the slot. */
static inline void row_cache_put(uint64_t key, const struct brief_row *brief, struct row_source source)
{
	struct row_slot *slot = row_cache_slot(key), *other = &row_cache[(slot - row_cache) ^ 1];
	if (RELAXED_LOAD(slot->key) != key && RELAXED_LOAD(other->sequence) <= RELAXED_LOAD(slot->sequence))
		slot = other; /* the one that was written less often */
	uint32_t sequence = RELAXED_LOAD(slot->sequence);
	if (sequence % 2 || !atomic_compare_exchange_strong(&slot->sequence, &sequence, sequence + 1))
		return;
	atomic_thread_fence(memory_order_release);
	RELAXED_STORE(slot->key, key);
	RELAXED_STORE(slot->fingerprint, source.fingerprint);
	RELAXED_STORE(slot->build, source.build);
	RELAXED_STORE(slot->entry, source.entry);
	for (int i = 0; i < BRIEF_WORDS; i++) {
		uint64_t word;
		__builtin_memcpy(&word, (const char *)brief + i * sizeof word, sizeof word);
		RELAXED_STORE(slot->brief[i], word);
	}
	union row_link link = row_link_of(brief);
	RELAXED_STORE(row_links[slot - row_cache].link, link.word);
	RELAXED_STORE(row_links[slot - row_cache].seal, link.word ? row_link_seal(key, link) ^ source.build : 0);
	atomic_store_explicit(&slot->sequence, sequence + 2, memory_order_release);
}

#endif
