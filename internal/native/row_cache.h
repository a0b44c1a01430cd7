/* The brief rows that have been computed, shared by all threads and environments without a lock. */
#ifndef LIBST_NATIVE_ROW_CACHE_H
#define LIBST_NATIVE_ROW_CACHE_H

#include <stdatomic.h>

#include "native.h"

enum { ROW_CACHE_BITS = 12, BRIEF_WORDS = sizeof(struct brief_row) / sizeof(uint64_t) };

/* What a row was computed from. A fingerprint of 0 means a module that cannot be unloaded. */
struct row_source {
	uint64_t fingerprint;
	uint32_t entry;
};

/* A reader takes a slot's contents only if its sequence is even, and the same before and after. */
struct row_slot {
	_Alignas(64) _Atomic uint32_t sequence;
	_Atomic uint32_t entry;
	_Atomic uint64_t key, fingerprint, brief[BRIEF_WORDS];
};

#define RELAXED_LOAD(object) atomic_load_explicit(&(object), memory_order_relaxed)
#define RELAXED_STORE(object, value) atomic_store_explicit(&(object), value, memory_order_relaxed)

/* A key has two neighbouring slots to choose from. */
static inline struct row_slot *row_cache_slot(struct row_slot *cache, uint64_t key)
{
	uint64_t index = key * 0x9e3779b97f4a7c15 >> (64 - ROW_CACHE_BITS);
	return &cache[RELAXED_LOAD(cache[index].key) == key ? index : index ^ 1];
}

/* On failure *brief holds rubbish. */
static inline bool row_cache_get(struct row_slot *cache, uint64_t key, struct brief_row *brief,
				 struct row_source *source)
{
	struct row_slot *slot = row_cache_slot(cache, key);
	uint32_t sequence = atomic_load_explicit(&slot->sequence, memory_order_acquire);
	if (RELAXED_LOAD(slot->key) != key)
		return false;
	*source = (struct row_source){RELAXED_LOAD(slot->fingerprint), RELAXED_LOAD(slot->entry)};
#pragma GCC unroll 8
	for (int i = 0; i < BRIEF_WORDS; i++) {
		uint64_t word = RELAXED_LOAD(slot->brief[i]);
		__builtin_memcpy((char *)brief + i * sizeof word, &word, sizeof word);
	}
	atomic_thread_fence(memory_order_acquire);
	return sequence && sequence % 2 == 0 && RELAXED_LOAD(slot->sequence) == sequence;
}

/* Does nothing if another writer, perhaps the one that this signal interrupted, holds the slot. */
static inline void row_cache_put(struct row_slot *cache, uint64_t key, const struct brief_row *brief,
				 struct row_source source)
{
	struct row_slot *slot = row_cache_slot(cache, key), *other = &cache[(slot - cache) ^ 1];
	if (RELAXED_LOAD(slot->key) != key && RELAXED_LOAD(other->sequence) <= RELAXED_LOAD(slot->sequence))
		slot = other; /* the one that was written less often */
	uint32_t sequence = RELAXED_LOAD(slot->sequence);
	if (sequence % 2 || !atomic_compare_exchange_strong(&slot->sequence, &sequence, sequence + 1))
		return;
	atomic_thread_fence(memory_order_release);
	RELAXED_STORE(slot->key, key);
	RELAXED_STORE(slot->fingerprint, source.fingerprint);
	RELAXED_STORE(slot->entry, source.entry);
	for (int i = 0; i < BRIEF_WORDS; i++) {
		uint64_t word;
		__builtin_memcpy(&word, (const char *)brief + i * sizeof word, sizeof word);
		RELAXED_STORE(slot->brief[i], word);
	}
	atomic_store_explicit(&slot->sequence, sequence + 2, memory_order_release);
}

#endif
